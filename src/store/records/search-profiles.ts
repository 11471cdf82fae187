// Reads and writes search profiles, which are saved OpenSKOS queries.

import type { Connection } from '../db/connection.js';

export interface Profile {
  uuid: string;
  uri: string;
  institution: number;
  name: string;
  creator: string;
  /** A query string of OpenSKOS parameters. */
  query: string;
}

export function findProfiles(
  { db }: Connection,
  filter: Partial<Pick<Profile, 'uuid' | 'uri' | 'institution'>>,
): Promise<Profile[]> {
  return db
    .selectFrom('search_profile')
    .selectAll()
    .where((where) => where.and(filter))
    .orderBy('name')
    .orderBy('uri')
    .execute();
}

export async function saveProfile({ db }: Connection, profile: Profile): Promise<void> {
  const { name, query } = profile;
  await db
    .insertInto('search_profile')
    .values(profile)
    .onConflict((clash) => clash.column('uuid').doUpdateSet({ name, query }))
    .execute();
}

export async function deleteProfile({ db }: Connection, uuid: string): Promise<void> {
  await db.deleteFrom('search_profile').where('uuid', '=', uuid).execute();
}
