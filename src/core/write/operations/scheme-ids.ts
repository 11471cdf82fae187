import { conflict } from '../../../model/errors.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { schemeWithCode } from '../../../store/graph/taken-names.js';

/** Short ids are unique over all projects, because routes name a scheme by its id alone. */
export async function claimSchemeId(tx: Connection, id: string, scheme: number): Promise<string> {
  if (((await schemeWithCode(unrestricted(tx), id)) ?? scheme) !== scheme)
    throw conflict(`The scheme id "${id}" is taken; choose another`);
  return id;
}

export async function freeSchemeId(tx: Connection, wish: string): Promise<string> {
  for (let number = 1; ; number++) {
    const id = number === 1 ? wish : `${wish.slice(0, 56)}-${number}`;
    if ((await schemeWithCode(unrestricted(tx), id)) === undefined) return id;
  }
}
