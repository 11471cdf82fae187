// Finds the column of labels where no header names it, or where the cells belie the header.

import type { KnownScheme } from '../../read-options.js';
import { PREF_LABEL } from '../columns/headers.js';
import { type Column, isLabel, nameOf, type Table } from '../columns/table.js';
import { hintIn, languageHintIn } from './header-hints.js';
import { profileOf, sampleOf, shareOf } from './profile.js';
import { forget, isUnknown, reread } from './reread.js';

/** Texts of this mean length are as likely notes as labels. */
const LONG_TEXT = 120;
const HINT_WEIGHTS = new Map([
  ['label', 1],
  ['description', 0.1],
  ['note', -1],
  ['parent', -1],
  ['outside', -1],
]);
/** Between columns that are much alike, the one on the left is the label. */
const LEFT_WEIGHT = 0.02;

function isDescription({ how, property, header }: Column): boolean {
  return how !== 'chosen' && property === 'skos:definition' && hintIn(header) === 'description';
}

function candidatesIn(table: Table): Column[] {
  return table.columns.filter((column) => {
    if (!isUnknown(column) && !isDescription(column)) return false;
    return sampleOf(profileOf(table, column).texts).some((text) => /\p{L}/u.test(text));
  });
}

/** Labels are words, in every row, mostly distinct, and short. */
function fitness(table: Table, column: Column, place: number): number {
  const { kind, fullness, variety, meanLength } = profileOf(table, column);
  const hinted = HINT_WEIGHTS.get(hintIn(column.header) ?? '') ?? 0;
  const isOtherKind = kind !== 'words';
  return (
    2 * fullness * variety -
    2 * Number(isOtherKind) +
    hinted -
    Math.min(1, meanLength / LONG_TEXT) / 2 -
    place * LEFT_WEIGHT
  );
}

function stemOf(header: string): string {
  return header.toLowerCase().replace(/[^\p{L}]+\p{L}+\W*$/u, '');
}

/** Its translations, whose headers differ from its own by a language alone, become labels with it. */
function takeAsLabel(table: Table, column: Column, why: string): void {
  const languageOf = (each: Column): string | undefined => each.lang ?? languageHintIn(each.header);
  const isTranslation = (other: Column): boolean =>
    languageOf(other) !== undefined &&
    [stemOf(column.header), column.header.toLowerCase()].includes(stemOf(other.header));
  for (const each of candidatesIn(table).filter((other) => other === column || isTranslation(other))) {
    const lang = languageOf(each);
    const isTaken = table.columns.some((other) => isLabel(other) && other.level === undefined && other.lang === lang);
    if (!isTaken) reread(table, each, { property: PREF_LABEL, lang });
  }
  table.reasons.push(`The labels are in ${nameOf(table, column)}, ${why}.`);
}

/** A header such as "Concept" or "Class" may stand over IRIs or numbers, with the labels beside them. */
export function doubtLabels(table: Table): void {
  const others = candidatesIn(table).filter((column) => profileOf(table, column).kind === 'words');
  const labels = table.columns.filter((column) => isLabel(column) && column.how !== 'chosen');
  const hasWords = others.length > 0 || labels.some((column) => profileOf(table, column).kind === 'words');
  for (const column of hasWords ? labels : []) {
    const { kind, texts } = profileOf(table, column);
    const areNumbers = kind === 'code' && texts.some((text) => /^\d[\d./-]*$/.test(text) && !/^[12]\d{3}$/.test(text));
    const isLevel = column.level !== undefined;
    const areLevelCodes = isLevel && kind === 'code' && (column.isVague || labels.every(holdsNoWords(table)));
    if (kind === 'iri' || areLevelCodes || (areNumbers && !isLevel && !/pref|label/i.test(column.header)))
      forget(table, column);
  }
}

function holdsNoWords(table: Table): (column: Column) => boolean {
  return (column) => column.level === undefined || profileOf(table, column).kind !== 'words';
}

/** Beside columns such as "French" or "Category", the main labels may be under a header such as "Object name". */
export function findMainLabel(table: Table): void {
  if (table.columns.some((column) => isLabel(column) && !column.isVague)) return;
  const column = candidatesIn(table).find(
    (each) => hintIn(each.header) === 'label' && profileOf(table, each).kind === 'words',
  );
  if (column && table.columns.some(isLabel)) takeAsLabel(table, column, 'as its header suggests');
}

/**
 * A table of new concepts needs labels, so they are in some column. One that updates known concepts needs none, and
 * has them only where a column holds the labels that the scheme has.
 */
export function findLabel(table: Table, updated: KnownScheme | undefined): void {
  if (table.columns.some(isLabel)) return;
  const holdsKnownLabels = (column: Column): boolean =>
    shareOf(sampleOf(profileOf(table, column).texts), (text) => updated?.withLabel(text) !== undefined) > 1 / 2;
  const [best] = candidatesIn(table)
    .filter((column) => !updated || holdsKnownLabels(column))
    .map((column, place) => ({ column, score: fitness(table, column, place) }))
    .sort((a, b) => b.score - a.score);
  if (!best) return;
  takeAsLabel(table, best.column, 'whose cells look most like labels');
}
