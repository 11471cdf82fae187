// Finds the columns that tell a table's rows apart, where no header says which.

import { type Column, isKey, isLabel, nameOf, type Table } from '../columns/table.js';
import { bestCodeTree } from './code-trees.js';
import { hintIn } from './header-hints.js';
import { determinacy, NEARLY_ALL, profileOf, sampleOf, shareOf, UUID } from './profile.js';
import { isUnknown, reread } from './reread.js';

/** Rows may repeat their key to say more of one concept, but most do not. */
const LEAST_VARIETY = 0.6;

function isRowCounter(texts: string[]): boolean {
  return texts.every((text, place) => Number(text) === Number(texts[0]) + place && !/^0\d/.test(text));
}

export function asKey(table: Table, column: Column): void {
  const { kind, texts } = profileOf(table, column);
  const hint = hintIn(column.header);
  const isId = hint === 'id' || kind === 'words' || UUID.test(texts[0] ?? '') || isRowCounter(texts);
  if (kind === 'iri') reread(table, column, { role: 'uri' });
  else if (isId && hint !== 'code') reread(table, column, { role: 'id', property: 'dcterms:identifier' });
  else reread(table, column, { role: 'code', property: 'skos:notation' });
}

/** Whether each of its values belongs to one concept. */
function tellsRowsApart(table: Table, column: Column): boolean {
  const { fullness, variety, cells } = profileOf(table, column);
  if (fullness < NEARLY_ALL || variety < LEAST_VARIETY) return false;
  const names = table.columns.filter((each) => profileOf(table, each).kind === 'words');
  const name = names.find(isLabel) ?? names[0];
  return variety === 1 || (name !== undefined && determinacy(cells, profileOf(table, name).cells) === 1);
}

function isUriColumn(table: Table, column: Column): boolean {
  const { kind, texts } = profileOf(table, column);
  if (kind !== 'iri' || hintIn(column.header) === 'outside' || !tellsRowsApart(table, column)) return false;
  // The concepts of one vocabulary share a host, and are no pictures or documents.
  const hosts = new Set(sampleOf(texts).map((text) => text.split(/(?<=[^:/])[:/](?!\/)/, 1)[0]));
  return hosts.size === 1 && !/\.(jpe?g|png|gif|svg|pdf)$/i.test(texts[0] ?? '');
}

/** Plain numbers may be counts or measures, so they need a hint, a hierarchy, or the first place. */
function claimOf(table: Table, column: Column): number {
  const { kind, texts, values } = profileOf(table, column);
  const hint = hintIn(column.header);
  const isHinted = hint === 'id' || hint === 'code';
  const areNames = kind === 'code' || (isHinted && !texts.some((text) => text.includes(' ')));
  if (!areNames || hint === 'parent' || hint === 'outside' || !tellsRowsApart(table, column)) return 0;
  // The numbers of rows shift with each new row, so they would identify nothing in the next edition.
  if (isRowCounter(texts)) return Number(isHinted);
  const arePlainNumbers = shareOf(texts, (text) => /^-?([1-9]\d*|0)([.,]\d+)?$/.test(text)) === 1;
  const signs = [isHinted, !arePlainNumbers, column === table.columns[0], bestCodeTree([...values])?.isBorneOut];
  return signs.filter(Boolean).length;
}

function take(table: Table, column: Column, why: string): void {
  asKey(table, column);
  table.reasons.push(`The cells of ${nameOf(table, column)} ${why}.`);
}

export function findKeys(table: Table): void {
  if (table.rows.length < 2) return;
  const isFree = (column: Column): boolean => isUnknown(column) && column.level === undefined;
  const hasUris = table.columns.some(
    (column) => column.role === 'uri' || (isKey(column) && profileOf(table, column).kind === 'iri'),
  );
  const uris = hasUris ? undefined : table.columns.find((column) => isFree(column) && isUriColumn(table, column));
  if (!table.columns.some(isKey)) {
    const [best] = table.columns
      .filter(isFree)
      .map((column) => ({ column, claim: column === uris ? 0 : claimOf(table, column) }))
      .filter(({ claim }) => claim > 0)
      .sort((a, b) => b.claim - a.claim);
    if (best) take(table, best.column, 'are codes that tell the rows apart');
  }
  if (uris) take(table, uris, 'are distinct IRIs, so they are the URIs of the concepts');
}
