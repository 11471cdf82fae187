// Checks a change against the editing rules. It may leave faults that were there before, but it may add none.

import { exists } from '../../model/editing/lifecycle.js';
import { NetDifference } from '../../model/editing/net-difference.js';
import { type Fault, fault, refusal, statusFaults } from '../../model/editing/rules.js';
import { groupBy } from '../../model/iterables.js';
import { REPLACED_BY } from '../../model/rdf/relations.js';
import { literalsOf } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { statusOf } from '../../model/status.js';
import type { Connection } from '../../store/db/connection.js';
import { placesOf } from '../../store/graph/schemes.js';
import { notationSharers } from '../../store/search/term-lookups.js';
import type { SchemeShift } from './derived/scheme-placement.js';
import { faultsInDescriptions } from './description-rules.js';
import type { Draft } from './draft.js';
import { faultsOfLinks } from './link-rules.js';
import type { Effect, NetEffect } from './net-effect.js';

interface Faults {
  before: Fault[];
  after: Fault[];
}

async function faultsOfEdited({ locked }: Draft, { effects }: NetEffect): Promise<Faults> {
  const difference = new NetDifference();
  for (const { now, action, delta } of effects) difference.add({ resource: now.id, action, delta });
  const edited = effects
    .filter(({ isRewritten, delta }) => isRewritten || delta.links.some(({ relation }) => relation === REPLACED_BY))
    .map(({ now }) => now);
  const after = await faultsInDescriptions(locked, edited);
  // The earlier faults matter only to excuse present ones, and to be kept in a tombstone.
  const needsEarlier = after.length > 0 || edited.some(({ tombstone }) => tombstone);
  return {
    before: needsEarlier ? await faultsInDescriptions(locked, edited, () => Promise.resolve(difference)) : [],
    after,
  };
}

export function notationsOf(resource: Resource): string[] {
  return exists(resource) ? literalsOf(resource.properties, 'skos:notation').map(({ value }) => value.trim()) : [];
}

/** Each fault comes with the URI of the concept that has the notation too. */
export async function repeatedNotations(
  tx: Connection,
  { id, uri }: Resource,
  notations: string[],
  schemes: number[],
): Promise<(Fault & { sharer: string })[]> {
  const faults: (Fault & { sharer: string })[] = [];
  for (const notation of notations) {
    const [sharer] = await notationSharers(tx, id, notation, schemes);
    if (!sharer) continue;
    const message = `"${notation}" is the notation of ${sharer} already`;
    faults.push({ ...fault('repeated-notation', uri, 'skos:notation', message, notation), sharer });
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
    before: await repeatedNotations(draft.tx, now, earlier, schemesBefore(schemes, shifts)),
    after: await repeatedNotations(draft.tx, now, current, schemes),
  };
}

function faultsInStatus({ locked }: Draft, { before, now, action }: Effect): Fault[] {
  const from = action === 'created' ? undefined : statusOf(before.properties);
  const to = statusOf(now.properties);
  if (from === to || from === 'deleted') return [];
  return statusFaults(now.uri, from, to, { workflow: locked.project.statusWorkflow && now.kind === 'concept' });
}

/**
 * Refuses the faults that the change adds, and notes in the draft those that it mends. The change must be stored
 * already.
 */
export async function checkRules(draft: Draft, net: NetEffect): Promise<void> {
  const all = [await faultsOfEdited(draft, net)];
  const shifts = groupBy(net.shifts, ({ resource }) => resource);
  for (const effect of net.effects) {
    all.push(await faultsInNotations(draft, effect, shifts.get(effect.now.id) ?? []));
    if (effect.isRewritten) all.push({ before: [], after: faultsInStatus(draft, effect) });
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
