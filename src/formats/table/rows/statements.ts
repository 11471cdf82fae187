// Turns the cells of a table's rows into statements about their concepts.

import { isStructural } from '../../../model/editing/rules.js';
import { Coverage, cellText } from '../../../model/import/table-coverage.js';
import { XSD, XSD_STRING } from '../../../model/rdf/namespaces.js';
import { BROADER, formOf, MEMBER_LIST } from '../../../model/rdf/relations.js';
import { escapeForbidden, hasScheme } from '../../../model/rdf/uri.js';
import {
  booleanLiteral,
  type Literal,
  literalsOf,
  type Properties,
  pushValue,
  type Value,
} from '../../../model/rdf/values.js';
import { isMarkupType, literalOfText, textOf } from '../../../model/wording/text.js';
import { placeOf } from '../../faults.js';
import type { Sink } from '../../rdf/intake.js';
import { booleanIn, typeIn } from '../columns/cell-words.js';
import { iriIn } from '../columns/iris.js';
import { languageIn } from '../columns/languages.js';
import { isLinking, isListed, isTextual, isWorded } from '../columns/property-kinds.js';
import type { Column, Table } from '../columns/table.js';
import { isLabel } from '../columns/table.js';
import { isFormulaError, withoutTextMark } from '../files/formula-guard.js';
import { cellOf, faultAt, type Row, textAt } from '../files/grid.js';
import type { Identities } from './identities.js';
import type { RowNode } from './tree.js';

/** What people and databases write for "no parent". */
const NOTHING = /^(0|-1|[-–—]+|none|null|nil|nan?|n\/a|root|top|\\N)$/i;

const QUOTED_LENGTH = 100;
const MAX_LISTED_CONCEPTS = 5;

function pieces(text: string, separator: string | RegExp): string[] {
  return text
    .split(separator)
    .map(cellText)
    .filter((piece) => piece !== '');
}

/** The texts of a cell that holds no links. */
function textsOf(text: string, { property = '', separator }: Column): string[] {
  if (separator) return pieces(text, separator);
  return isListed(property) || property === 'rdf:type' ? pieces(text, /[|;\n]/) : [text];
}

/** Collects the descriptions, and in `coverage` the properties and languages that the table has columns for. */
export class Statements {
  readonly coverage: Coverage = new Coverage();
  readonly descriptions: Map<string, Properties> = new Map();
  private readonly firstRows: Map<string, Row> = new Map();
  private readonly table: Table;
  private readonly identities: Identities;
  private readonly sink: Sink;
  private readonly languageColumn: Column | undefined;

  constructor(table: Table, identities: Identities, sink: Sink) {
    this.table = table;
    this.identities = identities;
    this.sink = sink;
    this.languageColumn = table.columns.find(({ role }) => role === 'language');
    for (const column of table.columns) this.cover(column, this.coverage);
  }

  /** Notes what the column may change in an update. An id only names its row, so it changes nothing. */
  cover({ property, role, lang, datatype, defaultLanguage }: Column, coverage: Coverage): void {
    if (property === undefined || role === 'id') return;
    // An earlier edition may have been read without a language.
    if (defaultLanguage) coverage.addTexts(property, '');
    if (defaultLanguage === 'assumed' && lang) coverage.assumed.set(property, lang);
    if (!isLinking(property) || datatype || lang) coverage.addTexts(property, lang ?? '');
    if (isLinking(property) || (!lang && !datatype && !isTextual(property))) coverage.addLinks(property);
  }

  add({ uri, parts, parent }: RowNode): void {
    const properties = this.descriptions.get(uri) ?? {};
    this.descriptions.set(uri, properties);
    for (const { row, columns } of parts) {
      if (!this.firstRows.has(uri)) this.firstRows.set(uri, row);
      for (const column of columns) this.addCell(uri, properties, row, column);
    }
    if (parent) pushValue(properties, BROADER, { uri: parent.uri });
  }

  private addCell(uri: string, properties: Properties, row: Row, column: Column): void {
    const { property, index } = column;
    if (property === undefined) return;
    for (const value of this.valuesIn(row, column, textAt(row, index))) {
      if (isLabel(column) && 'value' in value && !column.separator) this.checkLabel(uri, value, row, index);
      pushValue(properties, property, value);
    }
  }

  /** The members of a list come as single values, and may span rows. */
  finished(properties: Properties): Properties {
    const list = properties[MEMBER_LIST];
    return list ? { ...properties, [MEMBER_LIST]: [{ list }] } : properties;
  }

