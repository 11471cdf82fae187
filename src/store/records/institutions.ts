// Reads and writes institutions.

import { randomUUID } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Institution } from '../../model/project.js';
import type { Connection } from '../db/connection.js';
import { rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';

export type InstitutionSettings = Pick<Institution, 'code' | 'name' | 'statusWorkflow' | 'properties'>;

/** The identifiers of a new institution or project. Each is generated if absent. */
export interface Identity {
  uuid?: string;
  uri?: string;
}

export async function listInstitutions(connection: Connection): Promise<Institution[]> {
  const rows = await rowsOf(connection, sql<Selectable<Tables['institution']>>`select * from institution order by id`);
  return rows.map(({ status_workflow, ...row }) => ({
    ...row,
    statusWorkflow: status_workflow === 1,
    properties: JSON.parse(row.properties),
  }));
}

export async function insertInstitution(
  { db }: Connection,
  { code, name, statusWorkflow, properties, uuid = randomUUID(), uri }: InstitutionSettings & Identity,
): Promise<number> {
  const values = {
    uuid,
    uri: uri ?? `urn:uuid:${uuid}`,
    code,
    name,
    status_workflow: Number(statusWorkflow),
    properties: JSON.stringify(properties),
  };
  return (await db.insertInto('institution').values(values).returning('id').executeTakeFirstOrThrow()).id;
}

export async function updateInstitution(
  { db }: Connection,
  { id, code, name, statusWorkflow, properties }: Institution,
): Promise<void> {
  await db
    .updateTable('institution')
    .set({ code, name, status_workflow: Number(statusWorkflow), properties: JSON.stringify(properties) })
    .where('id', '=', id)
    .execute();
}

export async function deleteInstitution({ db }: Connection, id: number): Promise<void> {
  await db.deleteFrom('institution').where('id', '=', id).execute();
}
