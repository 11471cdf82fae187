import { DEFAULT_DEFINITIONS } from '../../src/model/icd/defaults.js';
import { PREFIXES, V } from '../support/rdf.js';

// A valid request for every route that writes, with the lowest role that may send it. "any administrator" is of any institution.

const [MID, LEAF, SIDE] = ['mid', 'leaf', 'side'].map((name) => V + name);
const en = (value) => [{ value, lang: 'en' }];
const turtle = (body) => ({ body: PREFIXES + body, headers: { 'content-type': 'text/turtle' } });

function ownApi({ change, thread, victimKey }) {
  const [on, comment] = [{ uri: LEAF }, { id: thread.comments[0].id }];
  const upload = { query: { project: 'main:hush', name: 'more.ttl' }, ...turtle(':leaf skos:altLabel "new"@en .') };
  const creation = { parent: MID, properties: { 'skos:prefLabel': en('new') } };
  return {
    'PATCH /resource': ['administrator', { query: on, body: { add: { 'skos:altLabel': en('new') } } }],
    'DELETE /resource': ['administrator', { query: on }],
    'POST /resources': ['editor', { body: creation }],
    'PATCH /schemes/:id': ['administrator', { params: { id: 'hush' }, body: { order: 'notation' } }],
    'POST /changes': ['administrator', { body: { operations: [{ op: 'delete', uri: LEAF }] } }],
    'POST /changes/:id/undo': ['administrator', { params: { id: change } }],
    'POST /resource/threads': ['user', { query: on, body: { body: 'new' } }],
    'PATCH /threads/:id': ['editor', { params: thread, body: { status: 'closed' } }],
    'POST /threads/:id/comments': ['user', { params: thread, body: { body: 'new' } }],
    'PATCH /comments/:id': ['root', { params: comment, body: { body: 'new' } }],
    'DELETE /comments/:id': ['administrator', { params: comment }],
    'POST /resource/usages': ['editor', { query: on, body: { usedBy: 'urn:x:new' } }],
    'DELETE /resource/usages': ['administrator', { query: { uri: SIDE, usedBy: 'urn:x:classified' } }],
    'PATCH /resource/icd': ['administrator', { query: on, body: { suppressUnspecifiedResiduals: 'TRUE' } }],
    'PUT /icd/definitions': ['root', { body: DEFAULT_DEFINITIONS }],
    'DELETE /icd/definitions': ['root', {}],
    'PATCH /projects/:code/icd': ['administrator', { params: { code: 'hush' }, body: { iriPrefix: 'urn:x:' } }],
    'POST /imports': ['administrator', upload],
    'POST /imports/stream': ['administrator', upload],
    'POST /quality/repairs': ['administrator', { body: { project: 'hush' } }],
    'POST /projects': ['administrator', { body: { code: 'new', institution: 'main' } }],
    'PATCH /projects/:code': ['administrator', { params: { code: 'hush' }, body: { title: 'New' } }],
    'DELETE /projects/:code': ['root', { params: { code: 'vacant' } }],
    'POST /institutions': ['root', { body: { code: 'new', name: 'New' } }],
    'PATCH /institutions/:code': ['administrator', { params: { code: 'main' }, body: { name: 'New' } }],
    'POST /users': ['administrator', { body: { name: 'new', institution: 'main' } }],
    'PATCH /users/:name': ['administrator', { params: { name: 'victim' }, body: { role: 'user' } }],
    'POST /users/:name/keys': ['administrator', { params: { name: 'victim' } }],
    'DELETE /users/:name/keys/:id': ['administrator', { params: { name: 'victim', id: victimKey.id } }],
  };
}

function atramhasis() {
  const labels = [{ type: 'prefLabel', label: 'new', language: 'en' }];
  const [params, item] = [
    { scheme_id: 'hush', c_id: 'leaf', '*': 'leaf', id: 'hush', language_id: 'la' },
    { type: 'concept', labels },
  ];
  const provider = { conceptscheme_uri: `${V}hush`, uri_pattern: 'urn:x:new:%s' };
  return {
    'PUT /conceptschemes/:scheme_id': ['administrator', { params, body: { labels } }],
    'POST /conceptschemes/:scheme_id/c': ['editor', { params, body: item }],
    'PUT /conceptschemes/:scheme_id/c/:c_id': ['administrator', { params, body: item }],
    'PUT /conceptschemes/:scheme_id/c/*': ['administrator', { params, body: item }],
    'DELETE /conceptschemes/:scheme_id/c/:c_id': ['administrator', { params }],
    'DELETE /conceptschemes/:scheme_id/c/*': ['administrator', { params }],
    'POST /providers': ['any administrator', { body: { ...provider, conceptscheme_uri: 'urn:x:new' } }],
    'PUT /providers/:id': ['administrator', { params, body: { ...provider, id: 'hush' } }],
    'DELETE /providers/:id': ['administrator', { params: { id: 'bare' } }],
    'PUT /languages/:language_id': ['administrator', { params, body: { name: 'New' } }],
    'DELETE /languages/:language_id': ['administrator', { params }],
  };
}

