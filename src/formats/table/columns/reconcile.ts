// Checks the meaning of each column against the other columns and against its own cells.

import { unique } from '../../../model/iterables.js';
import type { Prefixes } from '../../../model/rdf/namespaces.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { parseStatus } from '../../../model/status.js';
import type { Row } from '../files/grid.js';
import { textAt } from '../files/grid.js';
import { booleanIn, typeIn } from './cell-words.js';
import { PREF_LABEL } from './headers.js';
import { iriIn } from './iris.js';
import { languagesIn } from './languages.js';
import type { Column } from './table.js';
import { asKept, isLabel, textsIn } from './table.js';

/** What every cell must be for a vague header to mean what it seems to. */
function testFor({ role, property }: Column, prefixes: Prefixes): (text: string) => boolean {
  if (role === 'depth') return (text) => /^\d{1,3}$/.test(text);
  if (role === 'language') return (text) => languagesIn(text).length > 0;
  if (property === 'rdf:type') return (text) => typeIn(text, prefixes) !== undefined;
  if (property === 'openskos:status') return (text) => parseStatus(text) !== undefined;
  if (property === 'owl:deprecated') return (text) => booleanIn(text) !== undefined;
  return (text) => iriIn(text.split(/[\s,;|]+/)[0] ?? '', prefixes) !== undefined;
}

/** Of two columns that claim one job, the one with the higher claim gets it. */
const CLAIMS = { vague: 0, clear: 1, preferred: 2, chosen: 3 };

function claimOf({ how, header, isVague }: Column): number {
  if (how === 'chosen') return CLAIMS.chosen;
  if (/pref|vorzug|voorkeur/i.test(header)) return CLAIMS.preferred;
  return isVague ? CLAIMS.vague : CLAIMS.clear;
}

/** A key for what only one column may do: have a role, or give the labels in a language, at one level. */
function jobOf(column: Column): string | undefined {
  if (isLabel(column)) return `${column.lang} ${column.level}`;
  return column.role && `${column.role} ${column.level} ${column.languageOf}`;
}

/** Between equal claims, the column on the left wins. */
function isOutranked(column: Column, columns: Column[]): boolean {
  const job = jobOf(column);
  if (job === undefined) return false;
  const rivals = columns.filter((other) => jobOf(other) === job);
  return rivals.some((other) => (claimOf(other) - claimOf(column) || column.index - other.index) > 0);
}

/** What the headers together say about the hierarchy. */
interface Shape {
  /** The levels that have a column of labels. */
  levels: number[];
  /** Whether there are labels outside the levels too. */
  hasLabel: boolean;
  hasParents: boolean;
}

function fitsShape({ level, role }: Column, { levels, hasLabel, hasParents }: Shape): boolean {
  if (role === 'depth' && (hasParents || levels.length > 0)) return false;
  if (level === undefined) return true;
  return !(hasLabel && hasParents) && levels.includes(level);
}

function fitsCells(column: Column, rows: Row[], prefixes: Prefixes): boolean {
  if (!column.isVague || isLabel(column) || column.level !== undefined) return true;
  return textsIn(rows, column.index).every(testFor(column, prefixes));
}

/** Decides what the headers alone leave open. A column that loses its meaning is kept as an unknown one. */
export function reconciled(columns: Column[], rows: Row[], prefixes: Prefixes): Column[] {
  const shape: Shape = {
    levels: unique(
      columns.filter((column) => isLabel(column) || column.role === 'coded').flatMap(({ level }) => level ?? []),
    ),
    hasLabel: columns.some((column) => isLabel(column) && column.level === undefined),
    hasParents: columns.some(({ property }) => property === BROADER),
  };
  const keepsMeaning = (column: Column): boolean => {
    if (column.how === 'chosen' || column.role === 'keep' || column.role === 'code')
      return column.level === undefined || shape.levels.includes(column.level);
    return fitsShape(column, shape) && !isOutranked(column, columns) && fitsCells(column, rows, prefixes);
  };
  return columns.map((column) => (keepsMeaning(column) ? column : asKept(column)));
}

/** Whether each row has one of these columns at most, as when labels are indented by moving them to the right. */
export function isStaircase(rows: Row[], indexes: number[]): boolean {
  return indexes.length > 1 && rows.every((row) => indexes.filter((index) => textAt(row, index) !== '').length <= 1);
}

/** Takes a label column and the columns without a header on its right as levels, if they form a staircase. */
export function withStaircase(columns: Column[], rows: Row[]): Column[] {
  const start = columns.findIndex((column) => isLabel(column) && column.level === undefined);
  const end = columns.findIndex(({ header, how }, at) => at > start && (header !== '' || how === 'chosen'));
  const steps = start < 0 ? [] : columns.slice(start, end < 0 ? undefined : end);
  const indexes = steps.map(({ index }) => index);
  if (!isStaircase(rows, indexes)) return columns;
  return columns.map((column): Column => {
    const level = steps.indexOf(column) + 1;
    if (level === 0) return column;
    return { ...column, role: undefined, property: PREF_LABEL, lang: steps[0]?.lang, level, how: 'guessed' };
  });
}
