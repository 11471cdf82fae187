// Chooses the uuid, the URI and the id within its scheme for a new resource.

import { randomUUID } from 'node:crypto';
import { type Actor, requireUser } from '../../../model/access.js';
import type { CreateOperation } from '../../../model/editing/change.js';
import { conflict, invalid } from '../../../model/errors.js';
import { checkIri } from '../../../model/rdf/uri.js';
import { isSchemeItem, type Kind, type Resource } from '../../../model/resource.js';
import { idInUri, mintUri } from '../../../model/scheme-settings.js';
import { commonNamespace } from '../../../model/tree/namespaces.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { resourcesByUri } from '../../../store/graph/resources.js';
import type { Scheme } from '../../../store/graph/schemes.js';
import {
  highestLocalId,
  sampleOfChildren,
  sampleOfScheme,
  takenLocalIds,
  takenUuids,
} from '../../../store/graph/taken-names.js';
import type { Database } from '../../database.js';
import { findScheme } from '../../read/find.js';
import { readerOn } from '../../read/reader.js';

const MAX_ID_LENGTH = 200;

export interface Identity {
  uuid: string;
  uri: string;
  id: string | undefined;
}

/** Where a new resource goes. */
export interface Place {
  scheme: Scheme | undefined;
  parent?: Pick<Resource, 'id' | 'uri' | 'kind'>;
}

/** What a new resource will be called, as far as that is known before it is made. */
export interface UriPreview {
  /** With `%s` for the id. */
  pattern: string;
  /** Absent if whoever creates it gives the id. */
  uri?: string;
}

/** The namespace of the parent and its children, else of the scheme's other items. */
export async function namespaceAround(
  tx: Connection,
  scheme: Scheme,
  kind: Kind,
  parent?: Place['parent'],
): Promise<string | undefined> {
  const family = parent?.kind === kind ? [...(await sampleOfChildren(tx, parent.id)), parent.uri] : [];
  return (
    commonNamespace(family, scheme.uri) ??
    commonNamespace(await sampleOfScheme(tx, scheme.id, kind), scheme.uri) ??
    (kind === 'collection' ? namespaceAround(tx, scheme, 'concept') : undefined)
  );
}

/** The scheme, with the neighbours' namespace as its pattern unless it has one of its own. */
async function schemeAt(tx: Connection, kind: Kind, { scheme, parent }: Place): Promise<Scheme | undefined> {
  if (!scheme || scheme.settings.uriPattern || !isSchemeItem(kind)) return scheme;
  const namespace = await namespaceAround(tx, scheme, kind, parent);
  return namespace ? { ...scheme, settings: { ...scheme.settings, uriPattern: `${namespace}%s` } } : scheme;
}

function uriFor(id: string, scheme: Scheme | undefined): string {
  return mintUri(idInUri(id), scheme);
}

async function nextNumber(tx: Connection, scheme: Scheme): Promise<string> {
  for (let number = (await highestLocalId(tx, scheme.id)) + 1n; ; number++)
    if ((await resourcesByUri(tx, scheme.project.id, [uriFor(String(number), scheme)])).length === 0)
      return String(number);
}

/**
 * The id that the operation asks for, or the next number if the scheme counts. Undefined means that the uuid serves as
 * the id.
 */
async function idIn(
  tx: Connection,
  scheme: Scheme,
  { id, uri, idStrategy }: CreateOperation,
): Promise<string | undefined> {
  if (id !== undefined) {
    if (id.trim() !== id || id === '' || id.length > MAX_ID_LENGTH)
      throw invalid(`id: it has 1 to ${MAX_ID_LENGTH} characters, and no space at either end`);
    if ((await takenLocalIds(tx, scheme.id, [id])).length > 0) throw conflict(`The id ${id} is taken in this scheme`);
    return id;
  }
  return uri === undefined && (scheme.settings.idStrategy ?? idStrategy) === 'numeric'
    ? nextNumber(tx, scheme)
    : undefined;
}

/** Nothing that a deleted resource had is given out again. */
async function identityIn(tx: Connection, operation: CreateOperation, scheme: Scheme | undefined): Promise<Identity> {
  if (operation.uuid !== undefined && (await takenUuids(unrestricted(tx), [operation.uuid])).size > 0)
    throw conflict(`The uuid ${operation.uuid} is taken`);
  const uuid = operation.uuid ?? randomUUID();
  const id = scheme && isSchemeItem(operation.kind) ? await idIn(tx, scheme, operation) : undefined;
  return { uuid, id, uri: checkIri(operation.uri ?? uriFor(id ?? uuid, scheme), 'uri') };
}

export async function identityFor(tx: Connection, operation: CreateOperation, place: Place): Promise<Identity> {
  const scheme = operation.uri === undefined ? await schemeAt(tx, operation.kind, place) : place.scheme;
  return identityIn(tx, operation, scheme);
}

/** A URI such as a new item would get now. It reserves nothing. */
export async function previewUri(
  { reader: connection }: Database,
  actor: Actor,
  wish: { scheme: string; kind: 'concept' | 'collection'; parent?: string },
): Promise<UriPreview> {
  const reader = readerOn(connection, requireUser(actor));
  const found = await findScheme(reader, wish.scheme);
  const [parent] = wish.parent === undefined ? [] : await resourcesByUri(connection, found.project.id, [wish.parent]);
  const scheme = await schemeAt(connection, wish.kind, { scheme: found, parent });
  const pattern = mintUri('%s', scheme);
  if (found.settings.idStrategy === 'manual') return { pattern };
  return { pattern, uri: (await identityIn(connection, { op: 'create', kind: wish.kind }, scheme)).uri };
}

/**
 * Chooses an identity ahead, for a change that refers to the item that it creates. The project must be locked. The URI
 * follows the scheme's settings alone, since clients of Atramhasis build URIs from the pattern that they are shown.
 */
export async function planIdentity(
  { reader }: Database,
  scheme: Scheme,
  wish: Pick<CreateOperation, 'kind' | 'id' | 'idStrategy'>,
): Promise<{ uuid: string; uri: string; localId: string }> {
  const { uuid, uri, id } = await identityIn(reader, { op: 'create', ...wish }, scheme);
  return { uuid, uri, localId: id ?? uuid };
}
