// Turns the subjects of a POST into operations that create resources.

import { randomUUID } from 'node:crypto';
import { nextNotation } from '../../../core/projects.js';
import { LABEL_OWNER_PROPERTIES, loadResources } from '../../../core/read/described.js';
import { findHandles, readableSchemes, type Scheme } from '../../../core/read/filtered-lists.js';
import { hasRole } from '../../../model/access.js';
import type { Operation } from '../../../model/editing/change.js';
import { invalid } from '../../../model/errors.js';
import { groupBy, unique } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import { BROADER, IN_SCHEME, MEMBER_LIST, TOP_CONCEPT_OF, XL_RELATIONS } from '../../../model/rdf/relations.js';
import { isBlank } from '../../../model/rdf/uri.js';
import {
  type Description,
  firstText,
  type Properties,
  referencesIn,
  type Value,
  withValues,
} from '../../../model/rdf/values.js';
import { type CreatableKind, statedUuidOf } from '../../../model/resource.js';
import { mintUri } from '../../../model/scheme-settings.js';
import { components } from '../../../model/tree/cycles.js';
import { type Body, checkSameTenant, needed, tenantFor } from '../body.js';
import { type Call, projectOf } from '../call.js';
import type { FamilyEntry } from '../families/family.js';
import { itemsOf } from '../families/lists.js';
import { EVERYTHING } from '../query/projection.js';
import { checkTagged, contentOf, fromOwners, mintedIn, newLabel, statusIn, TITLES } from './content.js';
import { apply, inSeveralSets, lockSets, statedSet } from './targets.js';

interface NewResource extends Description {
  uuid: string;
  project: Project;
  scheme: Scheme | undefined;
}

function linksIn(properties: Properties, ...names: string[]): string[] {
  return referencesIn(names.flatMap((name) => properties[name] ?? []));
}

/** A missing set follows from the scheme. Labels and relation types have none, and go to the institution's first set. */
function placeOf(
  call: Call,
  kind: CreatableKind,
  properties: Properties,
  schemes: Scheme[],
): Pick<NewResource, 'project' | 'scheme'> {
  const stated = statedSet(call, properties);
  const named = linksIn(properties, IN_SCHEME, TOP_CONCEPT_OF);
  const usable = schemes.filter(({ project }) => !stated || project.id === stated.id);
  const missing = named.find((uri) => !usable.some((scheme) => scheme.uri === uri));
  if (missing !== undefined)
    throw invalid(`${IN_SCHEME}: there is no concept scheme ${missing}${stated ? ` in the set "${stated.name}"` : ''}`);
  const editions = usable.filter(({ uri }) => uri === named[0]);
  if (editions.length > 1)
    throw inSeveralSets(
      call,
      named[0] ?? '',
      editions.map(({ project }) => project.id),
    );
  const [scheme] = editions;
  if (kind === 'concept') needed(scheme, IN_SCHEME, 'concept');
  const tenant = kind === 'label' || kind === 'relationType' ? tenantFor(call, properties)?.id : undefined;
  const project =
    stated ??
    (scheme ? projectOf(call, scheme.project.id) : call.projects.find(({ institution }) => institution === tenant));
  if (!project) throw invalid('openskos:set: say which set this goes into');
  checkSameTenant(call, properties, project.institution);
  return { project, scheme: scheme ?? (kind === 'collection' ? usable[0] : undefined) };
}

function checkRequired(kind: CreatableKind, { uri, properties }: Description): void {
  const has = (names: readonly string[]): true | undefined => names.some((name) => name in properties) || undefined;
  if (kind === 'concept') needed(has(['skos:prefLabel', 'skosxl:prefLabel']), 'skos:prefLabel', kind);
  if (kind === 'scheme' || kind === 'collection') needed(has(TITLES), 'dcterms:title', kind);
  if (kind === 'concept' || kind === 'label') checkTagged(uri, properties);
}

/** Gives blank nodes their URIs; a concept gets the institution's next number too, unless it has a notation. */
async function nameBlanks(call: Call, kind: CreatableKind, resources: NewResource[]): Promise<Map<string, string>> {
  const uris = new Map<string, string>();
  const numbers = new Map<number, bigint>();
  for (const each of resources.filter(({ uri }) => isBlank(uri))) {
    const { project, scheme } = each;
    const mint = (tail: string): string => mintedIn(project, tail) ?? mintUri(encodeURIComponent(tail), scheme);
    let tail = kind === 'concept' ? firstText(each.properties, 'skos:notation') : each.uuid;
    while (tail === undefined) {
      const number = numbers.get(project.institution) ?? (await nextNotation(call.database, project.institution));
      numbers.set(project.institution, number + 1n);
      if ((await findHandles(call.database, [project.id], [mint(String(number))])).length > 0) continue;
      tail = String(number);
      each.properties = { ...each.properties, 'skos:notation': [{ value: tail }] };
    }
    uris.set(each.uri, mint(tail));
  }
  return uris;
}

