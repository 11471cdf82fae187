// Maps our resources to OpenSKOS's. Writes compare a request with what this mapping gives.

import { type AccountAt, accountsBehind } from '../../core/access/stamp-accounts.js';
import { bookkeeping } from '../../core/export/derived-statements.js';
import {
  type Described,
  describe,
  endsWithoutNotes,
  LABEL_OWNER_PROPERTIES,
  namingLabels,
  plainLabels,
  type SchemePlace,
} from '../../core/read/described.js';
import { reachFrom, topConcepts } from '../../core/read/filtered-lists.js';
import {
  addLabelsBeforeDeletion,
  forwardsInProject,
  forwardsOf,
  placesBeforeDeletion,
} from '../../core/read/retired.js';
import { skosPlacesByResource } from '../../core/read/scheme-members.js';
import { isoTime } from '../../core/read/summaries.js';
import { type OwnStamp, ownStamps } from '../../model/editing/stamps.js';
import { appendTo, groupBy, unique } from '../../model/iterables.js';
import { LITERAL_FORM, XSD } from '../../model/rdf/namespaces.js';
import {
  BROADER,
  formOf,
  IN_SCHEME,
  MEMBER,
  MEMBER_LIST,
  plainProperty,
  type Side,
  TOP_CONCEPT_OF,
  XL_RELATIONS,
} from '../../model/rdf/relations.js';
import { isBlank, isIri } from '../../model/rdf/uri.js';
import {
  distinctAcrossGraphs,
  flagOf,
  hasType,
  literalsOf,
  referencesIn,
  type Value,
  withoutManner,
} from '../../model/rdf/values.js';
import {
  CREATABLE_KINDS,
  ORDERED_COLLECTION,
  type Outline,
  type Resource,
  TYPES_BY_KIND,
} from '../../model/resource.js';
import { LABEL_FIELDS } from '../../model/search/terms.js';
import { NOTE_VALUE } from '../../model/wording/text.js';
import { type Call, hasXlLabels, institutionOf, projectOf } from './call.js';
import { flag, type Node, type OutputLink, type OutputValue, text } from './output/graph.js';
import { badParameter } from './query/parameters.js';
import type { Projection } from './query/projection.js';
import { LEVELS } from './query/projection.js';
import {
  CLOSURES,
  DATES,
  emittedName,
  HAS_TOP_CONCEPT,
  PREDECESSOR,
  PROPERTY_ALIASES,
  SUCCESSOR,
  USER_PROPERTIES,
  USERS,
} from './query/properties.js';
import { codeOfType } from './user-types.js';

/** The server gives these their values, whatever the stored statements or a request say. */
export const SERVER_PROPERTIES: readonly string[] = [
  ...DATES,
  ...USERS,
  'openskos:uuid',
  'openskos:status',
  'openskos:tenant',
  'openskos:set',
];

type Terms = Map<string, OutputValue[]>;

function linkTo({ uri, id, kind }: Outline): OutputLink {
  return { uri, id, kind };
}

/** A blank node that stands on its own has no name by which a client could send it back. */
function isShown(value: Value): boolean {
  return !referencesIn([value]).some(isBlank);
}

/** A note that is a resource of its own stands as its text. */
function statedTerms(described: Described): Terms {
  const { resource, links, notes = [] } = described;
  const terms: Terms = new Map();
  for (const [name, values] of Object.entries(resource.properties))
    for (const value of distinctAcrossGraphs(values).filter(isShown))
      appendTo(terms, emittedName(name), withoutManner(value));
  for (const { relation, properties } of notes)
    for (const form of literalsOf(properties, NOTE_VALUE)) appendTo(terms, relation, withoutManner(form));
  for (const name of links.keys())
    for (const end of endsWithoutNotes(described, name).filter(isShown))
      appendTo(terms, emittedName(name), linkTo(end));
  return terms;
}

function person(name: string | null): OutputValue[] {
  return name !== null && isIri(name) ? [{ uri: name }] : text(name);
}

