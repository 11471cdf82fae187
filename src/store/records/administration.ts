// Records and reads the administration history.

import { type Selectable, sql } from 'kysely';
import type { AdministrationEvent } from '../../model/administration.js';
import type { Institution } from '../../model/project.js';
import type { Connection } from '../db/connection.js';
import { allOf, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';

export interface NewEvent extends Omit<AdministrationEvent, 'id' | 'at' | 'institution'> {
  institution: Pick<Institution, 'id' | 'code'> | null;
}

export async function insertEvent({ db }: Connection, event: NewEvent): Promise<void> {
  const { institution, author, subject, name, action, ...changes } = event;
  await db
    .insertInto('administration_event')
    .values({
      institution: institution?.id ?? null,
      institution_code: institution?.code ?? null,
      at: Date.now(),
      author,
      subject,
      name,
      action,
      changes: JSON.stringify(changes),
    })
    .execute();
}

export interface EventFilter {
  institution?: number;
  /** Only the events older than the one with this id. */
  before?: number;
  limit: number;
}

/** Newest first. */
export async function findEvents(connection: Connection, filter: EventFilter): Promise<AdministrationEvent[]> {
  const conditions = allOf([
    filter.institution === undefined ? undefined : sql<boolean>`institution = ${filter.institution}`,
    filter.before === undefined ? undefined : sql<boolean>`id < ${filter.before}`,
  ]);
  const rows = await rowsOf(
    connection,
    sql<Selectable<Tables['administration_event']>>`
    select * from administration_event where ${conditions} order by id desc limit ${filter.limit}`,
  );
  return rows.map(({ institution_code, changes, ...row }) => ({
    ...row,
    institution: institution_code,
    ...JSON.parse(changes),
  }));
}
