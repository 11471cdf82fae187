// The reads of the APIs that address everything within one scheme. Access is checked once, when the scheme is looked
// up.

import type { Actor } from '../../model/access.js';
import { groupBy } from '../../model/iterables.js';
import type { Kind, Resource } from '../../model/resource.js';
import { unrestricted } from '../../store/db/reader.js';
import { havingTrait } from '../../store/graph/find.js';
import { type End, type EndChoice, endsAround } from '../../store/graph/link-ends.js';
import type { SchemeMember } from '../../store/graph/members.js';
import { memberIds, membersById, membersByLocalId, resourceByLocalId, topMembers } from '../../store/graph/members.js';
import { findSchemes, type Scheme, type SchemePlace, skosPlacesOf } from '../../store/graph/schemes.js';
import { schemeWithCode, takenLocalIds, urisWithNodeName } from '../../store/graph/taken-names.js';
import { languagesOf } from '../../store/search/term-lookups.js';
import type { Database } from '../database.js';
import type { ScopedDatabase } from './reader.js';
import { readerFor } from './reader.js';

export async function lookUpScheme(database: Database, actor: Actor, id: string): Promise<Scheme | undefined> {
  const [scheme] = await findSchemes(readerFor(database, actor), { code: id });
  return scheme;
}

/** A deleted scheme keeps its id, and so does one that the actor cannot see. */
export async function isSchemeIdTaken({ reader }: Database, id: string): Promise<boolean> {
  return (await schemeWithCode(unrestricted(reader), id)) !== undefined;
}

/** Ids of deleted members stay taken. */
export async function isLocalIdTaken({ reader }: ScopedDatabase, scheme: number, localId: string): Promise<boolean> {
  return (await takenLocalIds(reader, scheme, [localId])).length > 0;
}

/** The whole resource of the scheme's member that has this local id. */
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

/** Those of the resources that are members of the scheme, in the order of the ids. */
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

/** The schemes of each resource, with `top` set only for a top concept in the sense of SKOS. */
export async function skosPlacesByResource(
  { reader }: ScopedDatabase,
  ids: number[],
): Promise<Map<number, SchemePlace[]>> {
  return groupBy(await skosPlacesOf(reader, ids), ({ resource }) => resource);
}

export function allMemberIds({ reader }: ScopedDatabase, scheme: number, kinds: readonly Kind[]): Promise<number[]> {
  return memberIds(reader, scheme, kinds);
}

/** The other ends of the links of these resources. */
export function endsOf({ reader }: ScopedDatabase, ids: number[], choice: EndChoice): Promise<End[]> {
  return endsAround(reader, ids, choice);
}

/** Those of the resources that have a label to be sorted by. */
export function idsWithSortLabel({ reader }: ScopedDatabase, ids: number[]): Promise<number[]> {
  return havingTrait(reader, ids, 'sortLabel');
}

/** The URIs of the live resources of the project that have this name in the DSP API. */
export function urisWithDspName({ reader }: ScopedDatabase, project: number, name: string): Promise<string[]> {
  return urisWithNodeName(reader, project, name);
}

/** The language tags of the project's texts. */
export async function languagesIn({ reader }: Pick<ScopedDatabase, 'reader'>, project: number): Promise<string[]> {
  return (await languagesOf(reader, project)).filter((tag) => tag !== '');
}