function dsp({ projectIri }) {
  const labels = [{ value: 'new', language: 'en' }];
  const on = (body) => ['administrator', { params: { iri: LEAF }, body }];
  return {
    'POST ': on({ projectIri, labels, comments: [] }),
    'POST /:iri': on({ projectIri, parentNodeIri: LEAF, labels }),
    'PUT /:iri': on({ projectIri, listIri: LEAF, labels }),
    'DELETE /:iri': on(),
    'PUT /:iri/name': on({ name: 'new' }),
    'PUT /:iri/labels': on({ labels }),
    'PUT /:iri/comments': on({ comments: labels }),
    'DELETE /comments/:iri': on(),
    'PUT /:iri/position': on({ parentNodeIri: SIDE, position: 0 }),
  };
}

function icat() {
  const params = { projectId: 'hush' };
  const creation = ['editor', { params, body: { title: 'New', parent: MID } }];
  return {
    'PUT /projects/:projectId/entities': [
      'administrator',
      { params, body: { entityIRI: LEAF, diagnosticCriteria: 'new' }, headers: { 'if-match': '*' } },
    ],
    'POST /projects/:projectId/entities': creation,
    'POST /projects/:projectId/createEntity': creation,
  };
}

const OPENSKOS_BODIES = {
  institution: 'openskos:code "new"; openskos:name "New"',
  set: 'openskos:code "new"; dct:title "New"; openskos:tenant "main"',
  conceptscheme: 'dct:title "New"; openskos:set "main:hush"',
  collection: 'dct:title "New"; openskos:set "main:hush"; skos:inScheme :hush',
  concept: 'skos:prefLabel "new"@en; skos:inScheme :hush',
  label: 'xl:literalForm "new"@en; openskos:set "main:hush"',
  relationtype: 'rdfs:label "new"@en; openskos:code "new"; openskos:set "main:hush"',
  user: '<http://xmlns.com/foaf/0.1/name> "new"; openskos:role "guest"; openskos:tenant "main"',
  searchprofile: 'openskos:name "New"; openskos:query "lang=nl"; openskos:tenant "main"',
};

function openSkos({ members }, method, route) {
  const params = { suffix: 'ttl' };
  if (/^\/relations\b/.test(route))
    return method === 'POST'
      ? ['administrator', { params, ...turtle(':leaf skos:related :side .') }]
      : ['administrator', { params, query: { subject: MID, predicate: 'related', object: SIDE } }];
  const kind = /\w+/.exec(route)[0].replace(/s$/, '');
  const { id, uri } = members[kind];
  const role =
    kind === 'institution'
      ? 'root'
      : ['concept', 'label'].includes(kind) && method === 'POST'
        ? 'editor'
        : 'administrator';
  if (method === 'POST') return [role, { params, ...turtle(`:new ${OPENSKOS_BODIES[kind]} .`) }];
  const naming = route.includes(':id') ? { params: { id } } : { params, query: { uri } };
  return [role, { ...naming, ...(method === 'PUT' && turtle(`<${uri}> ${OPENSKOS_BODIES[kind]} .`)) }];
}

/** These only read, or concern the sender's own session. */
export const OPEN_TO_ALL = /^\/(reconcile|sign-|setup|v2\/authentication|api\/v1\/(session|setup))/;

export function validWrite(world, method, url) {
  const [, prefix = '', route] = /^(\/api\/v1|\/admin\/lists|\/icatx\/api|\/icat|\/openskos)?(.*)/.exec(url);
  if (prefix === '/openskos') return openSkos(world, method, route);
  const samples = { '/api/v1': ownApi, '': atramhasis, '/admin/lists': dsp, '/icat': icat, '/icatx/api': icat };
  const sample = samples[prefix](world)[`${method} ${route}`];
  if (!sample) throw new Error(`${method} ${url} needs a valid request in this file`);
  return sample;
}

export function filled(url, params = {}) {
  return url.replace(/:(\w+)|\*/g, (_, name = '*') => encodeURIComponent(params[name]));
}
