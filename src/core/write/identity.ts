import { randomUUID } from 'node:crypto';
import { mintUri } from '../../model/catalogue.js';
import type { CreateOperation } from '../../model/change.js';
import { conflict, invalid } from '../../model/errors.js';
import { isSchemeItem } from '../../model/resource.js';
import { checkIri } from '../../model/uri.js';
import { highestLocalId } from '../../store/lookups.js';
import { takenLocalIds } from '../../store/memberships.js';
import { takenUuids } from '../../store/resources.js';
import type { Scheme } from '../../store/schemes.js';
import type { Draft } from './draft.js';

const MAX_ID_LENGTH = 200;

function uriFor(id: string, scheme: Scheme | undefined): string {
  return mintUri(encodeURIComponent(id).replaceAll('%2F', '/'), scheme);
}

async function nextNumber(draft: Draft, scheme: Scheme): Promise<string> {
  for (let number = (await highestLocalId(draft.tx, scheme.id)) + 1n; ; number++)
    if (!(await draft.peek(uriFor(String(number), scheme)))) return String(number);
}

/** Undefined where the uuid serves. */
async function idIn(
  draft: Draft,
  scheme: Scheme,
  { id, uri, idStrategy }: CreateOperation,
): Promise<string | undefined> {
  if (id !== undefined) {
    if (id.trim() !== id || id === '' || id.length > MAX_ID_LENGTH)
      throw invalid(`id: it has 1 to ${MAX_ID_LENGTH} characters, and no space at either end`);
    if ((await takenLocalIds(draft.tx, scheme.id, [id])).length > 0)
      throw conflict(`The id ${id} is taken in this scheme`);
    return id;
  }
  return uri === undefined && (scheme.settings.idStrategy ?? idStrategy) === 'numeric'
    ? nextNumber(draft, scheme)
    : undefined;
}

/** What a new resource goes by. Nothing that a deleted one had is given out again. */
export async function identityFor(
  draft: Draft,
  operation: CreateOperation,
  scheme: Scheme | undefined,
): Promise<{ uuid: string; uri: string; id: string | undefined }> {
  if (operation.uuid !== undefined && (await takenUuids(draft.tx, [operation.uuid])).size > 0)
    throw conflict(`The uuid ${operation.uuid} is taken`);
  const uuid = operation.uuid ?? randomUUID();
  const id = scheme && isSchemeItem(operation.kind) ? await idIn(draft, scheme, operation) : undefined;
  return { uuid, id, uri: checkIri(operation.uri ?? uriFor(id ?? uuid, scheme), 'uri') };
}
