// Random sequences of ordinary work through every writer. After each step the export must say all that the project
// shows, and in the end undoing everything must give the first graph.
import { expect, test } from 'vitest';
import { eraseProject } from '../../src/core/projects.js';
import { undo } from '../../src/core/write/undo/undo.js';
import { OPERATOR } from '../../src/model/access.js';
import { TermariumError } from '../../src/model/errors.js';
import { apiClient, changesOf, leanFetch } from '../support/http.js';
import { BACKENDS } from '../support/places.js';
import { chooser, runs } from '../support/random.js';
import { V } from '../support/rdf.js';
import { exportText, siteWith } from '../support/site.js';
import { importCopy, importSheet, treesOf } from './support.js';

const NAMES = [...'abcdef'];
const WORDS = ['oak', 'ash', 'elm', 'fir', 'yew'];
const STEPS = 8;

/** An untidy vocabulary in one or two schemes. Some concepts name their scheme, and some do not. */
function edition({ below, pick }, schemes) {
  const present = NAMES.filter(() => below(5) > 0);
  const describe = (name, index) => {
    const parent = index > 0 && below(3) > 0 ? pick(present) : undefined;
    const namesScheme = parent ? below(4) === 0 : schemes.length > 1 || below(2) === 0;
    return [
      `:${name} a skos:Concept; skos:prefLabel "${name} ${below(4) ? 'oak' : pick(WORDS)}"@en .`,
      parent && pick([`:${name} skos:broader :${parent} .`, `:${parent} skos:narrower :${name} .`]),
      (namesScheme || (schemes.length > 1 && below(2) === 0)) &&
        `:${name} skos:${pick(['inScheme', 'inScheme', 'topConceptOf'])} :${pick(schemes)} .`,
      below(4) === 0 && `:${name} xl:altLabel :l${name} . :l${name} a xl:Label; xl:literalForm "${pick(WORDS)}"@en .`,
      below(4) === 0 && `:${name} skos:definition ${pick(['"fir"@en', '[ rdf:value "yew"@en; dct:source "book" ]'])} .`,
      below(5) === 0 && `:${name} skos:related :${pick(NAMES)} .`,
      below(6) === 0 && `:g a skos:Collection; skos:prefLabel "g"@en; skos:inScheme :s; skos:member :${name} .`,
    ];
  };
  const statements = [`:z a skos:Concept; skos:prefLabel "z"@en; skos:inScheme :s .`, ...present.flatMap(describe)];
  return [...schemes.map((scheme) => `:${scheme} a skos:ConceptScheme .`), ...statements.filter(Boolean)].join('\n');
}

