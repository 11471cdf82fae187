// Makes a table of a tagged thesaurus, with a row for each thing that it says of a term.

import { unique } from '../../../model/iterables.js';
import { looseLabelOf } from '../columns/cell-words.js';
import { PREF_LABEL } from '../columns/headers.js';
import type { Preamble } from '../columns/preamble.js';
import { isLinking } from '../columns/property-kinds.js';
import type { Column, Table } from '../columns/table.js';
import type { Grid } from '../files/grid.js';
import { type Tagged, taggedIn } from './tagged-lines.js';
import { TOP_TERM, USE } from './thesaurus-tags.js';

/** No text holds it, so a value stays whole. */
const NO_SEPARATOR = '\0';

/** An entry that only refers to another term is a synonym of that term. */
function withoutReferrals(lines: Tagged[]): Tagged[] {
  const preferred = new Map(lines.filter(({ property }) => property === USE).map(({ term, value }) => [term, value]));
  return lines.flatMap((line): Tagged[] => {
    const { term, property, value } = line;
    if (property === USE) return [{ ...line, term: value, property: 'skos:altLabel', value: term }];
    const instead = preferred.get(term);
    if (property === TOP_TERM || (instead !== undefined && property === undefined)) return [];
    return [{ ...line, term: instead ?? term }];
  });
}

/** Printed thesauri often have an entry in capitals, and refer to it in small letters. */
function withOneSpelling(lines: Tagged[]): Tagged[] {
  const entries = lines.filter(({ property }) => property === undefined).map(({ term }) => term);
  const exact = new Set(entries);
  const loose = new Map(entries.map((term) => [looseLabelOf(term), term]));
  return lines.map((line) => ({
    ...line,
    term: exact.has(line.term) ? line.term : (loose.get(looseLabelOf(line.term)) ?? line.term),
  }));
}

/** Undefined if the grid is no tagged thesaurus. */
export function taggedTableOf(grid: Grid, preamble: Preamble): Table | undefined {
  const found = taggedIn(grid);
  if (!found) return undefined;
  const lines = withOneSpelling(withoutReferrals(found));
  const properties = [PREF_LABEL, ...unique(lines.flatMap(({ property }) => property ?? []))];
  const columns = properties.map(
    (property, index): Column => ({
      index,
      header: '',
      how: 'recognised',
      isDerived: true,
      property,
      separator: index === 0 ? undefined : NO_SEPARATOR,
      createsMissing: isLinking(property),
    }),
  );
  const rows = lines.map(({ row, term, property, value }) => ({
    number: row.number,
    cells: properties.map((each, index) => (index === 0 ? term : (each === property && value) || '')),
  }));
  return {
    grid: { ...grid, origins: new Map(columns.map(({ index }) => [index, 0])) },
    preamble,
    header: undefined,
    above: [],
    skipped: [],
    rows,
    columns,
    isExplicit: true,
    layout: 'tagged',
    reasons: ['The terms are linked by the tags of a thesaurus, such as BT, NT and UF.'],
  };
}
