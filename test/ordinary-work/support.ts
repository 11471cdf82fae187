// What the tests of editions, undo and local work share.
import { V } from '../support/rdf.js';
import { exportText, importText, names } from '../support/site.js';

export const SCHEME = ':s a skos:ConceptScheme .';

export const replace = (site, turtle, options) => site.load(turtle, { replace: true, ...options });
export const importSheet = (site, content, options) =>
  importText(site.database, content, { name: 'sheet.csv', project: 'v', replace: true, ...options });
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
export const tryUndo = (client, change) => client.send('POST', `/changes/${change}/undo`);

/** Each scheme's tree as nested names. A scheme that an import made has a new URI each time, and is called `made`. */
export async function treesOf(site, project = 'v') {
  const trees = [];
  for (const { id, uri } of (await site.get('/schemes', { project })).items) {
    const branch = async (nodes, above) => {
      const lines = [];
      for (const node of nodes) {
        const isOpen = node.hasChildren && !above.includes(node.uri);
        const query = { uri: node.uri, project, scheme: id };
        const children = isOpen ? (await site.get('/resource/children', query)).items : [];
        const below = await branch(children, [...above, node.uri]);
        lines.push(`${names([node])}${below && `(${below})`}`);
      }
      return lines.sort().join(' ');
    };
    const tops = [];
    for (const kind of ['concept', 'collection']) tops.push(...(await site.get(`/schemes/${id}/top`, { kind })).items);
    const isMade = uri.startsWith('urn:uuid:');
    if (tops.length > 0 || !isMade) trees.push(`${isMade ? 'made' : uri.replace(V, '')}: ${await branch(tops, [])}`);
  }
  return trees.sort();
}

/** Imports the project's export as the project `copy`. */
export async function importCopy(site, options = {}, copy = 'copy') {
  await importText(site.database, await exportText(site.database, { project: 'v', ...options }), { project: copy });
}
