import type { Actor } from '../../model/access.js';
import type { Kind, Resource } from '../../model/resource.js';
import { unrestricted } from '../../store/db/reader.js';
import { havingProperty } from '../../store/graph/find.js';
import { type End, type EndChoice, endsAround } from '../../store/graph/link-ends.js';
import type { SchemeMember } from '../../store/graph/members.js';
import { memberIds, membersById, membersByLocalId, resourceByLocalId, topMembers } from '../../store/graph/members.js';
import { findSchemes, type Scheme } from '../../store/graph/schemes.js';
import { bearersOfName, schemeWithCode, takenLocalIds } from '../../store/graph/taken-names.js';
import { languagesOf } from '../../store/search/term-index.js';
import type { Database } from '../database.js';
import type { ScopedDatabase } from './reader.js';
import { readerFor } from './reader.js';

// For the APIs that address everything within one scheme. Access is settled when the scheme is looked up.

export async function lookUpScheme(database: Database, actor: Actor, id: string): Promise<Scheme | undefined> {
  const reader = readerFor(database, actor);
  return (await findSchemes(reader, { code: id }))[0];
}

/** Also by a scheme that is deleted, or that the actor cannot see. */
export async function isSchemeIdTaken({ reader }: Database, id: string): Promise<boolean> {
  return (await schemeWithCode(unrestricted(reader), id)) !== undefined;
}

/** Ids of deleted members stay taken. */
export async function isLocalIdTaken({ reader }: ScopedDatabase, scheme: number, localId: string): Promise<boolean> {
  return (await takenLocalIds(reader, scheme, [localId])).length > 0;
}

export function memberResource(
  { reader }: ScopedDatabase,
  scheme: number,
  localId: string,
): Promise<Resource | undefined> {
  return resourceByLocalId(reader, scheme, localId);
}

export function membersWithLocalIds(
  { reader }: ScopedDatabase,
  scheme: number,
  localIds: string[],
): Promise<SchemeMember[]> {
  return membersByLocalId(reader, scheme, localIds);
}

/** In the order of the ids. */
export async function membersWithIds(
  { reader }: ScopedDatabase,
  scheme: number,
  ids: number[],
): Promise<SchemeMember[]> {
  const byId = new Map((await membersById(reader, scheme, ids)).map((member) => [member.id, member]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

export function topsOfScheme(
  { reader }: ScopedDatabase,
  scheme: number,
  kinds: readonly Kind[],
): Promise<SchemeMember[]> {
  return topMembers(reader, [scheme], kinds);
}

export function allMemberIds({ reader }: ScopedDatabase, scheme: number, kinds: readonly Kind[]): Promise<number[]> {
  return memberIds(reader, scheme, kinds);
}

export function endsOf({ reader }: ScopedDatabase, ids: number[], choice: EndChoice): Promise<End[]> {
  return endsAround(reader, ids, choice);
}

export function idsWithProperty({ reader }: ScopedDatabase, ids: number[], property: string): Promise<number[]> {
  return havingProperty(reader, ids, property);
}

export function urisWithDspName({ reader }: ScopedDatabase, project: number, name: string): Promise<string[]> {
  return bearersOfName(reader, project, name);
}

export async function languagesIn({ reader }: Pick<ScopedDatabase, 'reader'>, project: number): Promise<string[]> {
  return (await languagesOf(reader, project)).filter((tag) => tag !== '');
}