function addBookkeeping(call: Call, terms: Terms, resource: Resource): void {
  const { kind, status, stamps } = resource;
  const project = projectOf(call, resource.project);
  const institution = institutionOf(call, project.institution);
  const creators = terms.get('dcterms:creator');
  for (const name of SERVER_PROPERTIES) terms.delete(name);
  for (const [name, values] of Object.entries(bookkeeping(resource))) terms.set(name, values);
  const publishers =
    terms.get('dcterms:publisher')?.filter((each) => !('uri' in each && each.uri === institution.uri)) ?? [];
  terms
    .set('openskos:status', text(kind === 'label' && status !== 'deleted' ? 'alive' : status))
    .set('dcterms:creator', creators ?? person(stamps.createdBy))
    .set(
      'openskos:dateDeleted',
      stamps.deletedAt === null ? [] : [{ value: isoTime(stamps.deletedAt), datatype: `${XSD}dateTime` }],
    )
    .set('openskos:deletedBy', person(stamps.deletedBy))
    .set('openskos:tenant', text(institution.code))
    .set('openskos:set', [{ uri: project.uri, kind: 'set' }])
    .set('dcterms:publisher', [{ uri: institution.uri, kind: 'institution' }, ...publishers]);
}

function addAccounts(terms: Terms, stamps: OwnStamp[], accountAt: AccountAt): void {
  for (const { event, name, at } of stamps) {
    const property = USER_PROPERTIES[event];
    // A creator that the resource states stands in place of the stamp.
    const isStamp = (term: OutputValue): boolean => 'value' in term && term.value === name;
    const uri = accountAt(name, at);
    if (uri !== undefined && terms.get(property)?.every(isStamp)) terms.set(property, [{ uri, kind: 'user', name }]);
  }
}

function addLinks(terms: Terms, name: string, links: OutputLink[]): void {
  if (links.length === 0) return;
  const present = new Set(terms.get(name)?.map((term) => ('uri' in term ? term.uri : undefined)));
  for (const link of links) if (!present.has(link.uri)) appendTo(terms, name, link);
}

function addPlaces(terms: Terms, places: SchemePlace[]): void {
  const schemes = (chosen: SchemePlace[]): OutputLink[] =>
    chosen.map(({ uri, scheme }) => ({ uri, id: scheme, kind: 'scheme' }));
  addLinks(terms, IN_SCHEME, schemes(places));
  addLinks(terms, TOP_CONCEPT_OF, schemes(places.filter(({ top }) => top)));
}

function addLabels(terms: Terms, described: Described, { named }: Projection): void {
  for (const field of LABEL_FIELDS) {
    terms.set(`skos:${field}`, plainLabels(described, field));
    const embedded = (described.xlLabels.get(`skosxl:${field}`) ?? [])
      .filter(({ uri }) => !isBlank(uri))
      .map(({ uri, uuid, properties }) => {
        const form = literalsOf(properties, LITERAL_FORM).map(withoutManner);
        const own = {
          'rdf:type': [{ uri: TYPES_BY_KIND.label[0] }],
          'openskos:uuid': text(uuid),
          [LITERAL_FORM]: form,
        };
        return { node: { uri, kind: 'label' as const, properties: own } };
      });
    const others = terms.get(`skosxl:${field}`)?.filter((term) => !('kind' in term && term.kind === 'label')) ?? [];
    terms.set(`skosxl:${field}`, [...embedded, ...others]);
  }
  // Someone who asks for a name gets one, under whichever property the data has it.
  const wanted = ['skos:prefLabel', 'dcterms:title'].filter((name) => named.has(name));
  const [first] = wanted;
  const isNamed = described.resource.kind !== 'concept' || first === 'skos:prefLabel';
  if (first && isNamed && wanted.every((name) => !terms.get(name)?.length)) terms.set(first, namingLabels(described));
}

function addOwnKind(terms: Terms, described: Described): void {
  const { kind, properties } = described.resource;
  const types = CREATABLE_KINDS.flatMap((each) => (each === kind ? TYPES_BY_KIND[each] : []));
  const [usual] = kind === 'relationType' ? types.slice(-1) : types;
  const isTyped = kind !== 'relationType' && types.some((type) => hasType(properties, type));
  if (usual && !isTyped) addLinks(terms, 'rdf:type', [{ uri: usual }]);
  if (kind === 'relationType') terms.set('openskos:code', text(codeOfType(described)));
  const toBeChecked = flagOf(properties, 'openskos:toBeChecked');
  if (toBeChecked !== undefined) terms.set('openskos:toBeChecked', flag(toBeChecked));
  const members = described.links.get(MEMBER)?.filter(isShown) ?? [];
  const isOrdered =
    hasType(properties, ORDERED_COLLECTION) || members.some(({ stated }) => stated & formOf(MEMBER_LIST).bit);
  if (isOrdered && members.length > 0) terms.set(MEMBER_LIST, [{ list: members.map(linkTo) }]);
}

