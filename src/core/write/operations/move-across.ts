// Takes a whole branch along when its head moves to another scheme.

import { groupBy, unique } from '../../../model/iterables.js';
import { formOf, IN_SCHEME, relationUnder, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import type { Resource } from '../../../model/resource.js';
import { linkKeysFrom, reachableLinks } from '../../../store/graph/links.js';
import { placesOf } from '../../../store/graph/schemes.js';
import type { Draft } from '../draft.js';
import { ensureLink, linksOn } from './links.js';

export interface SchemeChange {
  leaving: Resource[];
  entering: Resource[];
}

/** The members of the branch that have a parent outside it in a scheme that it leaves, and all below those. */
async function stayingToo(
  draft: Draft,
  branch: Resource[],
  relation: string,
  leaving: Set<number>,
): Promise<Set<number>> {
  const inside = new Set(branch.map(({ id }) => id));
  const upward = await linkKeysFrom(draft.tx, [...inside], [relation]);
  const outside = unique(upward.map(({ target }) => target)).filter((id) => !inside.has(id));
  const places = outside.length === 0 ? [] : await placesOf(draft.tx, outside);
  const staying = new Set(places.filter(({ scheme }) => leaving.has(scheme)).map(({ resource }) => resource));
  const children = groupBy(upward, ({ target }) => target);
  for (const parent of staying) for (const { source } of children.get(parent) ?? []) staying.add(source);
  return staying;
}

/** The head must have left its old parent. What also hangs elsewhere in the old scheme ends up in both. */
export async function moveBranchAcross(
  draft: Draft,
  head: Resource,
  { leaving, entering }: SchemeChange,
): Promise<void> {
  const relation = relationUnder(head.kind);
  const below = await reachableLinks(draft.tx, [head.id], { relation, inverted: true });
  const members = await draft.load(unique([head.id, ...below.map(({ source }) => source)]));
  const branch = members.filter(({ kind, status }) => kind === head.kind && status !== 'deleted');
  const staying = await stayingToo(draft, branch, relation, new Set(leaving.map(({ id }) => id)));
  const sides = [IN_SCHEME, TOP_CONCEPT_OF].map((each) => ({ relation: each, inverted: false }));
  for (const member of branch) {
    const stated = (await linksOn(draft, member, sides)).filter(({ other }) => leaving.includes(other));
    // One that states no scheme follows its parents by itself.
    if (stated.length === 0 && member !== head) continue;
    const stays = staying.has(member.id);
    if (!stays) await draft.removeLinks(stated);
    const schemes = stays && stated.length === 0 ? [...leaving, ...entering] : entering;
    for (const scheme of schemes) await ensureLink(draft, member, formOf(IN_SCHEME), scheme);
  }
}
