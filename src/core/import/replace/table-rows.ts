// Applies a table's row to a resource that the project has already.

import { type Coverage, cellText } from '../../../model/import/table-coverage.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { MEMBER_LIST, plainProperty } from '../../../model/rdf/relations.js';
import { literalsOf, type Properties, pushValue, type Value, valueKey } from '../../../model/rdf/values.js';
import type { LabelLink } from '../../../store/graph/links.js';

function filtered(properties: Properties, test: (name: string, value: Value) => boolean): Properties {
  const result: Properties = {};
  for (const [name, values] of Object.entries(properties))
    for (const value of values) if (test(name, value)) pushValue(result, name, value);
  return result;
}

/**
 * The statements that stand in the table's columns, without those that the reader added, such as a type and a scheme.
 */
export function inColumns(properties: Properties, coverage: Coverage): Properties {
  return filtered(properties, (name, value) => name === MEMBER_LIST || coverage.hasValue(name, value));
}

interface Revised {
  properties: Properties;
  /** The SKOS-XL labels that the row no longer has. */
  lostLabels: LabelLink[];
}

/** A value that the row repeats stays as it is stored, with its datatype, graph, spaces or SKOS-XL label. */
export function revisedByRow(
  stored: Properties,
  labels: LabelLink[],
  row: Properties,
  coverage: Coverage,
  { removesMissing }: { removesMissing: boolean },
): Revised {
  // Values that look the same in a cell have the same key.
  const cellKey = (name: string, value: Value): string =>
    'value' in value
      ? `${name} ${value.lang ?? coverage.assumed.get(name) ?? ''} ${cellText(value.value).normalize()}`
      : `${name} ${valueKey(value)}`;
  const keysOf = (properties: Properties): Set<string> =>
    new Set(Object.entries(properties).flatMap(([name, values]) => values.map((value) => cellKey(name, value))));
  const given = keysOf(row);
  const present = keysOf(stored);
  const isLost = (name: string, value: Value): boolean =>
    removesMissing && coverage.hasValue(name, value) && !given.has(cellKey(name, value));
  const lostLabels: LabelLink[] = [];
  for (const label of labels) {
    const name = plainProperty(label.relation);
    const forms = literalsOf(label.properties, LITERAL_FORM);
    for (const form of forms) present.add(cellKey(name, form));
    if (forms.length > 0 && forms.every((form) => isLost(name, form))) lostLabels.push(label);
  }
  // A cell that names no type says nothing about it.
  const properties = filtered(stored, (name, value) => !isLost(name, value) || (name === 'rdf:type' && !(name in row)));
  for (const [name, values] of Object.entries(row))
    for (const value of values) if (!present.has(cellKey(name, value))) pushValue(properties, name, value);
  return { properties, lostLabels };
}
