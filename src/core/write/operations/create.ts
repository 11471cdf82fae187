// Creates a resource: gives it an identity, its types and statements, a place in the tree and a first status.

import { hasRole } from '../../../model/access.js';
import type { CreateOperation } from '../../../model/editing/change.js';
import { conflict, invalid } from '../../../model/errors.js';
import { BROADER, formOf, IN_SCHEME, MEMBER_OF, SUBCLASS_OF } from '../../../model/rdf/relations.js';
import { tailOf } from '../../../model/rdf/uri.js';
import {
  checkProperty,
  checkValue,
  concat,
  literalsOf,
  type Properties,
  type Value,
  withValues,
} from '../../../model/rdf/values.js';
import {
  isClassConcept,
  isSchemeItem,
  kindOf,
  OWL_CLASS,
  type Resource,
  TYPES_BY_KIND,
} from '../../../model/resource.js';
import { defaultSchemeSettings } from '../../../model/scheme-settings.js';
import { shownLabels, termsOf } from '../../../model/search/terms.js';
import type { Status } from '../../../model/status.js';
import { slugOf } from '../../../model/text/folding.js';
import { unrestricted } from '../../../store/db/reader.js';
import { findSchemes, placesOf, type Scheme } from '../../../store/graph/schemes.js';
import { findScheme } from '../../read/find.js';
import { readerOn } from '../../read/reader.js';
import type { Draft } from '../draft.js';
import { ensureLink, linksOn } from './links.js';
import { moveToTop } from './move.js';
import { type Identity, identityFor } from './new-identity.js';
import { freeSchemeId } from './scheme-ids.js';
import { setStatus } from './status.js';
import { editValues } from './values.js';

const IDENTIFIER = 'dcterms:identifier';

function firstUri(values: Value[] | undefined): string | undefined {
  return values?.find((value) => 'uri' in value)?.uri;
}

/** The scheme named, else the parent's, else the project's only one. */
async function schemeFor(
  draft: Draft,
  operation: CreateOperation,
  properties: Properties,
  parent: Resource | undefined,
): Promise<Scheme | undefined> {
  const { project, user } = draft.locked;
  const parentPlace = parent && (await placesOf(draft.tx, [parent.id]))[0];
  const name =
    operation.scheme ??
    firstUri(properties[IN_SCHEME]) ??
    firstUri(properties['skos:topConceptOf']) ??
    parentPlace?.uri;
  if (name !== undefined) return findScheme(readerOn(draft.tx, user), name, project.id);
  if (operation.kind === 'scheme') return undefined;
  const schemes = await findSchemes(unrestricted(draft.tx), { project: project.id });
  if (schemes.length === 1 || !isSchemeItem(operation.kind)) return schemes[0];
  const choices =
    schemes.length === 0
      ? 'the project has none yet, so create one first'
      : `choose from ${schemes.map(({ settings }) => settings.id).join(', ')}`;
  throw invalid(`A new ${operation.kind} needs a "parent" or a "scheme": ${choices}`);
}

function typesFor({ kind }: CreateOperation, given: Value[], parent: Resource | undefined): Value[] {
  const types = given.map((value) => checkValue(value, 'rdf:type'));
  const stated = kindOf({ 'rdf:type': types });
  if (stated === kind) return types;
  if (stated !== 'other') throw invalid(`rdf:type: these are the types of a ${stated}, not of a ${kind}`);
  // In a hierarchy of classes, a new concept is a class too.
  const uri = kind === 'concept' && parent && isClassConcept(parent) ? OWL_CLASS : TYPES_BY_KIND[kind][0];
  return concat({ 'rdf:type': [{ uri }] }, { 'rdf:type': types })['rdf:type'] ?? [];
}

/** Takes the row for the URI, which may exist already because something links to it. */
async function claimUri(
  draft: Draft,
  { uri, uuid }: Identity,
  { kind, overDeleted }: CreateOperation,
): Promise<Resource> {
  const resource = await draft.linkEnd(uri);
  if (resource.kind === 'external') return Object.assign(resource, { kind, uuid, owner: draft.locked.user.id });
  if (overDeleted && resource.tombstone) {
    if (resource.kind === kind) return Object.assign(resource, { tombstone: null });
    throw conflict(`${uri} belonged to a ${resource.kind}, so a ${kind} cannot have it`);
  }
  throw conflict(`${uri} exists already${resource.status === 'deleted' ? ' and is deleted; restore it instead' : ''}`);
}

