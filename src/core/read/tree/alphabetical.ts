// Lists the concepts of a scheme from A to Z.

import type { Actor } from '../../../model/access.js';
import { batches } from '../../../model/iterables.js';
import { keyRange } from '../../../model/text/collation.js';
import type { Label, Preference } from '../../../model/text/language.js';
import { checkLanguage, pickLabel, primaryOf } from '../../../model/text/language.js';
import type { Reader } from '../../../store/db/reader.js';
import { EVERY_ROW } from '../../../store/db/sql.js';
import {
  alphabetical,
  type IndexEntry,
  type IndexRange,
  indexRows,
  toEntry,
} from '../../../store/graph/alphabetical.js';
import { outlinesById } from '../../../store/graph/resources.js';
import type { Scheme } from '../../../store/graph/schemes.js';
import { languagesOf } from '../../../store/search/term-lookups.js';
import type { Database } from '../../database.js';
import { findScheme } from '../find.js';
import { readerFor } from '../reader.js';
import type { Paging, ShownText, StatusChoice, Summary } from '../summaries.js';
import { pageOf, preferenceIn, shownText, statusesOf, summaryOf } from '../summaries.js';

const ENTRIES_PER_STEP = 500;

interface IndexOptions extends Paging, StatusChoice {
  lang?: string;
  /** Only labels that start with these letters, as the language's alphabet counts them. */
  letter?: string;
  /** Only labels that start with a digit, or only those that sort before the digits. */
  group?: InitialGroup;
  /** Lists a concept under each of its alternative labels too. */
  synonyms?: boolean;
}

export type InitialGroup = 'digits' | 'symbols';

export interface IndexItem extends Summary {
  /** The alternative label that this entry is filed under. */
  synonym?: ShownText;
}

function inOrderOfPreference(tags: string[], preference: Preference): string[] {
  const ordered: string[] = [];
  let rest: Label[] = tags.map((tag) => [tag, '']);
  while (true) {
    const best = pickLabel(rest, preference);
    if (!best) return ordered;
    ordered.push(best[0]);
    rest = rest.filter((label) => label !== best);
  }
}

function keysOfGroup(group: InitialGroup, lang: string): { from: string; to: string } {
  const firstDigit = keyRange('0', lang).from;
  return group === 'symbols' ? { from: '', to: firstDigit } : { from: firstDigit, to: keyRange('9', lang).to };
}

/** The group whose entries hold those of this initial, unless it is a letter. */
export function groupOf(initial: string, lang: string): InitialGroup | undefined {
  const { from } = keyRange(initial, lang);
  return (['symbols', 'digits'] as const).find((group) => from < keysOfGroup(group, lang).to);
}

/** The part of the index to read, and the languages in which its concepts are named. */
async function partOfIndex(
  reader: Reader,
  { project }: Scheme,
  { lang, letter, group, synonyms }: IndexOptions,
): Promise<{ range: IndexRange; preference: Preference }> {
  const wanted = lang === undefined ? project.defaultLanguage : checkLanguage(lang, 'lang');
  const preference = preferenceIn({ ...project, defaultLanguage: wanted }, wanted);
  const tags = (await languagesOf(reader, project.id, { withSynonyms: synonyms })).filter(
    (tag) => tag === '' || primaryOf(tag) === primaryOf(wanted),
  );
  const range = {
    project: project.id,
    languages: inOrderOfPreference(tags, preference),
    keysIn: (tag: string) => (letter === undefined ? group && keysOfGroup(group, tag) : keyRange(letter, tag)),
    withSynonyms: synonyms,
  };
  return { range, preference };
}

function itemOf(entry: IndexEntry, preference: Preference): IndexItem {
  return { ...summaryOf(entry, preference), ...(entry.synonym && { synonym: shownText(entry.synonym) }) };
}

/** The concepts that have a label in the language, or an untagged one, from A to Z. */
export async function listAlphabetically(
  database: Database,
  actor: Actor,
  name: string,
  options: IndexOptions,
): Promise<{ items: IndexItem[]; hasMore: boolean }> {
  const reader = readerFor(database, actor);
  const scheme = await findScheme(reader, name);
  const { range, preference } = await partOfIndex(reader, scheme, options);
  const page = pageOf(options);
  const found = await alphabetical(
    reader,
    range,
    { statuses: statusesOf(options), scheme: scheme.id },
    { ...page, limit: page.limit + 1 },
  );
  return {
    items: found.slice(0, page.limit).map((entry) => itemOf(entry, preference)),
    hasMore: found.length > page.limit,
  };
}

/** The same for an API that need not page. The order is read at once, and the labels as the batches are asked for. */
export async function indexInBatches(
  reader: Reader,
  scheme: Scheme,
  options: IndexOptions,
): Promise<AsyncIterable<IndexItem[]>> {
  const { range, preference } = await partOfIndex(reader, scheme, options);
  const { offset = 0, limit = EVERY_ROW.limit - offset } = options;
  const rows = await indexRows(reader, range, { statuses: statusesOf(options), scheme: scheme.id }, { offset, limit });
  async function* items(): AsyncGenerator<IndexItem[]> {
    for (const batch of batches(rows, ENTRIES_PER_STEP)) {
      const found = await outlinesById(
        reader,
        batch.map(({ resource }) => resource),
      );
      const outlines = new Map(found.map((outline) => [outline.id, outline]));
      yield batch.flatMap((row) => {
        const outline = outlines.get(row.resource);
        return outline ? itemOf(toEntry(outline, row), preference) : [];
      });
    }
  }
  return items();
}
