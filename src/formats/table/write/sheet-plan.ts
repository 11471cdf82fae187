// Plans the columns of an exported table, and lays out each description as rows in them.

import { required } from '../../../model/errors.js';
import { cellText } from '../../../model/import/table-coverage.js';
import { groupBy, unique } from '../../../model/iterables.js';
import { propertyName, XSD_STRING } from '../../../model/rdf/namespaces.js';
import { isBlank } from '../../../model/rdf/uri.js';
import type { Description, Literal, Value } from '../../../model/rdf/values.js';
import { compareText } from '../../../model/text/compare.js';
import { isMarkupType, literalOfText, type Text, textOf } from '../../../model/wording/text.js';
import { headerFor, type Meaning } from '../columns/headers.js';
import { isPlainIri } from '../columns/iris.js';
import { isLinking, isListed, isTextual } from '../columns/property-kinds.js';

/** The properties that come first, in this order. */
const LEADING = [
  'rdf:type',
  'skos:notation',
  'skos:prefLabel',
  'skos:altLabel',
  'skos:hiddenLabel',
  'skos:broader',
  'skos:related',
  'skos:definition',
];
const SEPARATORS = ['|', '¦', '‖', '␞'];

interface PlannedColumn extends Meaning {
  property: string;
  isSeveral: boolean;
  /** The separators that none of its values holds. */
  free: string[];
}

/** One value as text, with the key and the meaning of its column. */
interface Piece {
  key: string;
  meaning: Meaning & { property: string };
  text: string;
}

function iriCell(iri: string): string {
  return isPlainIri(iri) ? iri : `<${iri}>`;
}

/** Untagged text is marked as a string, so that an import gives it no language. Notations never get one anyway. */
function datatypeOf(property: string, { lang, datatype }: Literal): string | undefined {
  if (lang) return undefined;
  return datatype ?? (property === 'skos:notation' ? undefined : XSD_STRING);
}

/** The language of markup goes into the header, if an import can put it back just as it was. */
function inColumn(literal: Literal): Text {
  if (!isMarkupType(literal.datatype)) return literal;
  const text = textOf(literal);
  const restored = literalOfText({ ...text, value: cellText(text.value) });
  return restored.value === literal.value ? text : literal;
}

/** A column has values of one property and one language or datatype, or links. Other values are left out. */
function pieceOf(property: string, value: Value): Piece[] {
  if ('uri' in value) {
    if (isBlank(value.uri) || isTextual(property)) return [];
    const name = property === 'rdf:type' ? propertyName(value.uri) : value.uri;
    return [{ key: `${property} <`, meaning: { property }, text: name === value.uri ? iriCell(name) : name }];
  }
  if (!('value' in value)) return [];
  const { value: content, lang } = inColumn(value);
  const text = cellText(content);
  if (text === '') return [];
  const datatype = datatypeOf(property, value);
  return [{ key: `${property} ${lang ?? ''} ${datatype ?? ''}`, meaning: { property, lang, datatype }, text }];
}

function rankOf({ property }: PlannedColumn): number {
  return LEADING.includes(property)
    ? LEADING.indexOf(property)
    : LEADING.length + Number(!property.startsWith('skos:'));
}

/** The columns that some descriptions need. It sees them all before it gives the first row. */
export class SheetPlan {
  private readonly columns: Map<string, PlannedColumn> = new Map();
  private order: [string, PlannedColumn][] = [];

  see(description: Description): void {
    for (const [key, pieces] of this.piecesOf(description)) {
      const { meaning } = required(pieces[0], 'value');
      const column = this.columns.get(key) ?? { ...meaning, isSeveral: false, free: SEPARATORS };
      column.isSeveral ||= pieces.length > 1;
      column.free = column.free.filter((separator) => !pieces.some(({ text }) => text.includes(separator)));
      this.columns.set(key, column);
    }
  }

  headers(): string[] {
    this.order = [...this.columns].sort(
      ([a, first], [b, second]) => rankOf(first) - rankOf(second) || compareText(a, b),
    );
    for (const [, column] of this.order) {
      // IRIs hold no bar, so links are split at it without being told.
      const isEvident =
        column.property === 'rdf:type' || (isLinking(column.property) && !column.datatype && !column.lang);
      if (!isEvident && (column.isSeveral || isListed(column.property)))
        column.separator = column.free[0] ?? `␞${SEPARATORS.join('')}␞`;
    }
    return ['URI', ...this.order.map(([, column]) => headerFor(column))];
  }

  /** One row, and more with the same URI where the values of a cell would be longer than `most`. */
  rowsOf(description: Description, most: number): string[][] {
    const pieces = this.piecesOf(description);
    const columns = this.order.map(([key, { separator = '|' }]) => {
      const cells: string[] = [];
      for (const text of unique(pieces.get(key)?.map((piece) => piece.text) ?? [])) {
        const longer = `${cells.at(-1)} ${separator} ${text}`;
        if (cells.length > 0 && longer.length <= most) cells[cells.length - 1] = longer;
        else cells.push(text);
      }
      return cells;
    });
    return Array.from({ length: Math.max(1, ...columns.map(({ length }) => length)) }, (_, line) => [
      iriCell(description.uri),
      ...columns.map((cells) => cells[line] ?? ''),
    ]);
  }

  private piecesOf({ properties }: Description): Map<string, Piece[]> {
    return groupBy(
      Object.entries(properties).flatMap(([property, values]) => values.flatMap((value) => pieceOf(property, value))),
      ({ key }) => key,
    );
  }
}
