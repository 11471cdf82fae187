// Splits a column whose cells hold a code and its label, such as "01.1 Food".

import { PREF_LABEL } from '../columns/headers.js';
import { type Column, isKey, isLabel, nameOf, type Table } from '../columns/table.js';
import { faultAt } from '../files/grid.js';
import { bestCodeTree } from './code-trees.js';
import { hasPaths } from './paths.js';
import { determinacy, isCode, NEARLY_ALL, profileOf, sampleOf, shareOf } from './profile.js';
import { derive, isUnknown, reread } from './reread.js';

interface Parts {
  code: string;
  label: string;
  /** Whether more than one space sets the two apart. */
  isMarked: boolean;
}

const CODE_FIRST = /^[[(]?([^\s\])]+?)([\])]\s+|[.:]\s+|\s+[-–—:=|]\s+|\s+)(\S.*)$/s;
const CODE_LAST = /^(.*\S)\s+[[(]([^\s()[\]]+)[\])]$/s;
/** Below this share of distinct labels, the "codes" are what tells them apart, as in "100 metres". */
const LEAST_VARIETY = 0.6;

function partsOf(text: string): Parts | undefined {
  const [, code = '', gap = '', label = ''] = CODE_FIRST.exec(text) ?? [];
  if (isCode(code) && /\w/.test(code) && /\p{L}/u.test(label)) return { code, label, isMarked: gap !== ' ' };
  const [, name = '', last = ''] = CODE_LAST.exec(text) ?? [];
  return isCode(last) && /\d/.test(last) ? { code: last, label: name, isMarked: false } : undefined;
}

/** A number before a label may be part of it, as in "1812 Overture", so something must speak for a code. */
function areCoded(parts: Parts[]): boolean {
  const codes = parts.map(({ code }) => code);
  const labels = parts.map(({ label }) => label);
  const distinct = new Set(codes);
  if (distinct.size < 2 || determinacy(codes, labels) < 1 || new Set(labels).size < distinct.size * LEAST_VARIETY)
    return false;
  const isMarked = shareOf(parts, (each) => each.isMarked) >= NEARLY_ALL;
  return isMarked || codes.some((code) => /^0\d/.test(code)) || bestCodeTree([...distinct])?.isBorneOut === true;
}

function holdsCodedLabels(table: Table, column: Column): boolean {
  const hasKey = table.columns.some((each) => isKey(each) && each.level === column.level);
  if (hasKey || column.how === 'chosen' || !(isLabel(column) || isUnknown(column))) return false;
  if (isUnknown(column) && table.columns.some((each) => isLabel(each) && !each.isVague)) return false;
  const { kind, texts } = profileOf(table, column);
  if (kind !== 'words' || !sampleOf(texts).every(partsOf)) return false;
  const parts = texts.flatMap((text) => partsOf(text) ?? []);
  return parts.length === texts.length && areCoded(parts);
}

function split(table: Table, column: Column): void {
  const { lang, level, isVague, index } = column;
  const parts = profileOf(table, column).cells.map(partsOf);
  const odd = table.rows.find((row, place) => !parts[place] && row.cells[index]?.trim());
  if (odd) throw faultAt(table.grid, odd, index, 'the cell is not a code and a label');
  const labels = parts.map((each) => each?.label ?? '');
  const codes = parts.map((each) => each?.code ?? '');
  // Space at the start may be indentation.
  const indents = table.rows.map(({ cells }) => /^\s*/.exec(cells[index] ?? '')?.[0] ?? '');
  const indented = labels.map((label, place) => `${indents[place]}${label}`);
  derive(table, column, { property: PREF_LABEL, lang, level, isVague }, indented);
  if (hasPaths(labels)) derive(table, column, { role: 'id', property: 'dcterms:identifier', level }, codes);
  else derive(table, column, { role: 'code', property: 'skos:notation', level }, codes);
  reread(table, column, { role: 'coded', lang, level });
  if (column.how !== 'chosen') table.reasons.push(`Each cell of ${nameOf(table, column)} is a code and its label.`);
}

export function splitCodedLabels(table: Table): void {
  for (const column of table.columns)
    if (column.role === 'coded' || holdsCodedLabels(table, column)) split(table, column);
}
