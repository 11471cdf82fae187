// Reads and writes the list of languages that editors are offered.

import type { Connection } from '../db/connection.js';

/** An empty name marks a language that was taken off the list. */
export function storedLanguages({ db }: Connection): Promise<{ tag: string; name: string }[]> {
  return db.selectFrom('language').selectAll().execute();
}

export async function saveLanguage({ db }: Connection, tag: string, name: string): Promise<void> {
  await db
    .insertInto('language')
    .values({ tag, name })
    .onConflict((clash) => clash.column('tag').doUpdateSet({ name }))
    .execute();
}
