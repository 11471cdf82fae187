// Reads the scheme and the prefixes that a sheet in the layout of SKOS Play declares above its header.

import type { Prefixes } from '../../../model/rdf/namespaces.js';
import { hasScheme } from '../../../model/rdf/uri.js';
import { faultAt, filledCells, type Grid, type Row, textAt } from '../files/grid.js';
import { iriIn, USUAL_PREFIXES } from './iris.js';

/** What a sheet in the layout of SKOS Play (xls2rdf) declares above its header. */
export interface Preamble {
  scheme: string | undefined;
  prefixes: Prefixes;
  declared: Prefixes;
  /** What IRIs in angle brackets are relative to. */
  base?: string;
  /** The rows that say these things. */
  rows: Set<Row>;
}

export const MAX_ROWS_ABOVE_HEADER = 300;

function prefixIn(row: Row): [name: string, namespace: string][] {
  const [key = '', name = '', value = ''] = filledCells(row);
  const namespace = value.replace(/^<(.*)>$/, '$1');
  return /^@?prefix$/i.test(key) && hasScheme(namespace) ? [[name.replace(/:$/, ''), namespace]] : [];
}

function namesScheme(row: Row): boolean {
  const [key = '', value = ''] = filledCells(row);
  return /^(concept\s*)?scheme\s*[ui]ri:?$/i.test(key) && hasScheme(value.replace('<', ''));
}

function baseIn(row: Row): string | undefined {
  const [key = '', value = ''] = filledCells(row);
  return /^@?base$/i.test(key) ? iriIn(value, {}) : undefined;
}

/** SKOS Play takes cell B1 for the scheme whatever A1 says, above a header that names properties by their prefixes. */
function unlabelledScheme([first, ...rest]: Row[]): Row | undefined {
  const [key = '', value = '', more] = first ? filledCells(first) : [];
  const isPair = first?.number === 1 && more === undefined && !hasScheme(key) && iriIn(value, {}) !== undefined;
  const isHeader = (row: Row): boolean =>
    /^[ui]ri$/i.test(textAt(row, 0)) && filledCells(row).some((cell) => /^\w+:\w/.test(cell));
  return isPair && rest.some(isHeader) ? first : undefined;
}

/** A prefix holds for all `sheets` of its workbook. */
export function preambleOf(grid: Grid, sheets: Grid[]): Preamble {
  const topOf = ({ rows }: Grid): Row[] => rows.slice(0, MAX_ROWS_ABOVE_HEADER);
  const declared = Object.fromEntries([...sheets, grid].flatMap(topOf).flatMap(prefixIn));
  const prefixes = { ...USUAL_PREFIXES, ...declared };
  const named = topOf(grid).find(namesScheme) ?? unlabelledScheme(topOf(grid));
  const text = named && filledCells(named)[1];
  const scheme = text && iriIn(text, prefixes);
  if (named && !scheme) throw faultAt(grid, named, 1, `"${text}" is not an IRI, nor has it a declared prefix`);
  return {
    scheme,
    prefixes,
    declared,
    base: named && topOf(grid).map(baseIn).find(Boolean),
    rows: new Set(topOf(grid).filter((row) => row === named || prefixIn(row).length > 0 || (named && baseIn(row)))),
  };
}
