// Prepares changed settings for showing: those of a project, a user or an institution.

import type { EventView } from '../../core/access/administration.js';
import type { Transition } from '../../model/editing/change.js';
import { unique } from '../../model/iterables.js';
import { propertyTitle } from '../common/names.js';
import type { Shown, ShownDifference, ShownEvent } from '../common/shown.js';

const MAX_LINES = 50;

/** A value as lines of text. The lines of an object's members start with their names. */
function linesOf(value: unknown): string[] {
  if (value === null || value === undefined || value === '') return [];
  if (typeof value === 'boolean') return [value ? 'Yes' : 'No'];
  if (typeof value !== 'object') return [String(value)];
  if (Array.isArray(value)) return value.flatMap(linesOf);
  if ('value' in value) return linesOf(value.value);
  if ('uri' in value) return linesOf(value.uri);
  return Object.entries(value).flatMap(([name, member]) => linesOf(member).map((line) => `${name}: ${line}`));
}

function shownUnless(lines: string[], unchanged: string[]): Shown[] {
  const known = new Set(unchanged);
  const own = lines.filter((line) => !known.has(line));
  return own.slice(0, MAX_LINES).map((value) => ({ text: { value, direction: 'ltr' } }));
}

const TITLES = new Map([
  ['email', 'E-mail address'],
  ['icd', 'Used for ICD'],
  ['iriPrefix', 'IRI prefix'],
]);

export function settingDifferences(change: Transition<object>): ShownDifference[] {
  const before = new Map(Object.entries(change.before));
  const after = new Map(Object.entries(change.after));
  return unique([...before.keys(), ...after.keys()])
    .map((name) => {
      const old = linesOf(before.get(name));
      const now = linesOf(after.get(name));
      return {
        name: TITLES.get(name) ?? propertyTitle(name),
        removed: shownUnless(old, now),
        added: shownUnless(now, old),
      };
    })
    .filter(({ removed, added }) => removed.length + added.length > 0);
}

function summaryOf({ subject, name, action }: EventView): string {
  if (subject === 'definitions') return `Changed the ${name} definitions`;
  if (subject === 'project') return `Erased the project “${name}”`;
  return `${propertyTitle(action)} the ${subject} “${name}”`;
}

export function shownEvent(event: EventView): ShownEvent {
  const { id, at, author, institution } = event;
  const withheld = Object.fromEntries(event.withheld.map((name) => [name, 'Changed']));
  const differences = settingDifferences({ before: event.before, after: { ...event.after, ...withheld } });
  return { id, at, author, institution, summary: summaryOf(event), differences };
}
