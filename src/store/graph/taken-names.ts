// Tells which URIs, uuids, ids, names and numbers are taken, whether or not the reader may see what has them.

import type { RawBuilder } from 'kysely';
import { sql } from 'kysely';
import { BROADER } from '../../model/rdf/relations.js';
import type { Kind } from '../../model/resource.js';
import type { Connection } from '../db/connection.js';
import type { UnrestrictedReader } from '../db/reader.js';
import { among, rowsOf } from '../db/sql.js';
import { BELOW, TOP } from './memberships.js';

const SAMPLE_SIZE = sql.lit(20);

export async function takenUuids(reader: UnrestrictedReader, uuids: string[]): Promise<Set<string>> {
  if (uuids.length === 0) return new Set();
  const rows = await rowsOf(
    reader,
    sql<{ uuid: string }>`select uuid from resource where uuid is not null and ${among(reader, 'uuid', uuids)}`,
  );
  return new Set(rows.map(({ uuid }) => uuid));
}

/** The id of the scheme with this code. Deleted schemes keep their code. */
export async function schemeWithCode({ db }: UnrestrictedReader, code: string): Promise<number | undefined> {
  return (await db.selectFrom('scheme').select('resource').where('code', '=', code).executeTakeFirst())?.resource;
}

export async function takenLocalIds(connection: Connection, scheme: number, ids: string[]): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      local_id: string;
    }>`select local_id from membership where scheme = ${scheme} and ${among(connection, 'local_id', ids)}`,
  );
  return rows.map((row) => row.local_id);
}

/** The live resources of the project that have this DSP name. */
export async function urisWithNodeName(connection: Connection, project: number, name: string): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{
      uri: string;
    }>`select uri from resource where +project = ${project} and name = ${name} and status <> 'deleted'`,
  );
  return rows.map(({ uri }) => uri);
}

/**
 * That the column holds a positive whole number. It must match the indexes `resource_number` and `membership_number`.
 */
function isNumber(column: string): RawBuilder<boolean> {
  return sql.raw<boolean>(`ltrim(${column}, '0123456789') = '' and ${column} >= '1'`);
}

async function highest(connection: Connection, column: string, rows: RawBuilder<unknown>): Promise<bigint> {
  const name = sql.raw(column);
  const [row] = await rowsOf(
    connection,
    sql<{
      number: string;
    }>`select ${name} as number from ${rows} and ${isNumber(column)} order by length(${name}) desc, ${name} desc limit 1`,
  );
  return BigInt(row?.number ?? 0);
}

/** Deleted resources count, so a number is never given twice. */
export function highestNotation(connection: Connection, project: number): Promise<bigint> {
  return highest(connection, 'notation', sql`resource where project = ${project}`);
}

export function highestLocalId(connection: Connection, scheme: number): Promise<bigint> {
  return highest(connection, 'local_id', sql`membership where scheme = ${scheme}`);
}

/** The URIs of a few members, from the top of the tree and from below, at a cost that does not grow with the scheme. */
export async function sampleOfScheme(connection: Connection, scheme: number, kind: Kind): Promise<string[]> {
  const uris: string[] = [];
  for (const state of [TOP, BELOW]) {
    const rows = await rowsOf(
      connection,
      sql<{ uri: string }>`select r.uri from (
        select resource from membership where scheme = ${scheme} and kind = ${kind} and state = ${state}
        order by position, resource limit ${SAMPLE_SIZE}) m
      cross join resource r where r.id = m.resource order by r.id`,
    );
    uris.push(...rows.map(({ uri }) => uri));
  }
  return uris;
}

export async function sampleOfChildren(connection: Connection, parent: number): Promise<string[]> {
  const rows = await rowsOf(
    connection,
    sql<{ uri: string }>`select r.uri from (
      select source from link where target = ${parent} and relation = ${BROADER}
      order by position, source limit ${SAMPLE_SIZE}) l
    cross join resource r where r.id = l.source and r.kind = 'concept' order by r.id`,
  );
  return rows.map(({ uri }) => uri);
}
