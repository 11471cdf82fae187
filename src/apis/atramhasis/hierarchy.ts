// Reads a scheme's hierarchy as Atramhasis sees it, with collections and subordinate arrays as part of the tree.

import { letOthersIn } from '../../core/pause.js';
import type { End } from '../../core/read/described.js';
import { loadResources } from '../../core/read/described.js';
import type { SchemeMember } from '../../core/read/filtered-lists.js';
import { allMemberIds, topsOfScheme } from '../../core/read/scheme-members.js';
import { endsInScheme } from '../../core/read/tree/levels.js';
import { TermariumError } from '../../model/errors.js';
import { batches, groupBy, unique } from '../../model/iterables.js';
import { BROADER, MEMBER_OF, type Side, SUPERORDINATE } from '../../model/rdf/relations.js';
import type { Outline } from '../../model/resource.js';
import { sortKey } from '../../model/text/collation.js';
import { compareText } from '../../model/text/compare.js';
import { pickLabel } from '../../model/text/language.js';
import type { Visit } from '../shared/streams.js';
import { BATCH_SIZE, inBatches, jsonForest, walk } from '../shared/streams.js';
import type { View } from './context.js';
import { infers, refOf } from './item.js';

/** A concept with several parents shows under each, so a tree can be far larger than its scheme. */
const MAX_TREE_NODES = 1_000_000;

const DOWNWARD: Side[] = [BROADER, MEMBER_OF, SUPERORDINATE].map((relation) => ({ relation, inverted: true }));

const AFTER_ALL_KEYS = '\uffff';

export type ItemOutline = Outline & { localId: string | null };

async function endsIn({ database, scheme }: View, ids: number[], sides: Side[]): Promise<End[]> {
  const ends: End[][] = [];
  for await (const batch of inBatches(ids, (some) => endsInScheme(database, scheme.id, some, sides))) ends.push(batch);
  return ends.flat();
}

/** Picks the subordinate arrays whose members count as narrower concepts of the concept above the array. */
async function inferringArrays(view: View, arrays: number[]): Promise<Set<number>> {
  const inferring = new Set<number>();
  for await (const resources of inBatches(arrays, (ids) => loadResources(view.database, ids)))
    for (const { id } of resources.filter(infers)) inferring.add(id);
  return inferring;
}

/** All that is below these, at any depth. Arrays that do not infer are left out. */
async function below(view: View, starts: number[], sides: Side[]): Promise<Map<number, ItemOutline>> {
  const found = new Map<number, ItemOutline>();
  for (let level = starts; level.length > 0; ) {
    const ends = await endsIn(view, level, sides);
    const arrayIds = ends.filter(({ relation }) => relation === SUPERORDINATE).map(({ id }) => id);
    const arrays = await inferringArrays(view, arrayIds);
    const fresh = ends.filter(({ id, relation }) => !found.has(id) && (relation !== SUPERORDINATE || arrays.has(id)));
    for (const end of fresh) found.set(end.id, end);
    level = unique(fresh.map(({ id }) => id));
  }
  return found;
}

/** The concepts that an item stands for. */
export async function expansionOf(view: View, item: ItemOutline): Promise<ItemOutline[]> {
  const all = new Map([[item.id, item], ...(await below(view, [item.id], DOWNWARD))]);
  return [...all.values()].filter(({ kind }) => kind === 'concept');
}

/** Each concept in an inferring array, at any depth, with the concept that the array hangs under. */
export async function inferredParents(view: View): Promise<[child: ItemOutline, parent: ItemOutline][]> {
  const collections = await allMemberIds(view.database, view.scheme.id, ['collection']);
  const superordinates = await endsIn(view, collections, [{ relation: SUPERORDINATE, inverted: false }]);
  const arrayIds = superordinates.map(({ owner }) => owner);
  const arrays = await inferringArrays(view, arrayIds);
  if (arrays.size === 0) return [];
  const memberships = await endsIn(view, collections, [{ relation: MEMBER_OF, inverted: true }]);
  const members = groupBy(memberships, ({ owner }) => owner);
  return superordinates
    .filter(({ owner }) => arrays.has(owner))
    .flatMap((parent) => {
      const inside = new Map(members.get(parent.owner)?.map((end) => [end.id, end]));
      // The loop also visits what it adds, and so reaches the members of nested collections.
      for (const id of inside.keys()) for (const end of members.get(id) ?? []) inside.set(end.id, end);
      return [...inside.values()]
        .filter(({ kind }) => kind === 'concept')
        .map((child): [ItemOutline, ItemOutline] => [child, parent]);
    });
}

