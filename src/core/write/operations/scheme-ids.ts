// Hands out the short ids of schemes. They are unique over all projects, because routes name a scheme by its id alone.

import { conflict } from '../../../model/errors.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { schemeWithCode } from '../../../store/graph/taken-names.js';

/** Leaves room for a number within the longest id allowed. */
const MAX_STEM_LENGTH = 56;

/** Refuses an id that another scheme has. */
export async function claimSchemeId(tx: Connection, id: string, scheme: number): Promise<string> {
  const owner = await schemeWithCode(unrestricted(tx), id);
  if (owner !== undefined && owner !== scheme) throw conflict(`The scheme id "${id}" is taken; choose another`);
  return id;
}

/** The preferred id, with a number added if a scheme other than `own` has it. */
export async function freeSchemeId(tx: Connection, preferred: string, own?: number): Promise<string> {
  for (let number = 1; ; number++) {
    const id = number === 1 ? preferred : `${preferred.slice(0, MAX_STEM_LENGTH)}-${number}`;
    const owner = await schemeWithCode(unrestricted(tx), id);
    if (owner === undefined || owner === own) return id;
  }
}