  valuesIn(row: Row, column: Column, cell: string): Value[] {
    const text = withoutTextMark(cell);
    const { property = '', role, lang, datatype } = column;
    const { grid, preamble } = this.table;
    if (text === '') return [];
    if (isFormulaError(cell))
      throw faultAt(
        grid,
        row,
        column.index,
        `the cell holds the error ${text}; mend its formula, or ignore the column`,
      );
    if (isLinking(property) && !datatype && !lang) return this.linksIn(row, column, text);
    const mayLink = !lang && !datatype && !isTextual(property);
    const readIri = property === 'rdf:type' ? typeIn : iriIn;
    return textsOf(text, column).flatMap((piece): Value[] => {
      if (role === 'id') return iriIn(piece, preamble.prefixes) === undefined ? [{ value: piece }] : [];
      const uri = mayLink ? readIri(piece, preamble.prefixes) : undefined;
      return [uri === undefined ? this.literal(piece, row, column) : { uri }];
    });
  }

  private literal(value: string, row: Row, { property = '', lang, datatype, defaultLanguage }: Column): Literal {
    const isFlag = datatype === `${XSD}boolean` || (property === 'owl:deprecated' && !datatype);
    const flag = isFlag ? booleanIn(value) : undefined;
    if (flag !== undefined) return booleanLiteral(flag);
    if (isMarkupType(datatype)) {
      const markup = literalOfText({ value, lang, hasMarkup: true }, datatype);
      this.coverage.addTexts(property, textOf(markup).lang ?? '');
      return markup;
    }
    if (datatype) return datatype === XSD_STRING ? { value } : { value, datatype };
    const { languageColumn } = this;
    const own =
      languageColumn && defaultLanguage && isWorded(property) && languageIn(textAt(row, languageColumn.index));
    if (own) this.coverage.addTexts(property, own);
    const tag = own || lang;
    return tag ? { value, lang: tag } : { value };
  }

  /** A label may hold a comma, so a cell is split only if it names nothing as it stands. */
  private namesIn(text: string, separator: string | undefined): string[] {
    if (separator) return pieces(text, separator);
    const isFound = (name: string): boolean => this.identities.find(name).length > 0;
    return pieces(text, /[|\n]|[\s,;]+(?=<?https?:\/\/)/).flatMap((part) => {
      if (isFound(part) && !/^[\w.-]*:\S*[,;][\w.-]*:/.test(part)) return [part];
      return (
        [pieces(part, ';'), pieces(part, /[,;]/), pieces(part, /\s+/)].find((names) => names.every(isFound)) ??
        pieces(part, ';')
      );
    });
  }

  /** A mapping leads out of the table, so only an IRI can name its other end. */
  private targetsOf(name: string, property: string): string[] {
    if (!property.endsWith('Match')) return this.identities.find(name);
    const iri = iriIn(name, this.table.preamble.prefixes);
    return iri === undefined ? [] : [iri];
  }

  private linksIn(row: Row, { property = '', separator, index }: Column, text: string): Value[] {
    const { identities, table } = this;
    const note = (code: string, message: string, name: string): void =>
      this.sink.warn(code, message, `${placeOf(cellOf(table.grid, row, index))}: ${name.slice(0, QUOTED_LENGTH)}`);
    const isInternal = property === MEMBER_LIST || isStructural(formOf(property).relation);
    const names =
      !separator && text.includes('|') && !hasScheme(text) && identities.find(text).length > 0
        ? [text]
        : this.namesIn(text, separator);
    return names.flatMap((name): Value[] => {
      const found = this.targetsOf(name, property);
      if (found.length > 1) {
        const rows = found.slice(0, MAX_LISTED_CONCEPTS).join(', ');
        throw faultAt(table.grid, row, index, `"${name}" may mean several concepts (${rows}); name one by its id`);
      }
      if (found[0] !== undefined) return [{ uri: found[0] }];
      if (NOTHING.test(name)) return [];
      if (isInternal) {
        note('unknown-reference', 'Cells name a concept that the table does not have', name);
        return [{ uri: identities.fromId(name) }];
      }
      note('not-an-iri', 'Cells need a full IRI or a declared prefix; they were kept as they are', name);
      return [/^[a-z][\w.-]*:\S+$/i.test(name) && hasScheme(name) ? { uri: escapeForbidden(name) } : { value: name }];
    });
  }

  /** Rows may repeat an id to give more parents or synonyms. With another label it is a mistake. */
  private checkLabel(uri: string, label: Literal, row: Row, index: number): void {
    const first = this.firstRows.get(uri);
    if (first === row) return;
    const other = literalsOf(this.descriptions.get(uri) ?? {}, 'skos:prefLabel').find(
      ({ lang }) => lang === label.lang,
    );
    if (!other || other.value.normalize() === label.value.normalize()) return;
    throw faultAt(
      this.table.grid,
      row,
      index,
      `this is the same concept as row ${first?.number}, but is called "${label.value}" here and "${other.value}" there; give each concept an id of its own`,
    );
  }
}
