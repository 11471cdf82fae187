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
import { slugOf } from '../../../model/text/folding.js';
import { unrestricted } from '../../../store/db/reader.js';
import { findSchemes, placesOf, type Scheme } from '../../../store/graph/schemes.js';
import { findScheme } from '../../read/find.js';
import { readerOn } from '../../read/reader.js';
import type { Draft } from '../draft.js';
import { ensureLink, linksOn } from './links.js';
import { moveToTop } from './move.js';
import { identityFor } from './new-identity.js';
import { freeSchemeId } from './scheme-ids.js';
import { setStatus } from './status.js';
import { editValues } from './values.js';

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

async function claim(draft: Draft, uri: string): Promise<Resource> {
  const resource = await draft.linkEnd(uri);
  if (resource.kind === 'external') return resource;
  throw conflict(`${uri} exists already${resource.status === 'deleted' ? ' and is deleted; restore it instead' : ''}`);
}

/** A child states the schemes that its parent states, and inherits those that its parent inherits. */
async function putUnder(
  draft: Draft,
  resource: Resource,
  parent: Resource,
  index: number | undefined,
  hasOwnScheme: boolean,
): Promise<void> {
  const property = parent.kind === 'collection' ? MEMBER_OF : isClassConcept(resource) ? SUBCLASS_OF : BROADER;
  await ensureLink(draft, resource, formOf(property, true), parent, { index });
  if (hasOwnScheme) return;
  const stated = await linksOn(draft, parent, [{ relation: IN_SCHEME, inverted: false }]);
  const inherits = parent.kind === resource.kind;
  const schemes =
    stated.length > 0 || inherits
      ? stated.map(({ other }) => other)
      : await draft.load((await placesOf(draft.tx, [parent.id])).map(({ scheme }) => scheme));
  for (const scheme of schemes.filter(({ kind }) => kind === 'scheme'))
    await ensureLink(draft, resource, formOf(IN_SCHEME), scheme);
}

function schemeIdWish({ uri, properties }: Resource, projectCode: string): string {
  const [label] = shownLabels(termsOf(uri, properties, {}));
  return (uri.startsWith('urn:uuid:') ? slugOf(label?.[1] ?? '') : slugOf(tailOf(uri))) || projectCode;
}

export async function create(draft: Draft, operation: CreateOperation): Promise<Resource> {
  const { project, user } = draft.locked;
  const { kind, index } = operation;
  let properties: Properties = {};
  for (const [name, values] of Object.entries(operation.properties ?? {}))
    properties = concat(properties, { [checkProperty(name)]: values });
  const parentUri = operation.parent ?? firstUri(properties[BROADER]);
  const parent = parentUri === undefined ? undefined : await draft.live(parentUri);
  const scheme = await schemeFor(draft, operation, properties, parent);
  const { uuid, uri, id } = await identityFor(draft.tx, operation, scheme);
  if (id !== undefined) properties['dcterms:identifier'] ??= [{ value: id }];
  const resource = await claim(draft, uri);
  Object.assign(resource, { kind, uuid, owner: user.id });
  const { 'rdf:type': types = [], ...rest } = properties;
  draft.setProperties(resource, { 'rdf:type': typesFor(operation, types, parent) });
  // The id in the scheme follows from this, and is given as soon as the resource is placed.
  draft.setProperties(
    resource,
    withValues(
      resource.properties,
      'dcterms:identifier',
      literalsOf(properties, 'dcterms:identifier').map((each) => checkValue(each, 'dcterms:identifier')),
    ),
  );
  draft.markForPlacement(resource);

  const namesScheme = operation.scheme !== undefined || IN_SCHEME in properties;
  if (parent) await putUnder(draft, resource, parent, index, namesScheme);
  const home = scheme && isSchemeItem(kind) && (namesScheme || !parent) ? await draft.live(scheme.uri) : undefined;
  if (home) await ensureLink(draft, resource, formOf(IN_SCHEME), home);
  for (const [property, values] of Object.entries(rest))
    await editValues(draft, resource, { op: 'add', uri: resource.uri, property, values });

  const proposes =
    kind === 'concept' && (project.statusWorkflow || !hasRole(user, 'administrator', project.institution));
  const status = operation.status ?? (proposes && !('openskos:status' in properties) ? 'candidate' : resource.status);
  await setStatus(draft, resource, status);
  if (kind === 'scheme')
    await draft.putSettings(
      resource,
      defaultSchemeSettings(
        await freeSchemeId(draft.tx, slugOf(operation.id ?? '') || schemeIdWish(resource, project.code)),
      ),
    );
  if (home && !parent) await moveToTop(draft, resource, home, index);
  return resource;
}
