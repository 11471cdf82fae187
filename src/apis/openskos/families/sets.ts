// Reads and writes sets, which is OpenSKOS's word for projects.

import { addProject, deleteEmptyProject, updateProject } from '../../../core/projects.js';
import { fullCode } from '../../../core/read/find.js';
import { notFound, required } from '../../../model/errors.js';
import { otherPublishers, SET_TYPE, setOrigin } from '../../../model/openskos.js';
import type { Project } from '../../../model/project.js';
import { type Description, flagOf, type Properties, without, withValues } from '../../../model/rdf/values.js';
import { sortKey } from '../../../model/text/collation.js';
import { compareText } from '../../../model/text/compare.js';
import { checkSameTenant, needed, tenantFor } from '../body.js';
import { type Call, institutionOf, refreshed } from '../call.js';
import { flag, type OutputValue, text } from '../output/graph.js';
import { listedSets } from '../query/criteria.js';
import { readFilters } from '../query/filters.js';
import { onlySet, setsNamed } from '../query/names.js';
import { type Listing, type PageEntry, pageOfAll, pagingOf } from '../query/paging.js';
import { PAGING } from '../query/parameters.js';
import { EVERYTHING, LEVELS, type Projection, projectionOf } from '../query/projection.js';
import { projected } from '../resource-nodes.js';
import { lockSets } from '../writes/targets.js';
import { type Family, type FamilyEntry, revisionOf, simpleWrites } from './family.js';
import { attachChildren, childProjection, childrenOf, firstChildrenOf } from './lists.js';

const ALLOWS_OAI = 'openskos:allow_oai';

function itemOf(call: Call, project: Project, projection: Projection): FamilyEntry {
  const { uri, uuid, code, title, description, properties } = project;
  const institution = institutionOf(call, project.institution);
  const allowsOai = flagOf(properties, ALLOWS_OAI);
  const own: Record<string, OutputValue[]> = {
    'rdf:type': [{ uri: SET_TYPE }],
    'openskos:uuid': text(uuid),
    'openskos:code': text(code),
    'openskos:tenant': text(institution.code),
    'dcterms:publisher': [
      { uri: institution.uri, kind: 'institution' },
      ...otherPublishers(properties, institution.uri),
    ],
    [ALLOWS_OAI]: allowsOai === undefined ? [] : flag(allowsOai),
  };
  const all = { 'dcterms:title': text(title), 'dcterms:description': text(description), ...properties, ...own };
  const revision = revisionOf([code, title, description, properties]);
  return { id: uuid, revision, node: { uri, kind: 'set', properties: projected(Object.entries(all), projection) } };
}

function inOrder(projects: Project[]): Project[] {
  return projects.toSorted(
    (a, b) => compareText(sortKey(a.title, 'en'), sortKey(b.title, 'en')) || compareText(a.uri, b.uri),
  );
}

export function setItems(call: Call, projects: Project[], projection: Projection): FamilyEntry[] {
  return inOrder(projects).map((project) => itemOf(call, project, projection));
}

export function codesOf({ node }: PageEntry): string[] {
  return (node.properties['openskos:code'] ?? []).flatMap((term) => ('value' in term ? term.value : []));
}

async function find(call: Call, name: string): Promise<Project> {
  const project = onlySet(setsNamed(call, name), name);
  if (!project) throw notFound(`There is no set "${name}"`);
  return project;
}

function settingsOf(
  { uri, properties }: Description,
  institution: string,
  stored: Properties = {},
): Pick<Project, 'code' | 'title' | 'description' | 'properties'> {
  const origin = setOrigin(uri, properties);
  let own = withValues(
    without(origin.properties ?? {}, ['openskos:children']),
    'dcterms:publisher',
    otherPublishers(properties, institution),
  );
  if (flagOf(own, ALLOWS_OAI) === flagOf(stored, ALLOWS_OAI))
    own = withValues(own, ALLOWS_OAI, stored[ALLOWS_OAI] ?? []);
  return {
    code: needed(origin.code, 'openskos:code', 'set'),
    title: needed(origin.title, 'dcterms:title', 'set'),
    description: origin.description ?? '',
    properties: own,
  };
}

export const sets: Family = {
  singular: 'set',
  noun: 'set',
  types: [SET_TYPE],
  listParameters: ['institutions', 'level', 'props', 'lang', ...PAGING],
  itemParameters: ['level', 'props', 'lang', ...PAGING],
  async list(call): Promise<Listing> {
    const filters = await readFilters(call, call.parameters, 'other');
    const projection = await projectionOf(call, LEVELS.childLinks, filters.lang);
    const listing = pageOfAll(call, setItems(call, listedSets(call, filters), projection), pagingOf(call), codesOf);
    const deeper = childProjection(call, filters.lang);
    if (!deeper) return listing;
    const ids = listing.members.flatMap(({ id }) => setsNamed(call, id).map((project) => project.id));
    const pages = await firstChildrenOf(call, 'project', ids, deeper);
    for (const [index, children] of pages.entries())
      attachChildren(call, 'set', required(listing.members[index], 'set'), children);
    return listing;
  },
  async get(call, name): Promise<FamilyEntry> {
    const { lang } = await readFilters(call, call.parameters, 'other');
    const projection = await projectionOf(call, LEVELS.childLinks, lang);
    const deeper = childProjection(call, lang);
    const project = await find(call, name);
    const item = itemOf(call, project, projection);
    if (deeper) attachChildren(call, 'set', item, await childrenOf(call, 'project', project.id, deeper));
    return item;
  },
  ...simpleWrites({
    find,
    hold: (call, { id }) => lockSets(call, [id]),
    itemOf: (call, project) => itemOf(call, project, EVERYTHING),
    async add(call, description) {
      const institution = needed(tenantFor(call, description.properties), 'openskos:tenant', 'set');
      const { uri, uuid } = setOrigin(description.uri, description.properties);
      const wanted = { ...settingsOf(description, institution.uri), uri, uuid, institution: institution.code };
      const added = await addProject(call.database, call.actor, wanted);
      return itemOf(call, await find(await refreshed(call), added.uuid), EVERYTHING);
    },
    async update(call, project, description) {
      checkSameTenant(call, description.properties, project.institution);
      const settings = settingsOf(description, institutionOf(call, project.institution).uri, project.properties);
      await updateProject(call.database, call.actor, fullCode(project), settings);
    },
    erase: (call, project) => deleteEmptyProject(call.database, call.actor, project),
  }),
};
