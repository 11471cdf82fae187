// Checks a change against the editing rules. It may leave faults that were there before, but it may add none.

import { descriptionFaults, type Fault, fault, refusal, statusFaults } from '../../model/editing/rules.js';
import { groupBy } from '../../model/iterables.js';
import { REPLACED_BY, XL_RELATIONS } from '../../model/rdf/relations.js';
import { literalsOf } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { toLinkedLabels } from '../../model/search/terms.js';
import { statusOf } from '../../model/status.js';
import { type LabelLink, labelLinks, linksOnSide } from '../../store/graph/links.js';
import { placesOf } from '../../store/graph/schemes.js';
import { notationSharers } from '../../store/search/term-lookups.js';
import type { SchemeShift } from './derived/scheme-placement.js';
import { type Draft, linkKeyOf } from './draft.js';
import { faultsOfLinks } from './link-rules.js';
import type { Effect, NetEffect } from './net-effect.js';

interface Faults {
  before: Fault[];
  after: Fault[];
}

function exists({ kind, tombstone }: Resource): boolean {
  return kind !== 'external' && !tombstone;
}

/** The SKOS-XL labels as they were before the change, from those that are stored now. */
function earlierLabels(draft: Draft, { links }: NetEffect, stored: LabelLink[]): LabelLink[] {
  const edits = links.filter(({ relation }) => XL_RELATIONS.includes(relation));
  const added = new Set(
    edits
      .filter(({ before }) => !before)
      .map(({ source, relation, target }) => `${source.id} ${relation} ${target.id}`),
  );
  const kept = stored.filter(({ source, relation, target }) => !added.has(`${source} ${relation} ${target}`));
  const removed = edits.filter(({ after }) => !after).map((edit) => ({ ...linkKeyOf(edit), properties: {} }));
  return [...kept, ...removed].map((link) => ({
    ...link,
    properties: draft.tracked.get(link.target)?.before.properties ?? link.properties,
  }));
}

async function faultsInDescriptions(draft: Draft, net: NetEffect): Promise<Faults> {
  const effects = net.effects.filter(({ isRewritten }) => isRewritten);
  const ids = effects.map(({ now }) => now.id);
  const stored = ids.length === 0 ? [] : await labelLinks(draft.tx, ids);
  const faultsOf = (resources: Resource[], labels: LabelLink[]): Fault[] => {
    const byOwner = groupBy(labels, ({ source }) => source);
    return resources
      .filter(exists)
      .flatMap((resource) =>
        descriptionFaults({ ...resource, linked: toLinkedLabels(byOwner.get(resource.id) ?? []) }),
      );
  };
  return {
    before: faultsOf(
      effects.map(({ before }) => before),
      earlierLabels(draft, net, stored),
    ),
    after: faultsOf(
      effects.map(({ now }) => now),
      stored,
    ),
  };
}

function notationsOf(resource: Resource): string[] {
  return exists(resource) ? literalsOf(resource.properties, 'skos:notation').map(({ value }) => value.trim()) : [];
}

async function repeatedNotations(
  draft: Draft,
  { id, uri }: Resource,
  notations: string[],
  schemes: number[],
): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const notation of notations) {
    const [sharer] = await notationSharers(draft.tx, id, notation, schemes);
    if (!sharer) continue;
    const message = `"${notation}" is the notation of ${sharer} already`;
    faults.push(fault('repeated-notation', uri, 'skos:notation', message, notation));
  }
  return faults;
}

function schemesBefore(current: number[], shifts: SchemeShift[]): number[] {
  const schemes = new Set(current);
  for (const { scheme, joined } of shifts.toReversed()) {
    if (joined) schemes.delete(scheme);
    else schemes.add(scheme);
  }
  return [...schemes];
}

/** A notation is unique within a scheme, so both a new notation and a new scheme can cause a clash. */
async function faultsInNotations(draft: Draft, { before, now }: Effect, shifts: SchemeShift[]): Promise<Faults> {
  const earlier = notationsOf(before);
  const current = notationsOf(now);
  const mayDiffer = earlier.join('\n') !== current.join('\n') || (shifts.length > 0 && current.length > 0);
  if (now.kind !== 'concept' || !mayDiffer) return { before: [], after: [] };
  const schemes = (await placesOf(draft.tx, [now.id])).map(({ scheme }) => scheme);
  return {
    before: await repeatedNotations(draft, now, earlier, schemesBefore(schemes, shifts)),
    after: await repeatedNotations(draft, now, current, schemes),
  };
}

async function faultsInStatus(draft: Draft, { before, now, action }: Effect): Promise<Fault[]> {
  const from = action === 'created' ? undefined : statusOf(before.properties);
  const to = statusOf(now.properties);
  if (from === to || from === 'deleted') return [];
  const hasSuccessor =
    to === 'redirected' &&
    (await linksOnSide(draft.tx, [now.id], { relation: REPLACED_BY, inverted: false })).length > 0;
  return statusFaults(now.uri, from, to, {
    workflow: draft.locked.project.statusWorkflow && now.kind === 'concept',
    hasSuccessor,
  });
}

/**
 * Refuses the faults that the change adds, and notes in the draft those that it mends. The change must be stored
 * already. An undo may go back to a status that the workflow would not allow.
 */
export async function checkRules(draft: Draft, net: NetEffect, { isUndo }: { isUndo: boolean }): Promise<void> {
  const all = [await faultsInDescriptions(draft, net)];
  const shifts = groupBy(draft.schemeShifts, ({ resource }) => resource);
  for (const effect of net.effects) {
    all.push(await faultsInNotations(draft, effect, shifts.get(effect.now.id) ?? []));
    if (effect.isRewritten && !isUndo) all.push({ before: [], after: await faultsInStatus(draft, effect) });
  }
  const before = new Set(all.flatMap((faults) => faults.before.map(({ key }) => key)));
  const after = all.flatMap((faults) => faults.after);
  const inLinks = await faultsOfLinks(
    draft.tx,
    net.links.filter((link) => !link.before),
  );
  const added = [
    ...after.filter(({ key }) => !before.has(key) && !draft.toleratedFaults.has(key)),
    ...inLinks.filter(({ keys }) => !keys.some((key) => draft.toleratedFaults.has(key))).map((each) => each.fault),
  ];
  if (added.length > 0) throw refusal(added);
  for (const { key } of after) before.delete(key);
  for (const key of before) draft.mendedFaults.add(key);
}
