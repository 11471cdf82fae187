// Works out what a draft has changed in the end, resource by resource.

import { type Action, type Delta, type LinkChange, sameLink } from '../../model/editing/change.js';
import { actionOf, changesOwnState, deltaBetween } from '../../model/editing/lifecycle.js';
import { appendTo } from '../../model/iterables.js';
import type { Resource } from '../../model/resource.js';
import { HOLDING_RELATIONS, isTextHolder } from '../../model/wording/stored-texts.js';
import { labelOwners } from '../../store/graph/links.js';
import type { SchemeShift } from './derived/scheme-placement.js';
import type { Draft, LinkEdit } from './draft.js';

/** The net effect of a draft on one resource. */
export interface Effect {
  before: Resource;
  now: Resource;
  action: Action;
  delta: Delta;
  /** Its own statements, its existence or the text of its linked labels or notes changed, not just its links. */
  isRewritten: boolean;
}

export interface NetEffect {
  effects: Effect[];
  links: LinkEdit[];
  shifts: SchemeShift[];
}

function changesByEnd(links: LinkEdit[]): Map<Resource, LinkChange[]> {
  const changes = new Map<Resource, LinkChange[]>();
  for (const { source, relation, target, before, after } of links) {
    for (const end of new Set([source, target]))
      appendTo(changes, end, { source: source.uri, relation, target: target.uri, before, after });
  }
  return changes;
}

/** The resources that gained or lost a linked label or note, or have one that was edited. The draft tracks them afterwards. */
async function relabelledIn(draft: Draft, links: LinkEdit[]): Promise<Set<Resource>> {
  const relinked = links.filter(({ relation }) => HOLDING_RELATIONS.includes(relation)).map(({ source }) => source);
  const editedLabels = [...draft.tracked.values()]
    .filter(
      ({ before, now }) => [before, now].some(isTextHolder) && changesOwnState('updated', deltaBetween(before, now)),
    )
    .map(({ now }) => now.id);
  const owners = editedLabels.length === 0 ? [] : await labelOwners(draft.tx, editedLabels, HOLDING_RELATIONS);
  return new Set([...relinked, ...(await draft.load(owners))]);
}

/** Steps that cancel out leave no trace, so a write that changes nothing has no effects. */
export async function netEffectOf(draft: Draft): Promise<NetEffect> {
  const links = [...draft.linkEdits.values()].filter(({ before, after }) => !sameLink(before, after));
  const linkChanges = changesByEnd(links);
  const relabelled = await relabelledIn(draft, links);
  const effects = [...draft.tracked.values()].flatMap((tracked): Effect[] => {
    const { before, now, tops, settings } = tracked;
    if (now.kind === 'external') return [];
    const action = actionOf(before, now);
    const delta = { ...deltaBetween(before, now), links: linkChanges.get(now) ?? [], tops, settings };
    const isRewritten = changesOwnState(action, delta) || relabelled.has(now);
    const isChanged = isRewritten || delta.links.length > 0 || tops.length > 0 || settings !== undefined;
    return isChanged ? [{ before, now, action, delta, isRewritten }] : [];
  });
  return { effects, links, shifts: draft.schemeShifts };
}
