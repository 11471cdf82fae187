// Reads the cells that name other concepts, and keeps track of the names that no row has.

import { isStructural } from '../../../model/editing/rules.js';
import { cellText } from '../../../model/import/table-coverage.js';
import { BROADER, formOf, MEMBER_LIST } from '../../../model/rdf/relations.js';
import { escapeForbidden, hasScheme } from '../../../model/rdf/uri.js';
import type { Value } from '../../../model/rdf/values.js';
import { placeOf } from '../../faults.js';
import type { Sink } from '../../rdf/intake.js';
import { isNoParent } from '../columns/cell-words.js';
import { iriIn } from '../columns/iris.js';
import { type Column, isKey, isLabel, type Table } from '../columns/table.js';
import { cellOf, faultAt, type Row, textAt } from '../files/grid.js';
import type { Identities } from './identities.js';

const QUOTED_LENGTH = 100;
const MAX_LISTED_CONCEPTS = 5;

export function pieces(text: string, separator: string | RegExp): string[] {
  return text
    .split(separator)
    .map(cellText)
    .filter((piece) => piece !== '');
}

/** The first cell that gives a name. */
export interface Mention {
  name: string;
  row: Row;
  column: Column;
}

export class LinkCells {
  /** By IRI, the concepts that are made for names without a row. */
  readonly made: Map<string, Mention> = new Map();
  /** By IRI, the parents that lead nowhere. */
  readonly dangling: Map<string, Mention> = new Map();
  private readonly table: Table;
  private readonly identities: Identities;
  private readonly sink: Sink;
  private readonly createsParents: boolean;

  constructor(table: Table, identities: Identities, sink: Sink, { createParents }: { createParents?: boolean }) {
    this.table = table;
    this.identities = identities;
    this.sink = sink;
    this.createsParents = createParents === true;
  }

  read(row: Row, column: Column, text: string = textAt(row, column.index)): Value[] {
    return this.namesIn(text, column).flatMap((name): Value[] => {
      const found = this.targetsOf(name, column);
      if (found.length > 1) {
        const rows = found.slice(0, MAX_LISTED_CONCEPTS).join(', ');
        const message = `"${name}" may mean several concepts (${rows}); name one by its id`;
        throw faultAt(this.table.grid, row, column.index, message);
      }
      if (found[0] !== undefined) return [{ uri: found[0] }];
      return isNoParent(name) ? [] : [this.unknown({ name, row, column })];
    });
  }

  /** A label may hold a comma, so a cell is split only if it names nothing as it stands. */
  private namesIn(text: string, { separator, pointsInto }: Column): string[] {
    if (separator) return pieces(text, separator);
    const isFound = (name: string): boolean => this.identities.find(name, pointsInto).length > 0;
    if (text.includes('|') && !hasScheme(text) && isFound(text)) return [text];
    return pieces(text, /\||[,;]? *\n|[\s,;]+(?=<?https?:\/\/)/).flatMap((part) => {
      if (isFound(part) && !/^[\w.-]*:\S*[,;][\w.-]*:/.test(part)) return [part];
      return (
        [pieces(part, ';'), pieces(part, /[,;]/), pieces(part, /\s+/)].find((names) => names.every(isFound)) ??
        pieces(part, ';')
      );
    });
  }

  /** A mapping leads out of the table, so only an IRI can name its other end. */
  private targetsOf(name: string, { property = '', pointsInto }: Column): string[] {
    if (pointsInto !== undefined || !property.endsWith('Match')) return this.identities.find(name, pointsInto);
    const iri = iriIn(name, this.table.preamble.prefixes);
    return iri === undefined ? [] : [iri];
  }

  private unknown(mention: Mention): Value {
    const { name, row, column } = mention;
    const { property = '' } = column;
    const place = `${placeOf(cellOf(this.table.grid, row, column.index))}: ${name.slice(0, QUOTED_LENGTH)}`;
    if (column.createsMissing || (this.createsParents && property === BROADER))
      return { uri: this.make(mention, place) };
    if (property === MEMBER_LIST || isStructural(formOf(property).relation)) {
      this.sink.warn('unknown-reference', 'Cells name a concept that the table does not have', place);
      const uri = this.identities.fromId(name);
      if (property === BROADER && !this.dangling.has(uri)) this.dangling.set(uri, mention);
      return { uri };
    }
    this.sink.warn('not-an-iri', 'Cells need a full IRI or a declared prefix; they were kept as they are', place);
    return /^[a-z][\w.-]*:\S+$/i.test(name) && hasScheme(name) ? { uri: escapeForbidden(name) } : { value: name };
  }

  /** It gets the IRI that a row for it would get in a later edition. */
  private make(mention: Mention, place: string): string {
    const { columns } = this.table;
    const target = columns.find(({ index }) => index === mention.column.pointsInto);
    const isByLabel = target ? isLabel(target) : mention.column.createsMissing || !columns.some(isKey);
    const uri = isByLabel ? this.identities.fromName(mention.name) : this.identities.fromId(mention.name);
    if (this.made.has(uri)) return uri;
    this.made.set(uri, mention);
    if (!mention.column.createsMissing) this.sink.warn('created-parent', 'Parents had no row, and were created', place);
    return uri;
  }
}
