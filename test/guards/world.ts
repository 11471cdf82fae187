import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { sql } from 'kysely';
import { onTestFinished } from 'vitest';
import { eraseProject } from '../../src/core/projects.js';
import { OPERATOR } from '../../src/model/access.js';
import { copyAll } from '../../src/store/db/copy.js';
import { openStore } from '../../src/store/db/open.js';
import { apiClient } from '../support/http.js';
import { emptyLocation } from '../support/places.js';
import { PREFIXES, V } from '../support/rdf.js';
import { siteWith, text } from '../support/site.js';

/** In every text of the project, and in no name that a request uses. */
export const SECRET = 'classified';

const DATA = `
:hush a skos:ConceptScheme; skos:prefLabel "a classified scheme"@en .
:top a skos:Concept; skos:inScheme :hush; skos:prefLabel "a classified top"@en; skos:closeMatch <urn:x:open> .
:mid a skos:Concept; skos:inScheme :hush; skos:broader :top; skos:prefLabel "a classified middle"@en; skos:related :side;
  skos:definition "a classified definition"@en; xl:altLabel :tag .
:leaf a skos:Concept; skos:inScheme :hush; skos:broader :mid; skos:prefLabel "a classified leaf"@en; skos:definition "classified"@en .
:side a skos:Concept; skos:inScheme :hush; skos:prefLabel "a classified side "@en .
:tag a xl:Label; xl:literalForm "a classified tag"@en . :spare a xl:Label; xl:literalForm "a classified spare"@en .
:group a skos:Collection; skos:inScheme :hush; skos:prefLabel "a classified group"@en; skos:member :side .
:near a owl:ObjectProperty; rdfs:label "classified nearness"@en; openskos:code "near" .
:bare a skos:ConceptScheme; skos:prefLabel "a classified bare scheme"@en .`;

async function siteWithRoutes(backend, options) {
  const routes = [];
  const listen = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      for (const each of [method].flat()) if (!['HEAD', 'OPTIONS'].includes(each)) routes.push([each, url]);
    });
  subscribe('fastify.initialization', listen);
  const site = await siteWith(backend, undefined, options).finally(() => unsubscribe('fastify.initialization', listen));
  return { site, routes };
}

/** A site with one of everything in the project `hush`, a public project that links to it, and a key for each kind of user. */
export async function worldOf(backend, isPrivate, options) {
  const { site, routes } = await siteWithRoutes(backend, options);
  const post = (path, body, query) => site.ok('POST', path, { body, query });
  const describe = { title: `${SECRET} title`, description: SECRET, private: isPrivate };
  const project = await post('/projects', { code: 'hush', ...describe });
  await post('/projects', { code: 'vacant', ...describe });
  await post('/projects', { code: 'erased', ...describe });
  await eraseProject(site.database, OPERATOR, 'erased');
  await site.load(DATA, { project: 'hush', schemeId: 'hush' });
  await site.load('<urn:x:open> a skos:Concept; skos:prefLabel "an open one"@en; skos:exactMatch :top .');
  const change = await site.edit({ op: 'add', uri: 'mid', property: 'skos:note', values: [text(SECRET)] });
  const thread = await post('/resource/threads', { body: SECRET }, { uri: `${V}mid` });
  await post('/resource/usages', { usedBy: `urn:x:${SECRET}` }, { uri: `${V}side` });
  for (const code of ['elsewhere', 'empty']) await post('/institutions', { code, name: code });
  const keys = {
    anonymous: undefined,
    outsider: (await site.as('administrator', { name: 'far', institution: 'elsewhere' })).key,
  };
  for (const role of ['guest', 'user', 'editor', 'administrator']) keys[role] = (await site.as(role)).key;
  keys.root = site.key;
  await site.as('guest', { name: 'victim' });
  const [victimKey] = (await site.get('/users/victim/keys')).items;

  const openSkos = apiClient(site.url, '/openskos', site.key, { text: 'text/turtle' });
  const profile = await openSkos.ok('POST', '/searchprofiles', {
    body: `${PREFIXES} [] openskos:name "All"; openskos:query "lang=en" .`,
  });
  const named = async (path, query) => {
    const node = await openSkos.get(path, {
      ...query,
      ...(!/relationtype|user|institution|set/.test(path) && { props: 'all' }),
    });
    return { uri: node['@id'], id: node['openskos:uuid'] };
  };
  const own = (kind, name) => named(`/${kind}`, { uri: V + name });
  const members = {
    institution: await named('/institution/empty'),
    set: await named('/set/vacant'),
    conceptscheme: await own('conceptscheme', 'bare'),
    collection: await own('collection', 'group'),
    concept: await own('concept', 'leaf'),
    label: await own('label', 'spare'),
    relationtype: await own('relationtype', 'near'),
    user: await named('/user/victim'),
    searchprofile: { uri: profile['@id'], id: profile['openskos:uuid'] },
  };
  const projectIri = `http://rdfh.ch/projects/${project.shortcode}`;
  return { site, routes, keys, project, projectIri, change, thread, victimKey, members };
}

/** Something that differs after every committed write. */
async function versionOf({ db, dialect }, backend) {
  if (backend === 'sqlite') return (await sql`pragma data_version`.execute(db)).rows[0].data_version;
  // Each row carries the number of the transaction that wrote it.
  const tables = (await dialect.tableNames(db)).sort();
  const marks = tables.map((table) => `(select count(*) || ' ' || coalesce(max(xmin::text::bigint), 0) from ${table})`);
  return (await sql.raw(`select concat_ws(',', ${marks}) as version`).execute(db)).rows[0].version;
}

/** Tells whether the site has been written to, and takes it back to its present state. */
export async function watch({ database }, backend) {
  const saved = await openStore(await emptyLocation('sqlite'));
  onTestFinished(() => saved.close());
  await saved.write((tx) => copyAll(database.reader, tx));
  const version = () => versionOf(database.reader, backend);
  let seen = await version();
  return async function wasWritten() {
    if ((await version()) === seen) return false;
    await database.write(async (tx) => {
      for (const index of backend === 'sqlite' ? ['term_tokens', 'word_tokens'] : [])
        await sql.raw(`insert into ${index}(${index}) values ('delete-all')`).execute(tx.db);
      await copyAll(saved.reader, tx);
    });
    seen = await version();
    return true;
  };
}
