// Chooses the uuid, the URI and the id within its scheme for a new resource.

import { randomUUID } from 'node:crypto';
import type { CreateOperation } from '../../../model/editing/change.js';
import { conflict, invalid } from '../../../model/errors.js';
import { checkIri } from '../../../model/rdf/uri.js';
import { isSchemeItem } from '../../../model/resource.js';
import { mintUri } from '../../../model/scheme-settings.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { resourcesByUri } from '../../../store/graph/resources.js';
import type { Scheme } from '../../../store/graph/schemes.js';
import { highestLocalId, takenLocalIds, takenUuids } from '../../../store/graph/taken-names.js';
import type { Database } from '../../database.js';

const MAX_ID_LENGTH = 200;

function uriFor(id: string, scheme: Scheme | undefined): string {
  return mintUri(encodeURIComponent(id).replaceAll('%2F', '/'), scheme);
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
export async function identityFor(
  tx: Connection,
  operation: CreateOperation,
  scheme: Scheme | undefined,
): Promise<{ uuid: string; uri: string; id: string | undefined }> {
  if (operation.uuid !== undefined && (await takenUuids(unrestricted(tx), [operation.uuid])).size > 0)
    throw conflict(`The uuid ${operation.uuid} is taken`);
  const uuid = operation.uuid ?? randomUUID();
  const id = scheme && isSchemeItem(operation.kind) ? await idIn(tx, scheme, operation) : undefined;
  return { uuid, id, uri: checkIri(operation.uri ?? uriFor(id ?? uuid, scheme), 'uri') };
}

/** Chooses an identity ahead, for a change that refers to the item that it creates. The project must be locked. */
export async function planIdentity(
  { reader }: Database,
  scheme: Scheme,
  wish: Pick<CreateOperation, 'kind' | 'id' | 'idStrategy'>,
): Promise<{ uuid: string; uri: string; localId: string }> {
  const { uuid, uri, id } = await identityFor(reader, { op: 'create', ...wish }, scheme);
  return { uuid, uri, localId: id ?? uuid };
}
