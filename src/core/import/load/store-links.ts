// Stores a file's links, merging them with those that are there and giving them their order.

import { type LinkChange, sameLink, stateOf } from '../../../model/editing/change.js';
import { batches, groupBy } from '../../../model/iterables.js';
import { formsWith, isOrdered, type LinkState, statementsOfLink } from '../../../model/rdf/relations.js';
import type { Connection } from '../../../store/db/connection.js';
import { type Link, linksOnSide, saveLinks } from '../../../store/graph/links.js';
import { lastPosition } from '../../../store/graph/positions.js';
import { positionsAfter } from '../../write/derived/positions.js';
import type { FileLink, FileNode } from '../parse/file-links.js';
import { NO_ROW } from '../parse/file-links.js';
import { reorderedPositions } from '../replace/sibling-order.js';

const SOURCES_PER_QUERY = 5000;
const LINKS_PER_SAVE = 10_000;

export interface LinkPolicy {
  /** Whether the file only says that the link exists, so that a stored one keeps its forms. */
  keepsStoredForms(link: FileLink): boolean;
  /** Whether the file's order of these links to one target replaces the stored one. */
  setsOrder(siblings: FileLink[]): boolean;
  /** Is called for each link that makes a difference. */
  onChange(link: FileLink, change: Pick<LinkChange, 'before' | 'after'>): void;
}

function withFormsOf(stored: LinkState, link: FileLink): LinkState {
  return { ...stored, ...formsWith(statementsOfLink(link), stored) };
}

async function storedLinksBySource(tx: Connection, relation: string, links: FileLink[]): Promise<Map<number, Link[]>> {
  const sources = new Set(links.filter(({ source }) => source.wasStored).map(({ source }) => source.id));
  const stored: Link[][] = [];
  for (const batch of batches(sources, SOURCES_PER_QUERY))
    stored.push(await linksOnSide(tx, batch, { relation, inverted: false }));
  return groupBy(stored.flat(), ({ source }) => source);
}

async function positionsInFileOrder(
  tx: Connection,
  relation: string,
  target: FileNode,
  siblings: FileLink[],
): Promise<string[]> {
  const stored = await linksOnSide(tx, [target.id], { relation, inverted: true });
  const others = new Map(stored.map(({ source, position }) => [source, position]));
  const positions = siblings.map(({ source }) => others.get(source.id) ?? undefined);
  for (const { source } of siblings) others.delete(source.id);
  return reorderedPositions(positions, new Set(others.values()));
}

async function positionsAtEnd(tx: Connection, relation: string, target: FileNode, count: number): Promise<string[]> {
  const last = target.wasStored ? await lastPosition(tx, { relation, target: target.id }, 0) : null;
  return positionsAfter(last, count);
}

/**
 * New children follow those that their parent has already, in the order of the file, unless it sets the order of all.
 */
async function positionsOf(
  tx: Connection,
  relation: string,
  links: FileLink[],
  isNew: (link: FileLink) => boolean,
  setsOrder: LinkPolicy['setsOrder'],
): Promise<Map<FileLink, string | undefined>> {
  const positions = new Map<FileLink, string | undefined>();
  if (!isOrdered(relation)) return positions;
  for (const [target, all] of groupBy(links, (link): FileNode => link.target)) {
    const isReordered = target.wasStored && setsOrder(all);
    const siblings = (isReordered ? all : all.filter(isNew)).sort((a, b) => a.targetOrder - b.targetOrder);
    if (siblings.length === 0) continue;
    const keys = isReordered
      ? await positionsInFileOrder(tx, relation, target, siblings)
      : await positionsAtEnd(tx, relation, target, siblings.length);
    for (const [index, link] of siblings.entries()) positions.set(link, keys[index]);
  }
  return positions;
}

/** Returns a function that numbers a source's new links after its stored ones. Links must come grouped by source. */
function ordinalCounter(stored: Map<number, Link[]>): (source: number) => number {
  let current = NO_ROW;
  let next = 0;
  return (source) => {
    if (source !== current) {
      current = source;
      next = (stored.get(source)?.at(-1)?.ordinal ?? -1) + 1;
    }
    return next++;
  };
}

/** Adds one relation's links to those that are stored. */
export async function storeLinks(
  tx: Connection,
  relation: string,
  links: FileLink[],
  { keepsStoredForms, setsOrder, onChange }: LinkPolicy,
): Promise<void> {
  const stored = await storedLinksBySource(tx, relation, links);
  const byEnds = new Map([...stored.values()].flat().map((link) => [`${link.source} ${link.target}`, link]));
  const earlier = ({ source, target }: FileLink): Link | undefined =>
    source.wasStored ? byEnds.get(`${source.id} ${target.id}`) : undefined;
  const positions = await positionsOf(tx, relation, links, (link) => !earlier(link), setsOrder);
  const nextOrdinal = ordinalCounter(stored);
  const stateAfter = (link: FileLink, before: LinkState | null): LinkState => {
    const position = positions.get(link) ?? before?.position ?? null;
    if (!before) return { stated: link.stated, position, ordinal: nextOrdinal(link.source.id), graphs: link.graphs };
    return { ...(keepsStoredForms(link) ? before : withFormsOf(before, link)), position };
  };
  links.sort((a, b) => a.source.id - b.source.id || a.sourceOrder - b.sourceOrder);
  for (const batch of batches(links, LINKS_PER_SAVE)) {
    const rows: Link[] = [];
    for (const link of batch) {
      const known = earlier(link);
      const before = known ? stateOf(known) : null;
      const after = stateAfter(link, before);
      if (sameLink(before, after)) continue;
      const { stated, position, ordinal, graphs } = after;
      rows.push({ source: link.source.id, relation, target: link.target.id, stated, position, ordinal, graphs });
      onChange(link, { before, after });
    }
    await saveLinks(tx, rows);
  }
}