function renamed(properties: Properties, uris: Map<string, string>): Properties {
  const rename = (value: Value): Value => {
    if ('list' in value) return { list: value.list.map(rename) };
    if ('properties' in value) return { properties: renamed(value.properties, uris) };
    if (!('uri' in value && isBlank(value.uri))) return value;
    const uri = uris.get(value.uri);
    if (uri === undefined) throw invalid('body: a blank node that several statements share needs a URI');
    return { uri };
  };
  return Object.fromEntries(Object.entries(properties).map(([name, values]) => [name, values.map(rename)]));
}

/** Makes resources of the SKOS-XL labels that come with a subject, and links to them. */
async function withLabels(
  call: Call,
  { project, properties }: NewResource,
  body: Body,
  operations: Operation[],
): Promise<Properties> {
  const known = await findHandles(call.database, [project.id], linksIn(properties, ...XL_RELATIONS));
  const linkTo = (value: Value): Value => {
    const uri = 'uri' in value ? value.uri : undefined;
    const given = 'properties' in value ? value.properties : body.labels.get(uri ?? '');
    const exists =
      known.some((label) => label.uri === uri && label.kind === 'label') || operations.some((each) => each.uri === uri);
    if (!given || exists) return value;
    const label = newLabel(call, project, given, uri);
    operations.push(label);
    return { uri: label.uri };
  };
  return XL_RELATIONS.reduce(
    (result, name) => withValues(result, name, (properties[name] ?? []).map(linkTo)),
    properties,
  );
}

/** Separates what a resource can be created with from the links to be added once the `waiting` resources exist. */
function splitOffLinks(
  uri: string,
  content: Properties,
  waiting: Set<string>,
): { properties: Properties; later: Operation[] } {
  const properties: Properties = {};
  const later: Operation[] = [];
  for (const [property, values] of Object.entries(content)) {
    const isLater =
      referencesIn(values).some((other) => waiting.has(other)) ||
      [...LABEL_OWNER_PROPERTIES.values()].includes(property);
    if (isLater) later.push(...fromOwners({ op: property === MEMBER_LIST ? 'set' : 'add', uri, property, values }));
    else properties[property] = values;
  }
  return { properties, later };
}

/** Parents come first, so that a child is never at the top. Links within the request wait until both ends exist. */
async function operationsFor(
  call: Call,
  kind: CreatableKind,
  resources: NewResource[],
  body: Body,
): Promise<Operation[]> {
  const byUri = new Map(resources.map((each) => [each.uri, each]));
  const parentOf = ({ uri, properties }: NewResource): string | undefined =>
    linksIn(properties, BROADER)[0] ??
    resources.find((other) => linksIn(other.properties, 'skos:narrower').includes(uri))?.uri;
  const operations: Operation[] = [];
  const links: Operation[] = [];
  const waiting = new Set(byUri.keys());
  const parentsFirst = components(resources, (child) => [byUri.get(parentOf(child) ?? '') ?? []].flat()).flat();
  for (const each of parentsFirst) {
    const { uri, uuid, project, scheme } = each;
    const content = contentOf(call, project, await withLabels(call, each, body, operations));
    const { properties, later } = splitOffLinks(uri, content, waiting);
    links.push(...later);
    const parent = kind === 'concept' ? parentOf(each) : undefined;
    const maySetStatus = kind === 'concept' && hasRole(call.actor, 'administrator', project.institution);
    const status = maySetStatus ? statusIn(each.properties) : undefined;
    operations.push({
      op: 'create',
      kind,
      uri,
      uuid,
      scheme: scheme?.uri,
      parent: waiting.has(parent ?? '') ? undefined : parent,
      status,
      properties,
    });
    waiting.delete(uri);
  }
  return [...operations, ...links];
}

export async function createResources(call: Call, kind: CreatableKind, body: Body): Promise<FamilyEntry[]> {
  const schemes = await readableSchemes(call.database, call.actor);
  const given = body.subjects.map((subject): NewResource => {
    checkRequired(kind, subject);
    return {
      ...subject,
      ...placeOf(call, kind, subject.properties, schemes),
      uuid: statedUuidOf(subject.properties) ?? randomUUID(),
    };
  });
  const projects = unique(given.map(({ project }) => project.id));
  await lockSets(call, projects);
  const uris = await nameBlanks(call, kind, given);
  const resources = given.map((each) => ({
    ...each,
    uri: uris.get(each.uri) ?? each.uri,
    properties: renamed(each.properties, uris),
  }));
  for (const [project, group] of groupBy(resources, (each) => each.project.id))
    await apply(call, project, await operationsFor(call, kind, group, body));
  const created = await findHandles(
    call.database,
    projects,
    resources.map(({ uuid }) => uuid),
  );
  const ids = resources.flatMap(({ uuid }) => created.find((handle) => handle.uuid === uuid)?.id ?? []);
  return itemsOf(call, await loadResources(call.database, ids), EVERYTHING);
}
