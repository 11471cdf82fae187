// Finds what a tagged thesaurus says, whether it is printed with each term above its tags or has a row for each link.

import { shareOf } from '../cells/profile.js';
import { isComment } from '../columns/header-row.js';
import { ownProperty } from '../columns/iris.js';
import { isLinking } from '../columns/property-kinds.js';
import { faultAt, filledCells, type Grid, type Row, textAt } from '../files/grid.js';
import { propertyOfTag, USE } from './thesaurus-tags.js';

/** What one line says of a term. Without a property it only opens the term's entry. */
export interface Tagged {
  row: Row;
  term: string;
  property?: string;
  value: string;
}

const JUDGED_ROWS = 200;
/** At least this share of a printed thesaurus's lines have a tag. */
const LEAST_TAGGED = 0.2;
const LEAST_RELATION_ROWS = 0.8;
const TAGGED_LINE = /^(?:([A-Z]{2,3})(\d?)(?:[.:]\s*|\s+)|(\p{L}[\p{L} ]{1,20}):\s*)(\S.*)$/su;

function isRelation(property: string | undefined): boolean {
  return property !== undefined && (isLinking(property) || property === USE || property === 'skos:altLabel');
}

/** Commas in a line of text are no delimiters, but the grid may have been split at them. */
function lineOf({ delimiter }: Grid, { cells }: Row): string {
  const isText = delimiter !== undefined && delimiter !== '\t' && cells[0] !== '';
  return Array.from(cells, (cell = '') => cell)
    .join(isText ? delimiter : '\t')
    .replace(/[\s,;]+$/, '');
}

function tagIn(line: string): { property?: string; tag?: string; steps: number; value: string } {
  const [, short, steps, long, value = ''] = TAGGED_LINE.exec(line.trim()) ?? [];
  const property = propertyOfTag(short ?? long ?? '');
  return { property, tag: short, steps: Number(steps || 1), value };
}

function isPrinted(grid: Grid, rows: Row[]): boolean {
  const lines = rows.slice(0, JUDGED_ROWS).map((row) => lineOf(grid, row));
  const tagged = lines.filter((line) => tagIn(line).property !== undefined);
  const properties = new Set(tagged.map((line) => tagIn(line).property));
  const isEvident = properties.size > 1 || tagged.every((line) => /^\s/.test(line));
  // In a list of countries, BT is Bhutan, and every other line starts with two capitals too.
  const entries = lines.filter((line) => /^\S/.test(line) && !TAGGED_LINE.test(line));
  return (
    tagged.length >= lines.length * LEAST_TAGGED && [...properties].some(isRelation) && isEvident && entries.length > 1
  );
}

/** Reads a printed thesaurus, a line at a time. */
class Entries {
  readonly found: Tagged[] = [];
  /** The entry's term, and then the last term at each number of steps from it, as `NT1` and `NT2` count them. */
  private terms: string[] = [];
  private entryIndent = 0;
  private tagIndent = 0;

  add(grid: Grid, row: Row): void {
    const line = lineOf(grid, row);
    const indent = line.search(/\S/);
    const { property, tag, steps, value } = tagIn(line);
    const last = this.found.at(-1);
    const isUnknownTag = tag !== undefined && indent > this.entryIndent && indent <= this.tagIndent;
    if (last && (property !== undefined || isUnknownTag)) {
      const term = this.terms[steps - 1];
      if (term === undefined) throw faultAt(grid, row, undefined, `no line above leads to this ${tag}${steps}`);
      this.found.push({ row, term, property: property ?? ownProperty(tag ?? ''), value });
      this.terms = [...this.terms.slice(0, steps), value];
      this.tagIndent = indent;
    } else if (last?.property !== undefined && indent > this.entryIndent) this.continueTag(last, row, line.trim());
    else {
      this.found.push({ row, term: line.trim(), value: '' });
      this.terms = [line.trim()];
      this.entryIndent = indent;
      this.tagIndent = Math.max(this.tagIndent, indent + 1);
    }
  }

  /** A line without a tag goes on with the note above it, or is one more term under the same tag. */
  private continueTag(last: Tagged, row: Row, text: string): void {
    if (isRelation(last.property)) this.found.push({ ...last, row, value: text });
    else last.value += ` ${text}`;
  }
}

/** Rows such as `Kites,BT,Toys`. The first may be a header. */
function relationRows(grid: Grid, all: Row[]): Tagged[] | undefined {
  const propertyIn = (row: Row): string | undefined => propertyOfTag(textAt(row, 1));
  const rows = all[0] && propertyIn(all[0]) === undefined ? all.slice(1) : all;
  const sample = rows.slice(0, JUDGED_ROWS).filter((row) => filledCells(row).length > 1);
  const fits = (row: Row): boolean =>
    propertyIn(row) !== undefined && filledCells(row).length === 3 && textAt(row, 2) !== '';
  if (sample.length < 2 || shareOf(sample, fits) < LEAST_RELATION_ROWS || !sample.map(propertyIn).some(isRelation))
    return undefined;
  return rows.map((row) => {
    const [term = '', tag, value = '', extra] = filledCells(row);
    if (extra !== undefined || (tag !== undefined && value === ''))
      throw faultAt(grid, row, undefined, 'the row should have a term, a relation and a second term');
    return { row, term, property: tag && (propertyIn(row) ?? ownProperty(tag)), value };
  });
}

/** Undefined if the grid is no tagged thesaurus. */
export function taggedIn(grid: Grid): Tagged[] | undefined {
  const start = grid.rows.slice(0, JUDGED_ROWS).filter((row) => !isComment(row));
  if (!isPrinted(grid, start) && !relationRows(grid, start)) return undefined;
  const rows = grid.rows.filter((row) => !isComment(row));
  const related = relationRows(grid, rows);
  if (related) return related;
  const entries = new Entries();
  for (const row of rows) entries.add(grid, row);
  return entries.found;
}
