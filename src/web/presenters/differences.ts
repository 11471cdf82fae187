// Prepares the removed and added values of a change for showing, property by property.

import { shownText } from '../../core/read/summaries.js';
import type { Definitions } from '../../model/icd/definitions.js';
import { linkIn } from '../../model/icd/tables.js';
import { IN_LINEARIZATION } from '../../model/icd/vocabulary.js';
import { unique } from '../../model/iterables.js';
import { OWN } from '../../model/rdf/namespaces.js';
import { type Properties, subtract, type Value } from '../../model/rdf/values.js';
import type { Shown, ShownDifference } from '../common/shown.js';
import { type KnownResources, linkTo, nameOfProperty, shown } from './values.js';

const MAX_VALUES = 50;

/** Names for the linearizations and axes, which no project describes. */
export function icdNames({ linearizations, axes }: Definitions): KnownResources {
  const names = [...linearizations, ...axes.map(({ uri, tableLabel }) => ({ uri, label: tableLabel }))];
  return new Map(
    names.map(({ uri, label }) => [uri, { ...linkTo(uri, new Map()), label: label ? shownText(['', label]) : null }]),
  );
}

/** Which row of an ICD table a blank node is. */
function rowKey(value: Value): string | undefined {
  return 'properties' in value
    ? (linkIn(value.properties, IN_LINEARIZATION) ?? linkIn(value.properties, `${OWN}axis`))
    : undefined;
}

function cellsOf(values: Value[], key: string): Properties {
  const row = values.find((value) => rowKey(value) === key);
  const cells = Object.entries(row && 'properties' in row ? row.properties : {});
  return Object.fromEntries(
    cells
      .map(([name, own]): [string, Value[]] => [name, own.flatMap((value) => ('list' in value ? value.list : [value]))])
      .filter(
        ([, own]) =>
          !own.some((value) => ('uri' in value && value.uri === key) || ('value' in value && value.value === '')),
      ),
  );
}

function shownWithoutRows(values: Value[], known: KnownResources): Shown[] {
  return values
    .filter((value) => rowKey(value) === undefined)
    .slice(0, MAX_VALUES)
    .map((value) => shown(value, known));
}

/** A row of a table that was replaced is shown by the cells that differ. */
export function differencesOf(removed: Properties, added: Properties, known: KnownResources): ShownDifference[] {
  return unique([...Object.keys(removed), ...Object.keys(added)]).flatMap((property) => {
    const before = removed[property] ?? [];
    const after = added[property] ?? [];
    const rows = unique([...before, ...after].flatMap((value) => rowKey(value) ?? [])).flatMap((key) => {
      const old = cellsOf(before, key);
      const now = cellsOf(after, key);
      const row = known.get(key)?.label?.value ?? key;
      return differencesOf(subtract(old, now), subtract(now, old), known).map((cell) => ({
        ...cell,
        name: `${row}: ${cell.name.toLowerCase()}`,
      }));
    });
    const own = { removed: shownWithoutRows(before, known), added: shownWithoutRows(after, known) };
    const name = nameOfProperty(property.replace(/^\^/, ''), known) + (property.startsWith('^') ? ' of' : '');
    return own.removed.length + own.added.length > 0 ? [{ name, ...own }, ...rows] : rows;
  });
}