function nestedProperties(term: OutputValue): Node['properties'] {
  if ('node' in term) return term.node.properties;
  return 'properties' in term ? term.properties : {};
}

/** Untagged text always passes, and `en` takes `en-GB`. An SKOS-XL label goes by its literal form. */
function isInLanguages(term: OutputValue, tags: string[]): boolean {
  const forms = nestedProperties(term)[LITERAL_FORM] ?? [term];
  return forms.some((form) => {
    const lang = 'value' in form ? form.lang : undefined;
    return !lang || tags.some((tag) => lang === tag || lang.startsWith(`${tag}-`));
  });
}

/** Gives those values of one property that the projection shows. */
function shownValues(
  name: string,
  values: OutputValue[],
  { level, named, languages }: Projection,
  showsXl: boolean,
): OutputValue[] {
  const isType = name === 'rdf:type';
  const isXl = XL_RELATIONS.includes(name);
  // SKOS-XL labels that are not asked for by name come with their plain labels.
  const followsPlain = isXl && !named.has(name);
  if (followsPlain && !showsXl) return [];
  const key = followsPlain ? plainProperty(name) : name;
  if (!isType && level === LEVELS.namedOnly && !named.has(key)) return [];
  const tags = named.get(key) ?? languages;
  const takesLinks = isType || isXl || level === LEVELS.links || named.has(key);
  return values.filter((term) => {
    // An account stands where a name would, so it shows at every level that a name does.
    const isLink = ('uri' in term && !('name' in term)) || name === MEMBER_LIST;
    return (takesLinks || !isLink) && (!tags || isInLanguages(term, tags));
  });
}

/** Keeps what the projection shows, with the types first. */
export function projected(
  terms: Iterable<[string, OutputValue[]]>,
  projection: Projection,
  showsXl = false,
): Node['properties'] {
  const properties: Node['properties'] = {};
  for (const [name, values] of terms) {
    const kept = shownValues(name, values, projection, showsXl);
    if (kept.length > 0) properties[name] = kept;
  }
  const { 'rdf:type': types = [], ...rest } = properties;
  return { 'rdf:type': types, ...rest };
}

/** Both sides of each relation, since the other end may state it under an inverse name. */
function sidesNeeded({ level, named }: Projection): Side[] | undefined {
  if (level === LEVELS.links || [...named.keys()].some((name) => !/^(skos|skosxl|openskos|dcterms):/.test(name)))
    return undefined;
  const owners = [...LABEL_OWNER_PROPERTIES].filter(([, name]) => named.has(name)).map(([relation]) => relation);
  const spellings = [
    ...named.keys(),
    ...[...PROPERTY_ALIASES].filter(([, name]) => named.has(name)).map(([alias]) => alias),
    ...owners,
  ];
  return spellings.flatMap((name) => [false, true].map((inverted) => ({ relation: formOf(name).relation, inverted })));
}

/** In a deep hierarchy the closures of a page grow with the square of its size. Past this many links they are streamed. */
const MOST_LINKS_AT_ONCE = 20_000;

/** Gives the links that a resource states, followed by the others of its closure. */
type Closure = (id: number, stated: OutputValue[]) => OutputValue[];

async function closuresOf(call: Call, ids: number[], inverted: boolean): Promise<Closure> {
  const { outlines, next } = await reachFrom(call.database, ids, { relation: BROADER, inverted });
  const links = new Map([...outlines.values()].filter(isShown).map((outline) => [outline.id, linkTo(outline)]));
  const possible = [...links.values()];
  const steps = new Map([...outlines.keys()].map((id) => [id, next(id)]));
  const closureOf = (id: number): OutputLink[] => {
    const reached = new Set(next(id));
    for (const each of reached) for (const further of steps.get(each) ?? []) reached.add(further);
    return [...reached].map((each) => links.get(each)).filter((link) => link !== undefined);
  };
  let made = 0;
  return (id, stated) => {
    if (made > MOST_LINKS_AT_ONCE && next(id).length > 0 && stated.length === 0)
      return [{ later: () => closureOf(id), possible }];
    const present = new Set(stated.map((term) => ('uri' in term ? term.uri : undefined)));
    const closure = closureOf(id).filter(({ uri }) => !present.has(uri));
    made += closure.length;
    return [...stated, ...closure];
  };
}