function stepsOn(site, random, schemes) {
  const { below, pick } = random;
  const api = apiClient(site.url, '', site.key, { fetch: leanFetch });
  const uri = () => V + pick(NAMES);
  const word = () => ({ value: pick(WORDS), lang: pick(['en', 'de']) });
  const sheets = [];
  // A write may be refused, but the server must never fail.
  const send = async (...request) => {
    const response = await api.send(...request);
    if (response.status >= 500) throw new Error(`${request[0]} ${request[1]} answered ${response.raw}`);
    return response;
  };
  const edit = (...operations) => send('POST', '/api/v1/changes', { body: { project: 'v', operations } });
  const update = async (path, query, change, { to = path, needsTag = false } = {}) => {
    const { status, body, headers } = await send('GET', path, { query });
    if (status === 200)
      await send('PUT', to, { body: await change(body), headers: needsTag ? { 'if-match': headers.get('etag') } : {} });
  };
  const importing = () => ({ keepLocal: below(2) === 0, force: below(4) === 0, keepMissing: below(5) === 0 });
  return {
    label: () =>
      edit({
        op: pick(['add', 'set']),
        uri: uri(),
        property: `skos:${pick(['prefLabel', 'altLabel', 'definition'])}`,
        values: [word()],
      }),
    link: () =>
      edit({
        op: pick(['add', 'remove']),
        uri: uri(),
        property: `skos:${pick(['broader', 'narrower', 'related', 'exactMatch'])}`,
        values: [{ uri: uri() }],
      }),
    create: () =>
      edit({
        op: 'create',
        uri: uri(),
        ...pick([{ parent: uri() }, { scheme: V + pick(schemes) }]),
        properties: { 'skos:prefLabel': [word()] },
      }),
    newScheme: () => edit({ op: 'create', kind: 'scheme', uri: `${V}u` }),
    move: () =>
      edit({
        op: 'move',
        uri: uri(),
        to: pick([uri(), V + pick([...schemes, 'u', 'g'])]),
        index: pick([0, undefined]),
      }),
    merge: () => edit({ op: 'merge', uri: uri(), into: uri() }),
    redirect: () => edit({ op: 'status', uri: uri(), status: 'redirected', replacedBy: uri() }),
    remove: () =>
      edit({ op: 'delete', uri: below(10) ? uri() : `${V}t`, subtree: below(2) === 0, force: below(2) === 0 }),
    restore: () => edit({ op: 'restore', uri: below(10) ? uri() : `${V}t` }),
    openSkos: () =>
      update(
        '/openskos/concept',
        { uri: uri(), props: 'all' },
        (body) => ({
          ...body,
          ...pick([
            { 'skos:altLabel': [{ '@value': pick(WORDS), '@language': 'en' }] },
            { 'skos:broader': [{ '@id': uri() }] },
          ]),
        }),
        { to: '/openskos/concepts' },
      ),
    async atramhasis() {
      const { status, body } = await send('GET', '/uris', { query: { uri: uri() } });
      if (status !== 200) return;
      const note = { type: 'definition', language: 'de', note: `<em>${pick(WORDS)}</em>` };
      const changes = [
        { notes: [note] },
        { broader: [{ id: pick(NAMES) }] },
        { narrower: [] },
        { type: 'collection', narrower: [], broader: [], related: [], matches: undefined },
      ];
      await update(`/conceptschemes/${body.concept_scheme.id}/c/${encodeURIComponent(body.id)}`, undefined, (item) => ({
        ...item,
        ...pick(changes),
      }));
    },
    async dsp() {
      const node = uri();
      const path = `/admin/lists/${encodeURIComponent(node)}`;
      if (below(2))
        await send('PUT', `${path}/position`, { body: { parentNodeIri: pick([uri(), `${V}s`]), position: 0 } });
      else await send('PUT', `${path}/labels`, { body: { labels: [{ value: pick(WORDS), language: 'en' }] } });
    },
    icat: () =>
      update(
        '/icat/projects/v',
        { entityIRI: uri() },
        (entity) => {
          const terms = { ...entity.languageTerms, title: { label: pick(WORDS), termId: null } };
          return { ...entity, ...pick([{ parents: [uri()] }, { languageTerms: terms }]) };
        },
        { to: '/icat/projects/v/entities', needsTag: true },
      ),
    addition() {
      const name = pick(NAMES);
      const whole = `:${name} a skos:Concept; skos:prefLabel "${pick(WORDS)}"@de; skos:inScheme :${pick(schemes)}; skos:broader :${pick(NAMES)} .`;
      return site.load(pick([whole, `:${name} skos:exactMatch <http://other.org/${pick(WORDS)}> .`]));
    },
    edition: () => site.load(edition(random, schemes), { replace: true, ...importing() }),
    async exportSheet() {
      sheets.push(await exportText(site.database, { project: 'v', format: 'csv' }));
    },
    async importSheet() {
      const sheet = sheets.pop() ?? (await exportText(site.database, { project: 'v', format: 'csv' }));
      await importSheet(site, sheet.replace(pick(WORDS), pick(WORDS)), importing());
    },
    async undo() {
      const change = pick((await changesOf(site)).slice(1).concat({}));
      // A file's undo would otherwise start a thread, which takes most of the time.
      if (change.id)
        await undo(site.database, OPERATOR, change.id).catch(
          (error) => error instanceof TermariumError || Promise.reject(error),
        );
    },
  };
}

async function shown(site, project) {
  const hits = [];
  for (const word of WORDS) hits.push((await site.search(word, { project, fields: 'label,notes', limit: 100 })).sort());
  return { trees: await treesOf(site, project), hits };
}

async function runSequence(site, seed) {
  const random = chooser(seed);
  const schemes = random.pick([['s'], ['s', 't']]);
  const steps = stepsOn(site, random, schemes);
  const taken = [];
  await site.load(edition(random, schemes));
  const first = { graph: await site.graph({ project: 'v' }), ...(await shown(site, 'v')) };
  for (let count = 0; count < STEPS; count++) {
    const before = (await site.get('/projects/v')).changedAt;
    taken.push(random.pick(Object.keys(steps)));
    await steps[taken.at(-1)]();
    if ((await site.get('/projects/v')).changedAt === before) continue;
    await importCopy(site);
    expect(await shown(site, 'copy'), `seed ${seed}, after ${taken}`).toEqual(await shown(site, 'v'));
    await eraseProject(site.database, OPERATOR, 'copy');
  }
  const [firstImport, ...later] = await changesOf(site);
  for (const { id } of later.reverse())
    await expect(undo(site.database, OPERATOR, id), `seed ${seed}, undoing ${taken}`).resolves.toBeGreaterThan(id);
  expect(
    { graph: await site.graph({ project: 'v' }), ...(await shown(site, 'v')) },
    `seed ${seed}, after undoing ${taken}`,
  ).toEqual(first);
  await undo(site.database, OPERATOR, firstImport.id);
  expect(await site.graph({ project: 'v' }), `seed ${seed}, after undoing the first import`).toEqual([]);
  await eraseProject(site.database, OPERATOR, 'v');
}

test.each(BACKENDS)(
  'on %s, no sequence of edits, files and undos loses anything',
  async (backend) => {
    const site = await siteWith(backend);
    const { seed, numRuns } = runs(1, backend === 'sqlite' ? 25 : 8);
    for (let run = 0; run < numRuns; run++) await runSequence(site, seed + run);
  },
  7_200_000,
);

test.each([
  ['a top that is moved and then becomes a collection', 1628],
  ['a parent that has become a collection', 1741],
])('nothing is lost with %s', async (_, seed) => {
  await runSequence(await siteWith('sqlite'), seed);
});