function propertyTowards(parent: Resource, child: Resource): string {
  if (parent.kind === 'collection') return MEMBER_OF;
  return isClassConcept(child) ? SUBCLASS_OF : BROADER;
}

/** A child states the schemes that its parent states, and inherits those that its parent inherits. */
async function joinSchemesOf(draft: Draft, parent: Resource, child: Resource): Promise<void> {
  const stated = await linksOn(draft, parent, [{ relation: IN_SCHEME, inverted: false }]);
  let schemes = stated.map(({ other }) => other);
  // Schemes are inherited only from a parent of the same kind.
  if (schemes.length === 0 && parent.kind !== child.kind) {
    const places = await placesOf(draft.tx, [parent.id]);
    schemes = await draft.load(places.map(({ scheme }) => scheme));
  }
  for (const scheme of schemes.filter(({ kind }) => kind === 'scheme'))
    await ensureLink(draft, child, formOf(IN_SCHEME), scheme);
}

/** The id that the operation asks for, else one made from the scheme's URI or, if that is a uuid, from its label. */
function preferredSchemeId({ id = '' }: CreateOperation, { uri, properties }: Resource): string {
  const [label] = shownLabels(termsOf(uri, properties, {}));
  const name = uri.startsWith('urn:uuid:') ? (label?.[1] ?? '') : tailOf(uri);
  return slugOf(id) || slugOf(name);
}

function givenProperties(operation: CreateOperation): Properties {
  let properties: Properties = {};
  for (const [name, values] of Object.entries(operation.properties ?? {}))
    properties = concat(properties, { [checkProperty(name)]: values });
  return properties;
}

/** A concept starts as a candidate if the project has a workflow or its author is only an editor. */
function firstStatus(draft: Draft, operation: CreateOperation, given: Properties, resource: Resource): Status {
  const { project, user } = draft.locked;
  const isProposal =
    operation.kind === 'concept' && (project.statusWorkflow || !hasRole(user, 'administrator', project.institution));
  return operation.status ?? (isProposal && !('openskos:status' in given) ? 'candidate' : resource.status);
}

export async function create(draft: Draft, operation: CreateOperation): Promise<Resource> {
  const { project } = draft.locked;
  const { kind, index } = operation;
  const properties = givenProperties(operation);
  const parentUri = operation.parent ?? firstUri(properties[BROADER]);
  const parent = parentUri === undefined ? undefined : await draft.live(parentUri);
  const scheme = await schemeFor(draft, operation, properties, parent);
  const identity = await identityFor(draft.tx, operation, { scheme, parent });
  if (identity.id !== undefined) properties[IDENTIFIER] ??= [{ value: identity.id }];

  const resource = await claimUri(draft, identity, operation);
  const { 'rdf:type': types = [], ...rest } = properties;
  draft.setProperties(resource, { 'rdf:type': typesFor(operation, types, parent) });
  // Identifiers are set before any link, because placing the resource derives its id in the scheme from them.
  const identifiers = literalsOf(properties, IDENTIFIER).map((each) => checkValue(each, IDENTIFIER));
  draft.setProperties(resource, withValues(resource.properties, IDENTIFIER, identifiers));
  draft.markForPlacement(resource);

  if (parent) await ensureLink(draft, resource, formOf(propertyTowards(parent, resource), true), parent, { index });
  const followsParent = parent !== undefined && operation.scheme === undefined && !(IN_SCHEME in properties);
  if (followsParent) await joinSchemesOf(draft, parent, resource);
  const home = scheme && isSchemeItem(kind) && !followsParent ? await draft.live(scheme.uri) : undefined;
  if (home) await ensureLink(draft, resource, formOf(IN_SCHEME), home);
  for (const [property, values] of Object.entries(rest))
    await editValues(draft, resource, { op: 'add', uri: resource.uri, property, values });

  await setStatus(draft, resource, firstStatus(draft, operation, properties, resource));
  if (kind === 'scheme') {
    const schemeId = await freeSchemeId(draft.tx, preferredSchemeId(operation, resource) || project.code, resource.id);
    await draft.putSettings(resource, defaultSchemeSettings(schemeId));
  }
  if (home && !parent) await moveToTop(draft, resource, home, index);
  return resource;
}
