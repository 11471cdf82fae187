// Defines a family: the reads and writes of one kind of resource, from which its routes are made.

import { hash } from 'node:crypto';
import { invalid, stale } from '../../../model/errors.js';
import { isBlank } from '../../../model/rdf/uri.js';
import type { Description } from '../../../model/rdf/values.js';
import { expectedRevisions } from '../../shared/etags.js';
import type { Body } from '../body.js';
import { type Call, refreshed } from '../call.js';
import type { Listing, PageEntry } from '../query/paging.js';
import type { ParameterName } from '../query/parameters.js';

export interface FamilyEntry extends PageEntry {
  revision: number;
}

/** One kind of resource with its routes. A name is an id or a URI. Writes run in one transaction. */
export interface Family {
  singular: string;
  noun: string;
  types: readonly string[];
  listParameters: readonly ParameterName[];
  itemParameters: readonly ParameterName[];
  list(call: Call): Promise<Listing>;
  get(call: Call, name: string): Promise<FamilyEntry>;
  create(call: Call, body: Body): Promise<FamilyEntry[]>;
  /** Without a name, each subject of the body names itself. */
  replace(call: Call, body: Body, name?: string): Promise<FamilyEntry[]>;
  remove(call: Call, name: string): Promise<FamilyEntry>;
}

/** Few enough hexadecimal digits for the number to be exact, and to pass as a revision in `If-Match`. */
const REVISION_DIGITS = 12;

/** Institutions, sets, users and profiles keep no count of their changes, so a digest of their state stands in. */
export function revisionOf(state: unknown): number {
  return Number.parseInt(hash('sha1', JSON.stringify(state)).slice(0, REVISION_DIGITS), 16);
}

export function checkRevision(call: Call, { node, revision }: FamilyEntry): void {
  if (expectedRevisions(call.request)?.includes(revision) === false) throw stale(node.uri);
}

/** A PUT to one resource may describe only that resource, under its URI or as a blank node. */
export function checkAddressed({ subjects }: Body, uri: string): void {
  const other = subjects.find((subject, index) => index > 0 || (!isBlank(subject.uri) && subject.uri !== uri));
  if (other) throw invalid(`body: it describes ${other.uri}, but the route is about ${uri} alone`);
}

/** The writes of a family whose members are changed one by one. */
export interface SimpleWrites<T> {
  find(call: Call, name: string): Promise<T>;
  /** Keeps others from changing it until the transaction ends. */
  hold(call: Call, found: T): Promise<void>;
  itemOf(call: Call, found: T): FamilyEntry;
  add(call: Call, description: Description): Promise<FamilyEntry>;
  update(call: Call, found: T, description: Description): Promise<void>;
  erase(call: Call, found: T): Promise<void>;
}

export function simpleWrites<T>({
  find,
  hold,
  itemOf,
  add,
  update,
  erase,
}: SimpleWrites<T>): Pick<Family, 'create' | 'replace' | 'remove'> {
  const findHeld = async (call: Call, name: string): Promise<T> => {
    await hold(call, await find(call, name));
    return find(await refreshed(call), name);
  };
  return {
    async create(call, { subjects }): Promise<FamilyEntry[]> {
      const items: FamilyEntry[] = [];
      for (const subject of subjects) items.push(await add(await refreshed(call), subject));
      return items;
    },
    async replace(call, body, name): Promise<FamilyEntry[]> {
      const items: FamilyEntry[] = [];
      for (const subject of body.subjects) {
        const found = await findHeld(call, name ?? subject.uri);
        const item = itemOf(call, found);
        if (name !== undefined) checkAddressed(body, item.node.uri);
        checkRevision(call, item);
        await update(call, found, subject);
        const after = await refreshed(call);
        items.push(itemOf(after, await find(after, item.id)));
      }
      return items;
    },
    async remove(call, name): Promise<FamilyEntry> {
      const found = await findHeld(call, name);
      const item = itemOf(call, found);
      checkRevision(call, item);
      await erase(call, found);
      return item;
    },
  };
}
