import { type Actor, visibilityOf } from '../../model/access.js';
import type { Kind, Resource } from '../../model/resource.js';
import { type End, type EndChoice, endsAround } from '../../store/graph/link-ends.js';
import * as lookups from '../../store/graph/lookups.js';
import { takenLocalIds } from '../../store/graph/memberships.js';
import { findSchemes, type Scheme, schemeWithCode } from '../../store/graph/schemes.js';
import { languagesOf } from '../../store/search/term-index.js';
import type { Database } from '../database.js';

// For the APIs that address everything within one scheme. Access is settled when the scheme is looked up.

export async function lookUpScheme({ reader }: Database, actor: Actor, id: string): Promise<Scheme | undefined> {
  return (await findSchemes(reader, { code: id }, visibilityOf(actor)))[0];
}

/** Also by a scheme that is deleted, or that the actor cannot see. */
export async function isSchemeIdTaken({ reader }: Database, id: string): Promise<boolean> {
  return (await schemeWithCode(reader, id)) !== undefined;
}

/** Ids of deleted members stay taken. */
export async function isLocalIdTaken({ reader }: Database, scheme: number, localId: string): Promise<boolean> {
  return (await takenLocalIds(reader, scheme, [localId])).length > 0;
}

export function memberResource({ reader }: Database, scheme: number, localId: string): Promise<Resource | undefined> {
  return lookups.resourceByLocalId(reader, scheme, localId);
}

export function membersNamed({ reader }: Database, scheme: number, localIds: string[]): Promise<lookups.Member[]> {
  return lookups.membersByLocalId(reader, scheme, localIds);
}

/** In the order of the ids. */
export async function membersAt({ reader }: Database, scheme: number, ids: number[]): Promise<lookups.Member[]> {
  const byId = new Map((await lookups.membersById(reader, scheme, ids)).map((member) => [member.id, member]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

export function topMembers({ reader }: Database, scheme: number, kinds: readonly Kind[]): Promise<lookups.Member[]> {
  return lookups.topsOfSchemes(reader, [scheme], kinds);
}

export function allMemberIds({ reader }: Database, scheme: number, kinds: readonly Kind[]): Promise<number[]> {
  return lookups.memberIds(reader, scheme, kinds);
}

export function endsOf({ reader }: Database, ids: number[], choice: EndChoice): Promise<End[]> {
  return endsAround(reader, ids, choice);
}

export function thoseWith({ reader }: Database, ids: number[], property: string): Promise<number[]> {
  return lookups.havingProperty(reader, ids, property);
}

export function bearersOf({ reader }: Database, project: number, name: string): Promise<string[]> {
  return lookups.bearersOfName(reader, project, name);
}

export async function languagesIn({ reader }: Pick<Database, 'reader'>, project: number): Promise<string[]> {
  return (await languagesOf(reader, project)).filter((tag) => tag !== '');
}
