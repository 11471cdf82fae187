// Lists, adds and removes the triples of /relations.

import { LABEL_OWNER_PROPERTIES, loadResources } from '../../core/read/described.js';
import { type Criteria, findHandles, type RelationTest } from '../../core/read/filtered-lists.js';
import { forwardsInProject } from '../../core/read/retired.js';
import type { Operation } from '../../model/editing/change.js';
import { conflict, invalid, notFound, required } from '../../model/errors.js';
import { appendTo, unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { BROADER, formOf, plainProperty, type Side, sidesOf } from '../../model/rdf/relations.js';
import { hasScheme } from '../../model/rdf/uri.js';
import { CREATABLE_KINDS, type Resource } from '../../model/resource.js';
import { LABEL_FIELDS } from '../../model/search/terms.js';
import { LIVE } from '../../model/status.js';
import type { Body } from './body.js';
import { type Call, institutionOf } from './call.js';
import { itemOf as institutionItem } from './families/institutions.js';
import { itemsOf, selectPage } from './families/lists.js';
import { setItems } from './families/sets.js';
import type { Node, OutputValue } from './output/graph.js';
import { listedSets } from './query/criteria.js';
import { readFilters } from './query/filters.js';
import { describedUnder, institutionsNamed, onlySet, resourcesNamed, setsNamed, spellingsOf } from './query/names.js';
import { type Listing, type PageEntry, pageOfAll, pagingOf } from './query/paging.js';
import type { ParameterName } from './query/parameters.js';
import { badParameter, listIn } from './query/parameters.js';
import { LEVELS, type Projection, projectionOf, propertiesNamed } from './query/projection.js';
import {
  BUILT_IN_RELATIONS,
  CLOSURES,
  PREDECESSOR,
  PROPERTY_ALIASES,
  PUBLISHER,
  SEMANTIC,
  SET,
  SUCCESSOR,
  TENANT,
} from './query/properties.js';
import { embedder, linksOf, uriOf, xlName } from './relation-ends.js';
import { nodesOf } from './resource-nodes.js';
import { type UserType, userTypesOf } from './user-types.js';
import { fromOwners } from './writes/content.js';
import { apply, findOnlyResource, findResource, lockSets } from './writes/targets.js';

const LABEL_PROPERTIES = LABEL_FIELDS.map((field) => `skos:${field}`);
const URI_ONLY: Projection = { level: LEVELS.namedOnly, named: new Map() };

/** The other end that a request asks for. */
interface WantedObject {
  uris: string[];
  rows: number[];
  /** The sets whose resources all have it, as their set or their tenant. */
  projects: number[];
}

/** What a request for a list asks of each subject. */
interface Question {
  types: string[];
  projection: Projection;
  end: WantedObject | undefined;
}

async function typesIn(
  call: Call,
  names: string[] | undefined,
  parameter: string,
  userTypes: UserType[],
): Promise<string[]> {
  const own = userTypes.flatMap(({ property, inverse }) => [property, inverse ?? property]);
  const types: string[] = names ? [] : [...SEMANTIC, ...own];
  for (const name of names ?? []) {
    for (const property of await propertiesNamed(call, name, parameter, async () => userTypes)) {
      const type = plainProperty(property);
      if (![...BUILT_IN_RELATIONS, ...own].includes(type))
        throw badParameter(parameter, `"${name}" is not in /relationtypes`);
      types.push(type);
    }
  }
  return unique(types);
}

async function endNamed(call: Call, name: string, types: string[]): Promise<WantedObject> {
  const named = await resourcesNamed(call, [name]);
  const sets = types.includes(SET) ? setsNamed(call, name) : [];
  const tenants = types.includes(TENANT) ? institutionsNamed(call, name) : [];
  const uris = unique([
    ...[...named, ...sets, ...tenants].map(({ uri }) => uri),
    ...spellingsOf(call, name).filter(hasScheme),
  ]);
  const projects = call.projects.filter(
    (project) => sets.includes(project) || tenants.some(({ id }) => id === project.institution),
  );
  // Other sets have rows of their own for what they link to.
  return { uris, rows: (await resourcesNamed(call, uris)).map(({ id }) => id), projects: projects.map(({ id }) => id) };
}

function testFor(types: string[], userTypes: UserType[], objects: number[] | undefined): RelationTest {
  const inverses = new Map(
    userTypes.flatMap(({ property, inverse }) =>
      inverse ? [[property, inverse] as const, [inverse, property] as const] : [],
    ),
  );
  const labels = LABEL_FIELDS.filter((field) => types.includes(`skos:${field}`));
  const aliases = [...PROPERTY_ALIASES].filter(([, name]) => types.includes(name)).map(([alias]) => alias);
  const sides: Side[] = [
    ...[...types, ...aliases].flatMap((type) => sidesOf(formOf(type), inverses)),
    ...labels.map((field) => ({ relation: `skosxl:${field}`, inverted: false })),
    ...[...LABEL_OWNER_PROPERTIES]
      .filter(([, name]) => types.includes(name))
      .map(([relation]) => ({ relation, inverted: true })),
  ];
  return {
    sides,
    closures: CLOSURES.filter((name) => types.includes(name)).map((name) => ({
      relation: BROADER,
      inverted: name.includes('narrower'),
    })),
    placings: (['inScheme', 'topConceptOf', 'hasTopConcept'] as const).filter((name) => types.includes(`skos:${name}`)),
    labels,
    objects,
  };
}

/** Each subject with its links of these types. Those without any are left out. */
async function membersOf(
  call: Call,
  subjects: Resource[],
  types: string[],
  projection: Projection,
  objects?: string[],
): Promise<PageEntry[]> {
  const asked = [...types, ...types.map((type) => xlName(type)), PUBLISHER];
  const linked = await nodesOf(call, subjects, {
    ...projection,
    level: LEVELS.namedOnly,
    named: new Map(asked.map((name) => [name, undefined])),
  });
  const wantedIn = (terms: OutputValue[]): OutputValue[] =>
    objects
      ? terms.flatMap((term) => ('later' in term ? term.later() : term)).filter((term) => objects.includes(uriOf(term)))
      : terms;
  const found = linked.map((node) =>
    types
      .flatMap((type) => linksOf(node, type))
      .map(([name, terms]): [string, OutputValue[]] => [name, wantedIn(terms)])
      .filter(([, terms]) => terms.length > 0),
  );
  const embed = await embedder(
    call,
    found.flat().flatMap(([, terms]) => terms),
    projection,
  );
  return (await itemsOf(call, subjects, projection)).flatMap((item, index) => {
    const own = found[index] ?? [];
    const { properties } = item.node;
    for (const [name, terms] of own) {
      // Where `props` asks for plain labels, it gives them all.
      if (!(LABEL_PROPERTIES.includes(name) && name in properties)) properties[name] = terms.map(embed);
    }
    return own.length > 0 ? item : [];
  });
}

/** Sets are no resources, and their one relation is to their institution. */
function setMembers(call: Call, sets: Project[], { types, projection, end }: Question): PageEntry[] {
  const tenantOf = ({ institution }: Project): Node =>
    institutionItem(institutionOf(call, institution), projection).node;
  const tenants = new Map(sets.map((set) => [set.uuid, tenantOf(set)]));
  return setItems(call, types.includes(TENANT) ? sets : [], projection).filter(({ id, node }) => {
    const tenant = required(tenants.get(id), 'institution');
    node.properties[TENANT] = [{ node: tenant }];
    return end?.uris.includes(tenant.uri) ?? true;
  });
}

async function membersOfSubject(call: Call, name: string, question: Question): Promise<PageEntry[]> {
  const { types, projection, end } = question;
  const set = onlySet(setsNamed(call, name), name);
  const isOwner = set !== undefined || institutionsNamed(call, name).length > 0;
  const members = setMembers(call, set ? [set] : [], question);
  // A set may have the URI of its scheme.
  if (members.length > 0 || (isOwner && (await describedUnder(call, name, undefined)).length === 0)) return members;
  return membersOf(call, [await findResource(call, undefined, name)], types, projection, end?.uris);
}

/** The rows of the subjects that have one of these relations by a note. */
async function forwardSubjects(call: Call, sets: Project[], { types, end }: Question): Promise<number[]> {
  if (!types.includes(SUCCESSOR) && !types.includes(PREDECESSOR)) return [];
  const isWanted = (uri: string): boolean => end?.uris.includes(uri) ?? true;
  const rows: number[][] = [];
  for (const set of sets) {
    const forwards = await forwardsInProject(call.database.reader, set);
    if (types.includes(SUCCESSOR)) rows.push(forwards.filter(({ to }) => isWanted(to)).map(({ from }) => from.id));
    const successors = forwards.filter(({ from }) => isWanted(from.uri)).map(({ to }) => to);
    if (types.includes(PREDECESSOR) && successors.length > 0)
      rows.push((await findHandles(call.database, [set.id], unique(successors))).map(({ id }) => id));
  }
  return rows.flat();
}

/** The sets come first, and the resources fill the rest of the page. */
async function pageOfSubjects(call: Call, sets: PageEntry[], criteria: Criteria, question: Question): Promise<Listing> {
  const paging = pagingOf(call);
  const { last, offset, limit } = paging;
  const spellings = last === undefined ? [] : spellingsOf(call, last);
  const lastSet = sets.findIndex(({ id, node }) => spellings.includes(id) || spellings.includes(node.uri));
  const isPastSets = last !== undefined && lastSet < 0;
  const start = isPastSets ? sets.length : lastSet + 1 + offset;
  const leading = sets.slice(start, start + limit);
  const rest = { offset: Math.max(start - sets.length, 0), limit: limit - leading.length };
  const { ids, total, hasMore } = await selectPage(call, criteria, [{ by: 'prefLabel' }], isPastSets ? paging : rest);
  const subjects = await loadResources(call.database, ids);
  const { types, projection, end } = question;
  return {
    members: [...leading, ...(await membersOf(call, subjects, types, projection, end?.uris))],
    total: sets.length + total,
    hasMore: isPastSets ? hasMore : start + limit < sets.length + total,
    paging,
  };
}

export async function listRelations(call: Call): Promise<Listing> {
  const userTypes = await userTypesOf(call)();
  const subject = call.parameters.get('subject');
  const object = call.parameters.get('object');
  const types = await typesIn(call, listIn(call.parameters, 'types'), 'types', userTypes);
  const { lang } = await readFilters(call, call.parameters, 'other');
  const projection = await projectionOf(call, LEVELS.links, lang, []);
  const end = object === undefined ? undefined : await endNamed(call, object, types);
  const question = { types, projection, end };
  if (subject !== undefined) return pageOfAll(call, await membersOfSubject(call, subject, question));
  const sets = listedSets(call, {});
  const projects = sets.map(({ id }) => id);
  // Every resource of a set has that set and its tenant, so those two types need no test of links.
  const isOfAll = end ? end.projects.length > 0 : types.includes(SET) || types.includes(TENANT);
  const criteria: Criteria = {
    projects: end && isOfAll ? projects.filter((id) => end.projects.includes(id)) : projects,
    kinds: CREATABLE_KINDS,
    statuses: LIVE,
    related: isOfAll
      ? undefined
      : { ...testFor(types, userTypes, end?.rows), known: await forwardSubjects(call, sets, question) },
  };
  return pageOfSubjects(call, setMembers(call, sets, question), criteria, question);
}

async function writableType(call: Call, name: string, parameter: string, userTypes: UserType[]): Promise<string> {
  const [type = ''] = await typesIn(call, [name], parameter, userTypes);
  if ([...CLOSURES, SET, TENANT].includes(type))
    throw badParameter(parameter, `${type} follows from other data, and cannot be written`);
  return xlName(type);
}

/** Returns the subjects with their links of the types that were added. */
export async function addRelations(call: Call, { subjects }: Body): Promise<Listing> {
  const userTypes = await userTypesOf(call)();
  const operations = new Map<number, Operation[]>();
  const types = new Set<string>();
  const resources: Resource[] = [];
  for (const { uri, properties } of subjects) {
    const links = Object.entries(properties).filter(([name]) => name !== 'rdf:type');
    if (links.length === 0) continue;
    if ((await resourcesNamed(call, [uri])).every(({ kind }) => kind === 'external'))
      throw invalid(`body: there is no resource ${uri}`);
    const resource = await findOnlyResource(call, undefined, uri);
    resources.push(resource);
    for (const [name, values] of links) {
      if (values.some((value) => !('uri' in value))) throw invalid(`body: ${uri} ${name}: a relation leads to a URI`);
      const property = await writableType(call, name, 'body', userTypes);
      types.add(plainProperty(property));
      for (const operation of fromOwners({ op: 'add', uri, property, values }))
        appendTo(operations, resource.project, operation);
    }
  }
  if (resources.length === 0) throw invalid('body: it holds no relation');
  await lockSets(call, [...operations.keys()]);
  for (const [project, own] of operations) await apply(call, project, own);
  return pageOfAll(call, await membersOf(call, resources, [...types], URI_ONLY), {
    offset: 0,
    limit: resources.length,
  });
}

/** Returns the relation as it was. */
export async function removeRelation(call: Call): Promise<Listing> {
  const given = (name: ParameterName): string => {
    const value = call.parameters.get(name);
    if (!value) throw badParameter(name, 'removing a relation needs it');
    return value;
  };
  const subject = given('subject');
  const predicate = given('predicate');
  const object = given('object');
  const property = await writableType(call, predicate, 'predicate', await userTypesOf(call)());
  const resource = await findOnlyResource(call, undefined, subject);
  await lockSets(call, [resource.project]);
  const { uris } = await endNamed(call, object, []);
  const members = await membersOf(call, [resource], [plainProperty(property)], URI_ONLY, uris);
  if (members.length === 0) throw notFound(`${resource.uri} has no ${property} ${object}`);
  await apply(
    call,
    resource.project,
    fromOwners({ op: 'remove', uri: resource.uri, property, values: uris.map((uri) => ({ uri })) }),
  );
  const isSuccession = property === SUCCESSOR || property === PREDECESSOR;
  if (isSuccession && (await membersOf(call, [resource], [property], URI_ONLY, uris)).length > 0)
    throw conflict(
      `${resource.uri} ${property}: this follows from a change note that starts with "Forward:"; change that note`,
    );
  return pageOfAll(call, members);
}