/** The concepts whose notes name each URI as their successor. */
async function predecessorsOf(call: Call, resources: Resource[]): Promise<(resource: Resource) => OutputLink[]> {
  const found = new Map<string, OutputLink[]>();
  const uris = new Set(resources.map(({ uri }) => uri));
  for (const project of unique(resources.map((resource) => resource.project)))
    for (const { from, to } of await forwardsInProject(call.database.reader, projectOf(call, project)))
      if (uris.has(to)) appendTo(found, `${project} ${to}`, linkTo(from));
  return ({ project, uri }) => found.get(`${project} ${uri}`) ?? [];
}

function showsXl(call: Call, resource: Resource, { xl, level }: Projection): boolean {
  const institution = institutionOf(call, projectOf(call, resource.project).institution);
  if (xl) checkXlLabels([institution]);
  return xl ?? (level === LEVELS.links || hasXlLabels(institution));
}

export function checkXlLabels(institutions: Call['institutions']): void {
  const plain = institutions.find((institution) => !hasXlLabels(institution));
  if (plain) throw badParameter('skosxl', `the institution "${plain.code}" has not enabled SKOS-XL`);
}

/** The same few queries, however many resources there are. */
export async function nodesOf(call: Call, resources: Resource[], projection: Projection): Promise<Node[]> {
  const { database } = call;
  const ids = resources.map(({ id }) => id);
  const needs = (...names: string[]): boolean =>
    projection.level === LEVELS.links || names.some((name) => projection.named.has(name));
  const all = await describe(database, resources, { sides: sidesNeeded(projection), withNotes: true });
  await addLabelsBeforeDeletion(database.reader, all);
  const needsPlaces = needs(IN_SCHEME, TOP_CONCEPT_OF);
  const places = needsPlaces ? await skosPlacesByResource(database, ids) : undefined;
  const formerPlaces = needsPlaces ? await placesBeforeDeletion(database.reader, resources) : undefined;
  const showsUsers = projection.level !== LEVELS.namedOnly || needs(...USERS);
  const stamps = new Map(showsUsers ? resources.map((resource) => [resource.id, ownStamps(resource)]) : []);
  const accountAt = await accountsBehind(
    database,
    [...stamps.values()].flat().map(({ name }) => name),
  );
  const predecessors = await predecessorsOf(call, projection.named.has(PREDECESSOR) ? resources : []);
  const schemes = needs(HAS_TOP_CONCEPT) ? resources.filter(({ kind }) => kind === 'scheme').map(({ id }) => id) : [];
  const tops = groupBy(schemes.length > 0 ? await topConcepts(database, schemes) : [], ({ scheme }) => scheme);
  const closures = new Map<string, Closure>();
  for (const name of CLOSURES.filter((each) => projection.named.has(each)))
    closures.set(name, await closuresOf(call, ids, name.includes('narrower')));
  return all.map((described) => {
    const { resource } = described;
    const terms = statedTerms(described);
    addLabels(terms, described, projection);
    addOwnKind(terms, described);
    addPlaces(terms, formerPlaces?.get(resource.id) ?? places?.get(resource.id) ?? []);
    if (!terms.has(SUCCESSOR))
      addLinks(
        terms,
        SUCCESSOR,
        forwardsOf(resource).map((uri) => ({ uri, kind: 'external' })),
      );
    addLinks(terms, PREDECESSOR, predecessors(resource));
    addLinks(terms, HAS_TOP_CONCEPT, tops.get(resource.id)?.filter(isShown).map(linkTo) ?? []);
    addBookkeeping(call, terms, resource);
    addAccounts(terms, stamps.get(resource.id) ?? [], accountAt);
    for (const [name, closure] of closures) terms.set(name, closure(resource.id, terms.get(name) ?? []));
    return {
      uri: resource.uri,
      kind: resource.kind,
      properties: projected(terms, projection, showsXl(call, resource, projection)),
    };
  });
}
