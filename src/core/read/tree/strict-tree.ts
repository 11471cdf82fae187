// Reads a scheme as a tree in which each concept shows under one parent only. The scheme's own id stands for the root.

import { appendTo, batches, groupBy, unique } from '../../../model/iterables.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { singleParents } from '../../../model/tree/single-parents.js';
import type { Reader } from '../../../store/db/reader.js';
import { linkKeysFrom, reachableLinks } from '../../../store/graph/links.js';
import { topMemberships } from '../../../store/graph/members.js';
import { BELOW, FORMER, membershipsOf, placeables, TOP } from '../../../store/graph/memberships.js';
import { childLinksOf } from '../../../store/graph/tree.js';
import { letOthersIn } from '../../pause.js';
import type { ScopedDatabase } from '../reader.js';

const PARENTS_AT_ONCE = 500;

/** The one parent under which each of these concepts, and each of their ancestors, shows. */
async function chosenParents(reader: Reader, scheme: number, ids: number[]): Promise<Map<number, number | null>> {
  if (ids.length === 0) return new Map();
  const links = await reachableLinks(reader, ids, { relation: BROADER, inverted: false });
  const rows = await membershipsOf(reader, unique([...ids, ...links.map(({ target }) => target)]));
  const states = new Map(
    rows
      .filter((row) => row.scheme === scheme && row.kind === 'concept' && row.state !== FORMER)
      .map((row) => [row.resource, row.state]),
  );
  const upward = groupBy(
    links.filter(({ target }) => states.has(target)),
    ({ source }) => source,
  );
  const concepts = await placeables(reader, [...states.keys()]);
  return singleParents(
    concepts.map(({ id, uri }) => ({
      id,
      uri,
      isTop: states.get(id) === TOP,
      parents: upward.get(id)?.map(({ target }) => target) ?? [],
    })),
  );
}

export async function shownParent({ reader }: ScopedDatabase, scheme: number, id: number): Promise<number> {
  return (await chosenParents(reader, scheme, [id])).get(id) ?? scheme;
}

export interface Children {
  /** All in the stored order, which the index of a move counts. */
  stored: number[];
  /** Those that show under this parent. */
  shown: number[];
}

async function childrenOfAll(reader: Reader, scheme: number, parents: number[]): Promise<Map<number, Children>> {
  if (parents[0] === scheme) {
    const tops = (await topMemberships(reader, scheme, 'concept')).map(({ resource }) => resource);
    return new Map([[scheme, { stored: tops, shown: tops }]]);
  }
  const rows = await childLinksOf(reader, scheme, parents);
  const chosen = await chosenParents(
    reader,
    scheme,
    unique(rows.filter((row) => row.state === BELOW && row.parentCount > 1).map(({ id }) => id)),
  );
  return new Map(
    [...groupBy(rows, ({ parent }) => parent)].map(([parent, own]) => {
      const shown = own.filter(
        (row) => row.state === BELOW && (row.parentCount === 1 || chosen.get(row.id) === parent),
      );
      return [parent, { stored: own.map(({ id }) => id), shown: shown.map(({ id }) => id) }];
    }),
  );
}

export async function childrenIn({ reader }: ScopedDatabase, scheme: number, parent: number): Promise<Children> {
  return (await childrenOfAll(reader, scheme, [parent])).get(parent) ?? { stored: [], shown: [] };
}

/** The place of a concept among those that show beside it. Under an only parent, its ancestors need not be read. */
export async function shownPosition(database: ScopedDatabase, scheme: number, id: number): Promise<number> {
  const positionUnder = async (parent: number): Promise<number> =>
    (await childrenIn(database, scheme, parent)).shown.indexOf(id);
  const [first, ...others] = await linkKeysFrom(database.reader, [id], [BROADER]);
  const position = first && others.length === 0 ? await positionUnder(first.target) : -1;
  return position >= 0 ? position : positionUnder(await shownParent(database, scheme, id));
}

/** The shown children of the root and of all below it, as they were at one moment. */
export function strictTree(database: ScopedDatabase, scheme: number, root: number): Promise<Map<number, number[]>> {
  return database.snapshot(async (reader) => {
    const tree = new Map<number, number[]>();
    let level = [root];
    while (level.length > 0) {
      const next: number[] = [];
      for (const parents of batches(level, PARENTS_AT_ONCE)) {
        for (const [parent, { shown }] of await childrenOfAll(reader, scheme, parents)) {
          for (const child of shown) {
            appendTo(tree, parent, child);
            next.push(child);
          }
        }
        await letOthersIn();
      }
      level = next;
    }
    return tree;
  });
}
