// Compares the statements of one resource three ways: as the last edition had them, as they are now, and as a new file
// has them.

import type { OwnDelta } from '../editing/change.js';
import { withoutDelta } from '../editing/lifecycle.js';
import { linearizationOf } from '../icd/tables.js';
import { groupBy } from '../iterables.js';
import { LITERAL_FORM } from '../rdf/namespaces.js';
import type { Properties, Value } from '../rdf/values.js';
import { concat, isEmpty, subtract, valueKey, withoutEmpty, withValues } from '../rdf/values.js';
import { cellText } from './table-coverage.js';

export type StatementDelta = Pick<OwnDelta, 'added' | 'removed'>;

export interface Merge {
  /** The file's statements with the local work applied. */
  merged: Properties;
  /** The part of the local work that the file alone would take back. */
  atStake: StatementDelta;
  /** For each clash, what taking the file's side would change in `merged`. */
  clashes: StatementDelta[];
}

/** These have one value per language, so two different changes cannot both stand. */
const SINGLE_VALUED = new Set([
  'skos:prefLabel',
  'skos:definition',
  'skos:notation',
  LITERAL_FORM,
  'openskos:status',
  'owl:deprecated',
]);

/** A spreadsheet's cell has no datatype, graph or outer space, so these make no difference here. */
function looseKey(value: Value): string {
  return 'value' in value ? `${value.lang ?? ''} ${cellText(value.value).normalize()}` : valueKey(value);
}

function sharing(left: Properties, right: Properties, isShared: boolean): Properties {
  const entries = Object.entries(left).map(([name, values]): [string, Value[]] => {
    const keys = new Set(right[name]?.map(looseKey));
    return [name, values.filter((value) => keys.has(looseKey(value)) === isShared)];
  });
  return withoutEmpty(Object.fromEntries(entries));
}

export function lackedBy(properties: Properties, other: Properties): Properties {
  return sharing(properties, other, false);
}

export function alsoIn(properties: Properties, other: Properties): Properties {
  return sharing(properties, other, true);
}

function isAlike(a: Properties, b: Properties): boolean {
  return isEmpty(lackedBy(a, b)) && isEmpty(lackedBy(b, a));
}

/** Values compete only within a slot: a property in one language, or an entity's row for one linearization. */
function slotOf(value: Value): string {
  if ('properties' in value) return linearizationOf(value.properties) ?? '';
  return ('value' in value && value.lang) || '';
}

/** The statements of each slot in which there is local work. */
function slotsOf({ added, removed }: StatementDelta): { isSingle: boolean; of(properties: Properties): Properties }[] {
  return Object.entries(concat(added, removed)).flatMap(([name, values]) =>
    [...groupBy(values, slotOf)].map(([slot, [first]]) => ({
      isSingle: SINGLE_VALUED.has(name) || (slot !== '' && first !== undefined && 'properties' in first),
      of: (properties: Properties) =>
        withValues({}, name, properties[name]?.filter((value) => slotOf(value) === slot) ?? []),
    })),
  );
}

/** Among several values, additions and removals go together. Only two fates of the same value clash. */
function replacedByBoth(base: Properties, ours: Properties, theirs: Properties): boolean {
  const removedByBoth = lackedBy(lackedBy(base, ours), theirs);
  return !isEmpty(removedByBoth) && !isAlike(lackedBy(ours, base), lackedBy(theirs, base));
}

/**
 * `local` is how `current` differs from the last edition, and `wanted` what the file alone would make of it. `carried`
 * is the local work that is in `wanted` only because the file does not speak of it, and so is not the file's side.
 */
export function mergeStatements(
  current: Properties,
  wanted: Properties,
  local: StatementDelta,
  carried: Properties,
): Merge {
  const atStake = {
    added: alsoIn(lackedBy(current, wanted), local.added),
    removed: alsoIn(lackedBy(wanted, current), local.removed),
  };
  const base = withoutDelta(current, local);
  let merged = concat(subtract(wanted, atStake.removed), atStake.added);
  const clashes: StatementDelta[] = [];
  for (const { isSingle, of } of slotsOf(local)) {
    const ours = of(current);
    const theirs = isSingle ? lackedBy(of(wanted), carried) : of(wanted);
    const isAdopted = isSingle && !isEmpty(ours) && isEmpty(lackedBy(ours, theirs));
    if (isAdopted || isAlike(ours, of(wanted)) || isAlike(of(base), theirs)) continue;
    if (!isSingle && !replacedByBoth(of(base), ours, theirs)) continue;
    if (isSingle) merged = concat(subtract(merged, of(merged)), ours);
    const settling = deltaTo(of(merged), theirs);
    if (!isEmpty(settling.added) || !isEmpty(settling.removed)) clashes.push(settling);
  }
  return { merged, atStake, clashes };
}

export function deltaTo(from: Properties, to: Properties): StatementDelta {
  return { added: subtract(to, from), removed: subtract(from, to) };
}
