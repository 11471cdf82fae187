// Applies a table's row to a resource that the project has already.

import { required } from '../../../model/errors.js';
import { type Coverage, cellText } from '../../../model/import/table-coverage.js';
import { groupBy, unique } from '../../../model/iterables.js';
import { MEMBER_LIST } from '../../../model/rdf/relations.js';
import type { Literal } from '../../../model/rdf/values.js';
import { filtered, literalsOf, type Properties, pushValue, type Value, valueKey } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { pairTexts } from '../../../model/wording/pairing.js';
import type { LinkRevision, TextChange } from '../../../model/wording/revise.js';
import { reviseTexts } from '../../../model/wording/revise.js';
import type { PlacedText, StoredText } from '../../../model/wording/stored-texts.js';
import {
  isName,
  isTextProperty,
  LABEL_PROPERTIES,
  placedText,
  statedBy,
  storedTexts,
} from '../../../model/wording/stored-texts.js';
import { statedLiteral } from '../../../model/wording/text.js';
import type { Connection } from '../../../store/db/connection.js';
import type { LabelLink } from '../../../store/graph/links.js';
import { labelOwners } from '../../../store/graph/links.js';
import { resourcesById } from '../../../store/graph/resources.js';

/**
 * The statements that stand in the table's columns, without those that the reader added, such as a type and a scheme.
 */
export function inColumns(properties: Properties, coverage: Coverage): Properties {
  return filtered(properties, (name, value) => name === MEMBER_LIST || coverage.hasValue(name, value));
}

interface Revised {
  properties: Properties;
  /** What becomes of the SKOS-XL labels that the row changes or no longer has. */
  labels: LinkRevision<LabelLink>[];
}

type RowText = PlacedText & { literal?: Literal };

/** Texts that look the same in a cell have the same key. */
function cellKey({ assumed }: Coverage, { property, lang, value }: PlacedText): string {
  return `${property} ${lang ?? assumed.get(property) ?? ''} ${cellText(value).normalize()}`;
}

/** A cell shows only the text of a note that is a blank node, so it can reword that note but not remove it. */
function removal(text: StoredText<LabelLink>): TextChange<LabelLink>[] {
  return statedBy(text, ({ node }) => !node || isName(text.property)).map((removable) => ({ text: removable }));
}

/** What the row does to the stored labels and notes, and which of its own are new. */
function textChanges(
  stored: StoredText<LabelLink>[],
  row: Properties,
  coverage: Coverage,
  removesMissing: boolean,
): { changes: TextChange<LabelLink>[]; added: RowText[] } {
  const inColumn = stored.map((text) => ({ ...text, lang: text.lang ?? coverage.assumed.get(text.property) }));
  const present = groupBy(inColumn, (text) => cellKey(coverage, text));
  const wanted = Object.keys(row)
    .filter(isTextProperty)
    .flatMap((name) => literalsOf(row, name).map((literal) => ({ ...placedText(name, literal), literal })))
    .flatMap((text): RowText[] => present.get(cellKey(coverage, text)) ?? [text]);
  const isOpen = ({ property, statements }: StoredText): boolean =>
    removesMissing && coverage.hasValue(property, statements[0].literal);
  const { pairs, dropped, added } = pairTexts(inColumn.filter(isOpen), wanted);
  const repeated = new Set(wanted.map((text) => cellKey(coverage, text)));
  const changes = dropped.filter((text) => !repeated.has(cellKey(coverage, text))).flatMap(removal);
  for (const [text, { property, literal }] of pairs)
    if (literal) changes.push({ text, to: { property, literal: statedLiteral(literal, text.statements[0].literal) } });
  return { changes, added };
}

/**
 * A value that the row repeats stays as it is stored, with its datatype, graph, spaces or SKOS-XL label. A label or
 * note that it corrects is changed in place.
 */
function revisedByRow(
  stored: Properties,
  labels: LabelLink[],
  row: Properties,
  coverage: Coverage,
  { removesMissing, shared }: { removesMissing: boolean; shared: Set<number> },
): Revised {
  const isText = (name: string, value: Value): boolean => isTextProperty(name) && 'value' in value;
  const keyOf = (name: string, value: Value): string =>
    'value' in value ? cellKey(coverage, { ...value, property: name }) : `${name} ${valueKey(value)}`;
  const keysOf = (properties: Properties): Set<string> =>
    new Set(Object.entries(properties).flatMap(([name, values]) => values.map((value) => keyOf(name, value))));
  const given = keysOf(row);
  const present = keysOf(stored);
  const texts = unique([...LABEL_PROPERTIES, ...Object.keys(stored).filter(isTextProperty)]).flatMap((name) =>
    storedTexts(stored, labels, name),
  );
  const { changes, added } = textChanges(texts, row, coverage, removesMissing);
  const revision = reviseTexts(stored, changes, ({ target }) => shared.has(target));
  // A cell that names no type says nothing about it.
  const isLost = (name: string, value: Value): boolean =>
    removesMissing &&
    !isText(name, value) &&
    coverage.hasValue(name, value) &&
    !given.has(keyOf(name, value)) &&
    (name !== 'rdf:type' || name in row);
  const properties = filtered(revision.properties, (name, value) => !isLost(name, value));
  for (const { property, literal } of added) if (literal) pushValue(properties, property, literal);
  for (const [name, values] of Object.entries(row))
    for (const value of values)
      if (!isText(name, value) && !present.has(keyOf(name, value))) pushValue(properties, name, value);
  return { properties, labels: revision.links };
}

export interface AppliedRow {
  properties: Properties;
  /** The links to SKOS-XL labels that go. */
  lostLabels: LabelLink[];
  /** The links that take their place, where a label has become another kind of label. */
  movedLabels: Properties;
}

/** Rewords the SKOS-XL labels that the row corrects, and returns what is left to do to the row's own resource. */
export async function applyRow(
  { tx, reword }: { tx: Connection; reword(label: Resource, properties: Properties): Promise<void> },
  stored: { properties: Properties; labels: LabelLink[] },
  row: Properties,
  coverage: Coverage,
  { removesMissing }: { removesMissing: boolean },
): Promise<AppliedRow> {
  const shared = new Set<number>();
  const revise = (): Revised =>
    revisedByRow(stored.properties, stored.labels, row, coverage, { removesMissing, shared });
  let revised = revise();
  // Few rows change a label and fewer labels are shared, so only then are their owners looked up.
  for (const { link } of revised.labels) if ((await labelOwners(tx, [link.target])).length > 1) shared.add(link.target);
  if (shared.size > 0) revised = revise();
  const applied: AppliedRow = { properties: revised.properties, lostLabels: [], movedLabels: {} };
  for (const { link, relation, properties } of revised.labels) {
    const label = required((await resourcesById(tx, [link.target]))[0], 'label');
    if (properties) await reword(label, properties);
    if (relation === link.relation) continue;
    applied.lostLabels.push(link);
    if (relation) pushValue(applied.movedLabels, relation, { uri: label.uri });
  }
  return applied;
}
