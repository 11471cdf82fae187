// Describes what the cells of a column are like, whatever its header says.

import type { Prefixes } from '../../../model/rdf/namespaces.js';
import { looseLabelOf } from '../columns/cell-words.js';
import { iriIn } from '../columns/iris.js';
import type { Column, Table } from '../columns/table.js';
import { type Row, textAt } from '../files/grid.js';

export type CellKind = 'empty' | 'iri' | 'code' | 'date' | 'words';

const SAMPLE_SIZE = 500;
const MAX_CODE_LENGTH = 64;
/** Real files have a few odd rows, so "all" means this share. */
export const NEARLY_ALL = 0.9;

const DATE = /^(\d{4}-\d\d-\d\d([T ].*)?|\d\d?[./]\d\d?[./](19|20)\d\d)$/;
export const UUID: RegExp = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Whether the text names a thing without being words: `01.1`, `A`, `t1`, `medtop:2000`. */
export function isCode(text: string): boolean {
  if (text.length > MAX_CODE_LENGTH) return false;
  if (/^([A-Z]{1,4}|[^\p{L}\s]+|[\w.-]+:\S*\d\S*)$/u.test(text) || UUID.test(text)) return true;
  const hasWord = text.includes(' ') ? /\p{Ll}{2}|\p{L}{4}/u : /\p{Ll}{4}/u;
  return /\d/.test(text) && !hasWord.test(text) && !/\p{Lo}/u.test(text);
}

export function shareOf<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

/** Some of the items, from all parts of the list. */
export function sampleOf<T>(items: T[]): T[] {
  const step = Math.ceil(items.length / SAMPLE_SIZE);
  return step <= 1 ? items : items.filter((_, index) => index % step === 0);
}

export function kindOfTexts(texts: string[], prefixes: Prefixes): CellKind {
  const sample = sampleOf(texts);
  const areAll = (test: (text: string) => boolean): boolean => shareOf(sample, test) >= NEARLY_ALL;
  if (sample.length === 0) return 'empty';
  if (areAll((text) => iriIn(text, prefixes) !== undefined)) return 'iri';
  if (areAll((text) => DATE.test(text))) return 'date';
  return areAll(isCode) ? 'code' : 'words';
}

export class Profile {
  /** One for each row, empty ones too. */
  readonly cells: string[];
  /** Those that are not empty. */
  readonly texts: string[];
  readonly kind: CellKind;
  private distinct: Set<string> | undefined;
  private loose: string[] | undefined;

  constructor(rows: Row[], index: number, prefixes: Prefixes) {
    this.cells = rows.map((row) => textAt(row, index));
    this.texts = this.cells.filter((text) => text !== '');
    this.kind = kindOfTexts(this.texts, prefixes);
  }

  get values(): Set<string> {
    this.distinct ??= new Set(this.texts);
    return this.distinct;
  }

  /** The cells without what changes when a label is typed again. */
  get looseCells(): string[] {
    this.loose ??= this.cells.map(looseLabelOf);
    return this.loose;
  }

  /** The share of the rows that have a cell here. */
  get fullness(): number {
    return this.texts.length / (this.cells.length || 1);
  }

  /** 1 if no value repeats. */
  get variety(): number {
    return this.values.size / (this.texts.length || 1);
  }

  get meanLength(): number {
    const sample = sampleOf(this.texts);
    return sample.reduce((sum, text) => sum + text.length, 0) / (sample.length || 1);
  }
}

const profiles = new WeakMap<Row[], Map<number, Profile>>();

/** It is worked out when first asked for, so that a table whose headers say everything does not pay for it. */
export function profileOf({ rows, preamble }: Table, { index }: Pick<Column, 'index'>): Profile {
  const ofTable = profiles.get(rows) ?? new Map<number, Profile>();
  const profile = ofTable.get(index) ?? new Profile(rows, index, preamble.prefixes);
  profiles.set(rows, ofTable.set(index, profile));
  return profile;
}

/** The share of the values among `cells` that always stand beside the same one of `others`. */
export function determinacy(cells: string[], others: string[]): number {
  const beside = new Map<string, string>();
  const varying = new Set<string>();
  for (const [row, text] of cells.entries()) {
    if (text === '') continue;
    const other = others[row] ?? '';
    if ((beside.get(text) ?? other) === other) beside.set(text, other);
    else varying.add(text);
  }
  return 1 - varying.size / (beside.size || 1);
}
