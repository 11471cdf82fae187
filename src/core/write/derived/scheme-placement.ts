// Keeps the stored scheme memberships and tops in step with the links, by applying the placement rules of the model to
// the part of the hierarchy that changed.

import { groupBy, unique } from '../../../model/iterables.js';
import { relationUnder, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import { NO_SCHEMES, type PlacementNode, place } from '../../../model/tree/placement.js';
import type { Connection } from '../../../store/db/connection.js';
import { reachableLinks } from '../../../store/graph/links.js';
import { BELOW, FORMER, type Membership, type Placeable, TOP } from '../../../store/graph/memberships.js';
import { type Ancestry, storedAncestry } from './ancestry.js';
import { type MembershipChange, storeMemberships } from './memberships.js';

export type ItemKind = 'concept' | 'collection';

/** Gives the scheme for resources that nothing else places. */
export type FallbackScheme = () => Promise<number>;

/** How many resources a bulk write places at a time, which bounds the memory that this takes. */
export const PLACEMENT_BATCH_SIZE = 60_000;

/** Stands for the fallback scheme until it is clear that one is needed. */
const UNDECIDED = 0;

interface ItemToPlace extends PlacementNode {
  row: Placeable;
  isLive: boolean;
  /** Its rows before this change, former ones included. */
  storedRows: readonly Membership[];
  /** Where the data lists it among top concepts. */
  listedAt: string | null;
}

/** A resource entering or leaving a scheme. */
export interface SchemeShift {
  resource: number;
  scheme: number;
  joined: boolean;
}

export interface PlacementResult {
  shifts: SchemeShift[];
  /** The sorted URIs of each cycle in the hierarchy. */
  cycles: string[][];
}

/** A part of the hierarchy whose placement is computed, but not stored yet. */
interface Region {
  items: ItemToPlace[];
  liveSchemes: Set<number>;
  cycles: PlacementNode[][];
}

function currentSchemes({ storedRows }: ItemToPlace): number[] {
  return storedRows.filter(({ state }) => state !== FORMER).map(({ scheme }) => scheme);
}

/**
 * The scheme that a resource is in when nothing says which. Its homes are numbered and the first that exists counts, so
 * it returns to a scheme that is restored.
 */
function homeOf({ storedRows }: ItemToPlace, liveSchemes: Set<number>): number | undefined {
  if (storedRows.length === 0) return undefined;
  const homes = storedRows.filter(({ home, scheme }) => home > 0 && liveSchemes.has(scheme));
  return homes.sort((a, b) => a.home - b.home)[0]?.scheme;
}

function hasShifted(item: ItemToPlace): boolean {
  const current = currentSchemes(item);
  return current.length !== item.schemes.length || current.some((scheme) => !item.schemes.includes(scheme));
}

const NO_ROWS: readonly Membership[] = [];

/** The resources of this kind by id, each with its live parents. */
function itemsOf({ resources, upward, memberships }: Ancestry, kind: ItemKind): Map<number, ItemToPlace> {
  const storedRows = groupBy(memberships, ({ resource }) => resource);
  const items = new Map<number, ItemToPlace>();
  for (const row of resources) {
    if (row.kind !== kind) continue;
    items.set(row.id, {
      uri: row.uri,
      parents: [],
      stated: NO_SCHEMES,
      statedTop: NO_SCHEMES,
      home: UNDECIDED,
      schemes: NO_SCHEMES,
      topIn: NO_SCHEMES,
      row,
      isLive: row.status !== 'deleted',
      storedRows: storedRows.get(row.id) ?? NO_ROWS,
      listedAt: null,
    });
  }
  for (const { source, target } of upward) {
    const child = items.get(source);
    const parent = items.get(target);
    if (child && parent?.isLive) child.parents = [...child.parents, parent];
  }
  return items;
}

function addStatedSchemes(items: Map<number, ItemToPlace>, stated: Ancestry['stated'], liveSchemes: Set<number>): void {
  for (const link of stated) {
    const item = items.get(link.source);
    if (!item || !liveSchemes.has(link.target)) continue;
    if (!item.stated.includes(link.target)) item.stated = item.stated.concat(link.target);
    if (link.relation !== TOP_CONCEPT_OF) continue;
    item.statedTop = item.statedTop.concat(link.target);
    item.listedAt ??= link.position;
  }
}

function computePlacement(ancestry: Ancestry, kind: ItemKind): Region {
  const items = itemsOf(ancestry, kind);
  const liveSchemes = new Set(
    ancestry.schemes.filter((row) => row.kind === 'scheme' && row.status !== 'deleted').map(({ id }) => id),
  );
  addStatedSchemes(items, ancestry.stated, liveSchemes);
  for (const item of items.values()) {
    item.home =
      homeOf(item, liveSchemes) ??
      currentSchemes(item)[0] ??
      item.storedRows.find(({ scheme }) => liveSchemes.has(scheme))?.scheme ??
      UNDECIDED;
  }
  const list = [...items.values()];
  return { items: list, liveSchemes, cycles: place(list.filter(({ isLive }) => isLive)) };
}

function stateIn(scheme: number, { topIn, schemes }: ItemToPlace): number {
  if (topIn.includes(scheme)) return TOP;
  return schemes.includes(scheme) ? BELOW : FORMER;
}

/** The rows that differ from the stored ones. A resource that arrives deleted is a former member of its schemes. */
function changedRows(item: ItemToPlace, liveSchemes: Set<number>): MembershipChange[] {
  const schemes = item.storedRows.length === 0 && !item.isLive ? item.stated : item.schemes;
  const newHome = homeOf(item, liveSchemes) === undefined ? Math.min(...schemes) : undefined;
  return unique([...schemes, ...item.storedRows.map(({ scheme }) => scheme)]).flatMap((scheme) => {
    const before = item.storedRows.find((row) => row.scheme === scheme);
    const state = stateIn(scheme, item);
    const home = scheme === newHome ? 1 + Math.max(0, ...item.storedRows.map((row) => row.home)) : (before?.home ?? 0);
    if (before?.state === state && before.home === home) return [];
    return [{ resource: item.row, scheme, state, home, before, listedAt: item.listedAt }];
  });
}

/**
 * Brings scheme membership and top concepts up to date after these resources or their links changed.
 * It reads their ancestors, and their descendants only when a resource changes schemes.
 */
export async function placeItems(
  tx: Connection,
  ids: number[],
  kind: ItemKind,
  fallback: FallbackScheme,
): Promise<PlacementResult> {
  if (ids.length === 0) return { shifts: [], cycles: [] };
  const relation = relationUnder(kind);
  const region = computePlacement(await storedAncestry(tx, ids, relation), kind);
  const shifted = region.items.filter(hasShifted).map(({ row }) => row.id);
  const below = shifted.length === 0 ? [] : await reachableLinks(tx, shifted, { relation, inverted: true });
  if (below.length === 0) return storePlacement(tx, region, kind, fallback);
  const withDescendants = unique([...ids, ...below.map(({ source }) => source)]);
  return placeWithin(tx, await storedAncestry(tx, withDescendants, relation), kind, fallback);
}

/** Places the resources of the ancestry and no others, for a caller that sees to their descendants. */
export function placeWithin(
  tx: Connection,
  ancestry: Ancestry,
  kind: ItemKind,
  fallback: FallbackScheme,
): Promise<PlacementResult> {
  return storePlacement(tx, computePlacement(ancestry, kind), kind, fallback);
}

async function storePlacement(
  tx: Connection,
  region: Region,
  kind: ItemKind,
  fallback: FallbackScheme,
): Promise<PlacementResult> {
  const needsFallback = region.items.some(({ schemes }) => schemes.includes(UNDECIDED));
  if (needsFallback) {
    const home = await fallback();
    for (const item of region.items) {
      if (item.home === UNDECIDED) item.home = home;
      item.schemes = NO_SCHEMES;
    }
    place(region.items.filter(({ isLive }) => isLive));
  }
  const rows = region.items.flatMap((item) => changedRows(item, region.liveSchemes));
  await storeMemberships(tx, kind, rows);
  return {
    shifts: rows
      .filter(({ before, state }) => ((before?.state ?? FORMER) === FORMER) !== (state === FORMER))
      .map(({ resource, scheme, state }) => ({ resource: resource.id, scheme, joined: state !== FORMER })),
    cycles: region.cycles.map((cycle) => cycle.map(({ uri }) => uri).sort()),
  };
}