export async function topConceptsOf(view: View): Promise<SchemeMember[]> {
  const inferred = new Set((await inferredParents(view)).map(([child]) => child.id));
  return (await topsOfScheme(view.database, view.scheme.id, ['concept'])).filter(({ id }) => !inferred.has(id));
}

/** In the order of the language; concepts without a label come last. */
export function byLabel<T extends Pick<Outline, 'labels'>>(
  { preference }: View,
  items: T[],
  labelOf = (item: T) => pickLabel(item.labels, preference),
): T[] {
  const keyed = items.map((item) => {
    const label = labelOf(item);
    return { item, key: label ? sortKey(label[1], label[0]) : AFTER_ALL_KEYS };
  });
  return keyed.sort((a, b) => compareText(a.key, b.key)).map(({ item }) => item);
}

/** The top of the displayed tree leaves out what shows inside a collection or as an array under a concept. */
export async function displayTopOf(view: View): Promise<SchemeMember[]> {
  const tops = await topsOfScheme(view.database, view.scheme.id, ['concept', 'collection']);
  const upward = [MEMBER_OF, SUPERORDINATE].map((relation) => ({ relation, inverted: false }));
  const topIds = tops.map(({ id }) => id);
  const nested = new Set((await endsIn(view, topIds, upward)).map(({ owner }) => owner));
  const outermost = tops.filter(({ id }) => !nested.has(id));
  const sorted = byLabel(view, outermost);
  return [...sorted.filter(({ kind }) => kind === 'concept'), ...sorted.filter(({ kind }) => kind !== 'concept')];
}

interface TreeNode {
  item: ItemOutline;
  parent: TreeNode | undefined;
  path: string;
}

function isOnPath(id: number, node: TreeNode): boolean {
  for (let step: TreeNode | undefined = node; step; step = step.parent) if (step.item.id === id) return true;
  return false;
}

/** Gives the children of every item of the scheme, sorted by label. */
async function childrenByParent(view: View): Promise<Map<number, End[]>> {
  const ids = await allMemberIds(view.database, view.scheme.id, ['concept', 'collection']);
  const children = groupBy(await endsIn(view, ids, DOWNWARD), ({ owner }) => owner);
  for (const batch of batches([...children], BATCH_SIZE)) {
    for (const [id, ends] of batch) children.set(id, byLabel(view, ends));
    await letOthersIn();
  }
  return children;
}

/** Counts the nodes before the answer starts, since a stream cannot turn into an error. */
async function checkTreeSize(visits: Iterable<Visit<TreeNode>>): Promise<void> {
  let size = 0;
  for await (const count of inBatches(visits, async ({ length }) => length)) {
    size += count;
    if (size > MAX_TREE_NODES)
      throw new TermariumError(
        'too-large',
        `The tree has over ${MAX_TREE_NODES} nodes; use displaytop and displaychildren`,
      );
  }
}

export async function treeOf(view: View): Promise<AsyncIterable<string>> {
  const children = await childrenByParent(view);
  const nodeOf = (item: ItemOutline, parent?: TreeNode): TreeNode => ({
    item,
    parent,
    path: `${parent ? `${parent.path}|` : ''}${encodeURIComponent(item.localId ?? '')}`,
  });
  const roots = (await displayTopOf(view)).map((item) => nodeOf(item));
  const next = (node: TreeNode): TreeNode[] =>
    children
      .get(node.item.id)
      ?.filter(({ id }) => !isOnPath(id, node))
      .map((item) => nodeOf(item, node)) ?? [];
  await checkTreeSize(walk(roots, next));
  return jsonForest(walk(roots, next), 'children', async (batch) =>
    batch.map(({ node: { item, path }, isLeaf }) => {
      const { id, type, label } = refOf(view, item, item.localId);
      return { id: path, concept_id: id, type, label, ...(isLeaf && { children: [] }) };
    }),
  );
}
