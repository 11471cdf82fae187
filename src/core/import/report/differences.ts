// Puts statements that come or go into the form in which a report shows them.

import type { ChangedResource, Difference, ShownValue } from '../../../model/import/report.js';
import { groupBy, unique } from '../../../model/iterables.js';
import { propertyName } from '../../../model/rdf/namespaces.js';
import type { Properties, Value } from '../../../model/rdf/values.js';
import type { Outline } from '../../../model/resource.js';
import type { Preference } from '../../../model/text/language.js';
import { pickLabel } from '../../../model/text/language.js';
import { resourcesByUri } from '../../../store/graph/resources.js';
import type { LockedProject } from '../../write/project-lock.js';

export const MAX_LISTED = 100;

const MAX_PROPERTIES = 30;

export const MAX_VALUES = 20;

const MAX_TEXT_LENGTH = 300;

/** One statement that comes or goes. */
export interface StatementChange {
  property: string;
  value: Value;
  isAdded: boolean;
  isMove: boolean;
}

export function statementChanges(properties: Properties, { isAdded }: { isAdded: boolean }): StatementChange[] {
  return Object.entries(properties).flatMap(([property, values]) =>
    values.map((value) => ({ property, value, isAdded, isMove: false })),
  );
}

function clipped(text: string): string {
  return (text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text).toWellFormed();
}

function textOf(value: Value): string {
  if ('value' in value) return value.value;
  if ('uri' in value) return propertyName(value.uri);
  return ('list' in value ? value.list : Object.values(value.properties).flat()).map(textOf).join(', ');
}

function shown(value: Value): ShownValue {
  const text = clipped(textOf(value));
  if ('uri' in value) return { text, uri: value.uri };
  return 'value' in value && value.lang ? { text, lang: value.lang } : { text };
}

export function differencesOf(changes: StatementChange[]): Difference[] {
  const valuesOf = (some: StatementChange[]): ShownValue[] =>
    some.slice(0, MAX_VALUES).map(({ value }) => shown(value));
  return [...groupBy(changes, ({ property }) => property)].slice(0, MAX_PROPERTIES).map(([property, group]) => ({
    property,
    removed: valuesOf(group.filter(({ isAdded }) => !isAdded)),
    added: valuesOf(group.filter(({ isAdded }) => isAdded)),
  }));
}

export function labelOf(outline: Outline | undefined, preference: Preference): string | null {
  const text = pickLabel(outline?.labels ?? [], preference)?.[1];
  return text === undefined ? null : clipped(text);
}

/** Shows values that are resources of the project by their labels. */
export async function labelValues(
  { tx, project }: LockedProject,
  items: ChangedResource[],
  preference: Preference,
): Promise<void> {
  const values = items.flatMap(({ differences }) =>
    differences.flatMap(({ added, removed }) => [...added, ...removed]),
  );
  const others = await resourcesByUri(tx, project.id, unique(values.flatMap(({ uri }) => uri ?? [])));
  const labels = new Map(others.map((other) => [other.uri, labelOf(other, preference)]));
  for (const value of values) value.text = labels.get(value.uri ?? '') ?? value.text;
}
