import { apiClient } from '../support/http.js';
import { V } from '../support/rdf.js';

export const AXIS = 'http://id.who.int/icd/schema/';
export const iri = (name) => (name.includes(':') ? name : V + name);

/** `put` reads the ETag first, as a client would. */
export function icat(site, prefix = '/icat', project = 'v', key = site.key) {
  const api = apiClient(site.url, prefix, key);
  const fetchEntity = (name) => api.send('GET', `/projects/${project}`, { query: { entityIri: iri(name) } });
  const send = (body, etag) =>
    api.send('PUT', `/projects/${project}/entities`, { body, headers: etag ? { 'if-match': etag } : {} });
  return {
    ...api,
    fetchEntity,
    sendEntity: send,
    read: async (name) => (await fetchEntity(name)).body,
    put: async (name, changes) =>
      send({ entityIRI: iri(name), ...changes }, (await fetchEntity(name)).headers.get('etag')),
    create: (body) => api.send('POST', `/projects/${project}/createEntity`, { body }),
    children: async (name) =>
      (await api.get(`/projects/${project}/getChildren`, { entityIRI: iri(name) })).children.map((each) =>
        each.replace(V, ''),
      ),
    history: async (name) =>
      (await api.get('/history/entityHistorySummary', { projectId: project, entityIRI: iri(name) })).changes,
    changed: (changedAfter) => api.get('/history/changedEntities', { projectId: project, changedAfter }),
  };
}
