// Judges a table by its cells, where its headers leave something open. The steps go from the surest reading to the
// least sure, and each leaves alone what an option has chosen.

import type { FileOptions } from '../../../model/import/options.js';
import type { Sink } from '../../rdf/intake.js';
import type { KnownScheme } from '../../read-options.js';
import { iriIn } from '../columns/iris.js';
import { type Column, isKey, isLabel, type Table } from '../columns/table.js';
import { readCodeHierarchy } from './code-hierarchy.js';
import { findCodeLevels, qualifyLevelCodes, readCodeLevels } from './code-levels.js';
import { splitCodedLabels } from './coded-labels.js';
import { findKeys } from './keys.js';
import { doubtLabels, findLabel, findMainLabel } from './labels.js';
import { findLevels, placeUnknownColumns, readCategory } from './levels.js';
import { readOutlineMarks } from './outline-marks.js';
import { findDepthColumn, findPairs, findParentColumn, findParentTargets } from './parents.js';
import { splitChosenPaths, splitPaths } from './paths.js';
import { profileOf, sampleOf } from './profile.js';
import { forget } from './reread.js';

/** All that can be told without knowing the scheme that the table goes into. */
export function judgeCells(table: Table, { flat }: FileOptions): void {
  if (table.isExplicit) return;
  splitCodedLabels(table);
  splitChosenPaths(table);
  readCodeLevels(
    table,
    table.columns.filter(({ role }) => role === 'step'),
  );
  doubtLabels(table);
  if (!flat) {
    splitPaths(table);
    findParentColumn(table);
    findCodeLevels(table);
    findLevels(table);
    findDepthColumn(table);
  }
  placeUnknownColumns(table);
  qualifyLevelCodes(table);
  findMainLabel(table);
  findParentTargets(table);
  findPairs(table);
  findKeys(table);
}

function namesKnownConcepts(table: Table, column: Column, known: KnownScheme): boolean {
  const find = (text: string): boolean => {
    if (isLabel(column)) return known.withLabel(text) !== undefined;
    const iri = iriIn(text, table.preamble.prefixes);
    return iri === undefined ? (known.withId(text) ?? known.withNotation(text)) !== undefined : known.has(iri);
  };
  return sampleOf(profileOf(table, column).texts).some(find);
}

/** IRIs that only seem to be the rows' own are not, if the scheme has those rows under others. */
function doubtUris(table: Table, known: KnownScheme): void {
  const uris = table.columns.find(({ role, how }) => role === 'uri' && how === 'guessed');
  if (!uris || uris.isDerived || namesKnownConcepts(table, uris, known)) return;
  const names = table.columns.filter((column) => column !== uris && (isKey(column) || isLabel(column)));
  if (names.some((column) => namesKnownConcepts(table, column, known))) forget(table, uris);
}

/** The rest, once it is known which scheme the table updates, if any. */
export function judgeAgainst(table: Table, known: KnownScheme | undefined, options: FileOptions, sink: Sink): void {
  if (table.preamble.scheme !== undefined) return;
  if (known && !table.isExplicit) doubtUris(table, known);
  const isUpdate = known && table.columns.some((column) => isKey(column) && namesKnownConcepts(table, column, known));
  findLabel(table, isUpdate ? known : undefined);
  if (!table.isExplicit && !options.flat) readCodeHierarchy(table, sink);
  readCategory(table, { flat: options.flat || table.isExplicit });
  if (!table.isExplicit && !options.flat) readOutlineMarks(table, known);
}
