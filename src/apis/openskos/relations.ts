// Lists, adds and removes the triples of /relations.

import { LABEL_OWNER_PROPERTIES, loadResources } from '../../core/read/described.js';
import { type Criteria, describedElsewhere, type RelationTest } from '../../core/read/filtered-lists.js';
import type { Operation } from '../../model/editing/change.js';
import { invalid, notFound } from '../../model/errors.js';
import { appendTo, unique } from '../../model/iterables.js';
import { BROADER, formOf, plainProperty, type Side, sidesOf, XL_RELATIONS } from '../../model/rdf/relations.js';
import { hasScheme } from '../../model/rdf/uri.js';
import { CREATABLE_KINDS, type Resource } from '../../model/resource.js';
import { LABEL_FIELDS } from '../../model/search/terms.js';
import { LIVE } from '../../model/status.js';
import type { Body } from './body.js';
import type { Call } from './call.js';
import { itemsOf, selectPage } from './families/lists.js';
import type { Node, OutputLink, OutputValue } from './output/graph.js';
import { listedSets } from './query/criteria.js';
import { readFilters } from './query/filters.js';
import { institutionsNamed, resourcesNamed, setsNamed, spellingsOf } from './query/names.js';
import { type Listing, type PageEntry, pageOfAll, pagingOf } from './query/paging.js';
import type { ParameterName } from './query/parameters.js';
import { badParameter, listIn } from './query/parameters.js';
import { LEVELS, type Projection, projectionOf, propertiesNamed } from './query/projection.js';
import { BUILT_IN_RELATIONS, CLOSURES, PROPERTY_ALIASES, SEMANTIC } from './query/properties.js';
import { nodesOf } from './resource-nodes.js';
import { type UserType, userTypesOf } from './user-types.js';
import { fromOwners } from './writes/content.js';
import { apply, findOnlyResource, findResource, lockSets } from './writes/targets.js';

const SET = 'openskos:set';
const TENANT = 'openskos:tenant';
const URI_ONLY: Projection = { level: LEVELS.namedOnly, named: new Map() };

/** The other end that a request asks for. */
interface WantedObject {
  uris: string[];
  rows: number[];
  /** The sets whose resources all have it, as their set or their tenant. */
  projects: number[];
}

/** As relation types, the plain label properties stand for their SKOS-XL twins too. */
function xlName(type: string): string {
  return XL_RELATIONS.find((relation) => plainProperty(relation) === type) ?? type;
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
    ...[...types, ...aliases]
      .filter((type) => !CLOSURES.includes(type))
      .flatMap((type) => sidesOf(formOf(type), inverses)),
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

/** Label types give SKOS-XL labels where there are any, and the tenant is given as a link. */
function linksOf({ properties }: Node, type: string): OutputValue[] {
  if (type === TENANT) return properties['dcterms:publisher']?.slice(0, 1) ?? [];
  return properties[xlName(type)] ?? properties[type] ?? [];
}

function uriOf(term: OutputValue): string {
  if ('node' in term) return term.node.uri;
  return 'uri' in term ? term.uri : '';
}

/** Returns a function that replaces a link among `terms` with a description of its end, if the sender can see one. */
async function embedder(
  call: Call,
  terms: OutputValue[],
  projection: Projection,
): Promise<(term: OutputValue) => OutputValue> {
  const lists = unique(terms.flatMap((term) => ('later' in term ? [term.possible] : [])));
  const links = [...terms, ...lists.flat()].flatMap((term): OutputLink[] => ('id' in term ? [term] : []));
  const elsewhere = await describedElsewhere(
    call.database,
    call.actor,
    unique(links.filter(({ kind }) => kind === 'external').map(({ uri }) => uri)),
  );
  const rowOf = (term: OutputValue): number | undefined => {
    if (!('id' in term)) return undefined;
    return term.kind === 'external' ? elsewhere.get(term.uri)?.id : term.id;
  };
  const resources = await loadResources(call.database, unique(links.flatMap((link) => rowOf(link) ?? [])));
  const nodes = new Map(
    (await nodesOf(call, resources, projection)).map((node, index) => [resources[index]?.id, node]),
  );
  const embed = (term: OutputValue): OutputValue => {
    const node = nodes.get(rowOf(term));
    return node ? { node } : term;
  };
  const embedded = new Map(lists.map((list) => [list, list.map(embed)]));
  return (term) =>
    'later' in term
      ? { later: () => term.later().map(embed), possible: embedded.get(term.possible) ?? [] }
      : embed(term);
}

/** Each subject with its links of these types. Those without any are left out. */
async function membersOf(
  call: Call,
  subjects: Resource[],
  types: string[],
  projection: Projection,
  objects?: string[],
): Promise<PageEntry[]> {
  const asked = [...types, ...types.map((type) => xlName(type)), 'dcterms:publisher'];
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
      .map((type): [string, OutputValue[]] => [type, wantedIn(linksOf(node, type))])
      .filter(([, terms]) => terms.length > 0),
  );
  const embed = await embedder(
    call,
    found.flat().flatMap(([, terms]) => terms),
    projection,
  );
  return (await itemsOf(call, subjects, projection)).flatMap((item, index) => {
    const own = found[index] ?? [];
    for (const [type, terms] of own) item.node.properties[type] = terms.map(embed);
    return own.length > 0 ? item : [];
  });
}

export async function listRelations(call: Call): Promise<Listing> {
  const userTypes = await userTypesOf(call)();
  const subject = call.parameters.get('subject');
  const object = call.parameters.get('object');
  const types = await typesIn(call, listIn(call.parameters, 'types'), 'types', userTypes);
  const { lang } = await readFilters(call, call.parameters, 'other');
  const projection = await projectionOf(call, LEVELS.links, lang, []);
  const end = object === undefined ? undefined : await endNamed(call, object, types);
  if (subject !== undefined) {
    const resource = await findResource(call, undefined, subject);
    return pageOfAll(call, await membersOf(call, [resource], types, projection, end?.uris));
  }
  const projects = listedSets(call, {}).map(({ id }) => id);
  // Every resource of a set has that set and its tenant, so those two types need no test of links.
  const isOfAll = end ? end.projects.length > 0 : types.includes(SET) || types.includes(TENANT);
  const criteria: Criteria = {
    projects: end && isOfAll ? projects.filter((id) => end.projects.includes(id)) : projects,
    kinds: CREATABLE_KINDS,
    statuses: LIVE,
    related: isOfAll ? undefined : testFor(types, userTypes, end?.rows),
  };
  const { ids, ...page } = await selectPage(call, criteria, [{ by: 'prefLabel' }], pagingOf(call));
  const subjects = await loadResources(call.database, ids);
  return { ...page, members: await membersOf(call, subjects, types, projection, end?.uris) };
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
  return pageOfAll(call, members);
}
