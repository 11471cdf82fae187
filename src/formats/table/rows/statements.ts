// Turns the cells of a table's rows into statements about their concepts.

import type { Coverage } from '../../../model/import/table-coverage.js';
import { XSD, XSD_STRING } from '../../../model/rdf/namespaces.js';
import { BROADER, MEMBER_LIST } from '../../../model/rdf/relations.js';
import {
  booleanLiteral,
  type Literal,
  literalsOf,
  type Properties,
  pushValue,
  type Value,
} from '../../../model/rdf/values.js';
import { isMarkupType, literalOfText, textOf } from '../../../model/wording/text.js';
import { booleanIn, typeIn } from '../columns/cell-words.js';
import { PREF_LABEL } from '../columns/headers.js';
import { iriIn } from '../columns/iris.js';
import { languageIn, languagesIn } from '../columns/languages.js';
import { isLinking, isListed, isTextual, isWorded } from '../columns/property-kinds.js';
import type { Column, Table } from '../columns/table.js';
import { isLabel } from '../columns/table.js';
import { isFormulaError, withoutTextMark } from '../files/formula-guard.js';
import { faultAt, type Row, textAt } from '../files/grid.js';
import { type LinkCells, pieces } from './link-cells.js';
import type { RowNode } from './tree.js';

/** A text that ends in its own language or datatype: `Route@fr`, `"7"^^xsd:integer`. */
const TAGGED = /^(?:"(.*)"|(.*\S))(?:@([a-z]{2,3}(?:-[a-z\d]+)*)|\^\^(\S+))$/is;

/** The texts of a cell that holds no links. */
function textsOf(text: string, { property = '', separator }: Column): string[] {
  if (separator) return pieces(text, separator);
  return isListed(property) || property === 'rdf:type' ? pieces(text, /[|;\n]/) : [text];
}

/** Collects the descriptions, and in `coverage` the properties and languages that the table has columns for. */
export class Statements {
  readonly descriptions: Map<string, Properties> = new Map();
  /** What inverse columns, and those with a subject of their own, say of resources that need not have a row. */
  readonly asides: Map<string, Properties> = new Map();
  readonly links: LinkCells;
  private readonly coverage: Coverage;
  private readonly firstRows: Map<string, Row> = new Map();
  private readonly table: Table;
  private readonly languageColumns: Column[];

  constructor(table: Table, links: LinkCells, coverage: Coverage) {
    this.table = table;
    this.links = links;
    this.coverage = coverage;
    this.languageColumns = table.columns.filter(({ role }) => role === 'language');
    for (const column of table.columns) this.cover(column, this.coverage);
  }

  /** Notes what the column may change in an update. An id only names its row, so it changes nothing. */
  cover({ property, role, lang, datatype, defaultLanguage, subjectIn, isImplied }: Column, coverage: Coverage): void {
    if (property === undefined || role === 'id' || subjectIn !== undefined || isImplied) return;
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
    const found = this.valuesIn(row, column, textAt(row, index));
    const values = column.isList && found.length > 0 ? [{ list: found }] : found;
    if (column.isInverse || column.subjectIn !== undefined) {
      this.addAside(uri, row, column, values);
      return;
    }
    // A top is often written as its own parent.
    const dropsLoops = property === BROADER && !this.table.isExplicit;
    for (const value of values) {
      if (isLabel(column) && 'value' in value && !column.separator) this.checkLabel(uri, value, row, index);
      if (!(dropsLoops && 'uri' in value && value.uri === uri)) pushValue(properties, property, value);
    }
  }

  private addAside(uri: string, row: Row, column: Column, values: Value[]): void {
    const { property = '', subjectIn, isInverse } = column;
    const subjects = subjectIn === undefined ? [{ uri }] : this.links.read(row, { ...column, index: subjectIn });
    for (const own of subjects) {
      for (const value of values) {
        const [subject, object] = isInverse ? [value, own] : [own, value];
        if (!('uri' in subject)) continue;
        const properties = this.asides.get(subject.uri) ?? {};
        this.asides.set(subject.uri, properties);
        pushValue(properties, property, object);
      }
    }
  }

  /** The members of a list come as single values, and may span rows. */
  finished(properties: Properties): Properties {
    const list = properties[MEMBER_LIST];
    return list && !list.some((value) => 'list' in value) ? { ...properties, [MEMBER_LIST]: [{ list }] } : properties;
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
    const namesRows = column.isInverse || column.pointsInto !== undefined;
    if (namesRows || (isLinking(property) && !datatype && !lang)) return this.links.read(row, column, text);
    const mayLink = !lang && !datatype && !isTextual(property);
    const readIri = property === 'rdf:type' ? typeIn : iriIn;
    return textsOf(text, column).flatMap((piece): Value[] => {
      if (role === 'id') return iriIn(piece, preamble.prefixes) === undefined ? [{ value: piece }] : [];
      const tagged = column.hasTaggedCells ? this.tagged(piece, property) : undefined;
      if (tagged) return [tagged];
      const uri = mayLink ? readIri(piece, preamble.prefixes) : undefined;
      return uri === undefined ? this.literals(piece, row, column) : [{ uri }];
    });
  }

  /** Without quotation marks only labels and notes have a language, since an e-mail address looks the same. */
  private tagged(text: string, property: string): Literal | undefined {
    const [, quoted, bare, tag, type] = TAGGED.exec(text) ?? [];
    const value = quoted ?? (tag && isWorded(property) ? bare : undefined);
    const lang = tag && languageIn(tag);
    const datatype = type && iriIn(type, this.table.preamble.prefixes);
    if (value === undefined || !(lang || datatype)) return undefined;
    this.coverage.addTexts(property, lang ?? '');
    return lang ? { value, lang } : { value, datatype };
  }

  /** A text has the language that its own column of languages gives, else that of the whole row or of its label. */
  private languagesOf(row: Row, { property = '', defaultLanguage }: Column): string[] | undefined {
    if (this.languageColumns.length === 0 || !defaultLanguage || !isWorded(property)) return undefined;
    return [property, undefined, PREF_LABEL]
      .flatMap((name) => this.languageColumns.find(({ languageOf }) => languageOf === name) ?? [])
      .map(({ index }) => languagesIn(textAt(row, index)))
      .find(({ length }) => length > 0);
  }

  private literals(value: string, row: Row, column: Column): Literal[] {
    const languages = column.datatype ? undefined : this.languagesOf(row, column);
    if (!languages) return [this.literal(value, column)];
    for (const lang of languages) this.coverage.addTexts(column.property ?? '', lang);
    return languages.map((lang) => ({ value, lang }));
  }

  private literal(value: string, { property = '', lang, datatype }: Column): Literal {
    const isFlag = datatype === `${XSD}boolean` || (property === 'owl:deprecated' && !datatype);
    const flag = isFlag ? booleanIn(value) : undefined;
    if (flag !== undefined) return booleanLiteral(flag);
    if (isMarkupType(datatype)) {
      const markup = literalOfText({ value, lang, hasMarkup: true }, datatype);
      this.coverage.addTexts(property, textOf(markup).lang ?? '');
      return markup;
    }
    if (datatype) return datatype === XSD_STRING ? { value } : { value, datatype };
    return lang ? { value, lang } : { value };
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
