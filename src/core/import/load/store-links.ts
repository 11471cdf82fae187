import { type LinkChange, sameLink } from '../../../model/editing/change.js';
import { batches, groupBy } from '../../../model/iterables.js';
import { alsoStated, formsOf, graphsOf, isOrdered, type LinkState } from '../../../model/rdf/relations.js';
import type { Connection } from '../../../store/db/connection.js';
import { type Link, linksOnSide, saveLinks } from '../../../store/graph/links.js';
import { lastPosition } from '../../../store/graph/positions.js';
import { positionsAfter } from '../../write/derived/positions.js';
import { stateOf } from '../../write/draft.js';
import type { FileLink, FileNode } from '../parse/file-links.js';
import { reorderedPositions } from '../replace/sibling-order.js';

export interface LinkPolicy {
  /** Whether the file only says that the link exists, so that a stored one keeps its forms. */
  isFormless(link: FileLink): boolean;
  /** Whether the file's order of these links to one target replaces the stored one. */
  setsOrder(siblings: FileLink[]): boolean;
  /** Hears of each link that makes a difference. */
  onChange(link: FileLink, change: Pick<LinkChange, 'before' | 'after'>): void;
}

function united(stored: LinkState, link: FileLink): LinkState {
  let state = stored;
  for (const { bit } of formsOf(link.relation)) {
    for (const graph of graphsOf(link, bit)) state = { ...state, ...alsoStated(state, bit, graph) };
  }
  return state;
}

async function storedFrom(tx: Connection, relation: string, links: FileLink[]): Promise<Map<number, Link[]>> {
  const sources = new Set(links.filter(({ source }) => source.wasStored).map(({ source }) => source.id));
  const stored: Link[][] = [];
  for (const batch of batches(sources, 5000)) stored.push(await linksOnSide(tx, batch, { relation, inverted: false }));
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

/** New children follow those that their parent has already, in the order of the file, unless it sets the order of all. */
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
    const isSet = target.wasStored && setsOrder(all);
    const siblings = (isSet ? all : all.filter(isNew)).sort((a, b) => a.targetOrder - b.targetOrder);
    if (siblings.length === 0) continue;
    const keys = isSet
      ? await positionsInFileOrder(tx, relation, target, siblings)
      : positionsAfter(
          target.wasStored ? await lastPosition(tx, { relation, target: target.id }, 0) : null,
          siblings.length,
        );
    for (const [index, link] of siblings.entries()) positions.set(link, keys[index]);
  }
  return positions;
}

/** Adds one relation's links to those that are stored. */
export async function storeLinks(
  tx: Connection,
  relation: string,
  links: FileLink[],
  { isFormless, setsOrder, onChange }: LinkPolicy,
): Promise<void> {
  const stored = await storedFrom(tx, relation, links);
  const byEnds = new Map([...stored.values()].flat().map((link) => [`${link.source} ${link.target}`, link]));
  const earlier = ({ source, target }: FileLink): Link | undefined =>
    source.wasStored ? byEnds.get(`${source.id} ${target.id}`) : undefined;
  const positions = await positionsOf(tx, relation, links, (link) => !earlier(link), setsOrder);
  let [source, ordinal] = [0, 0];
  for (const batch of batches(
    links.sort((a, b) => a.source.id - b.source.id || a.sourceOrder - b.sourceOrder),
    10_000,
  )) {
    const rows: Link[] = [];
    for (const link of batch) {
      if (link.source.id !== source) {
        source = link.source.id;
        ordinal = (stored.get(source)?.at(-1)?.ordinal ?? -1) + 1;
      }
      const known = earlier(link);
      const before = known ? stateOf(known) : null;
      const after = before
        ? { ...(isFormless(link) ? before : united(before, link)), position: positions.get(link) ?? before.position }
        : { stated: link.stated, position: positions.get(link) ?? null, ordinal: ordinal++, graphs: link.graphs };
      if (sameLink(before, after)) continue;
      rows.push({
        source,
        relation,
        target: link.target.id,
        stated: after.stated,
        position: after.position,
        ordinal: after.ordinal,
        graphs: after.graphs,
      });
      onChange(link, { before, after });
    }
    await saveLinks(tx, rows);
  }
}
