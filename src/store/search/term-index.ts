// Keeps the search index up to date: a resource's terms, their sort keys, and a project's distinct words.

import { sql } from 'kysely';
import type { IdRun } from '../../model/id-runs.js';
import { addToRuns } from '../../model/id-runs.js';
import { batches } from '../../model/iterables.js';
import type { ProjectContext } from '../../model/project.js';
import type { Outline } from '../../model/resource.js';
import { FIELDS, type SearchTerm } from '../../model/search/terms.js';
import { sortKey } from '../../model/text/collation.js';
import { gramsOf, searchForm, spellingOf, storable } from '../../model/text/folding.js';
import { type Label, type Preference, pickLabel, preferenceFor } from '../../model/text/language.js';
import { WordSet } from '../../model/text/word-set.js';
import type { Condition, Connection } from '../db/connection.js';
import { runDeferred } from '../db/deferred.js';
import { insertRows, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { FIRST_UNSHOWN, TERM_STRIDE } from '../db/term-ids.js';
import { TERM_OWNER } from '../db/term-sql.js';
import { labelKey } from '../graph/sort-keys.js';

/** Of a longer note only this much is searched, which keeps within PostgreSQL's limit for one row's tokens. */
const MAX_INDEXED_LENGTH = 50_000;

const WORDS_PER_BATCH = 10_000;
const KEYS_PER_BATCH = 5000;

/** Stands for the words of a text that folds to nothing. */
const NO_WORDS = '§';

function termsOfRun(first: number, last: number): Condition {
  return sql<boolean>`id between ${first * TERM_STRIDE} and ${(last + 1) * TERM_STRIDE - 1}`;
}

/** The term that a resource goes by has no text of its own: the resource's labels hold it. */
export function labelIn(labels: Label[], lang: string): string {
  return labels.find(([tag]) => tag === lang)?.[1] ?? '';
}

export async function removeTerms(tx: Connection, resources: number[]): Promise<void> {
  const runs: IdRun[] = [];
  for (const resource of resources) addToRuns(runs, resource);
  for (const [first, last] of runs) {
    await tx.dialect.syncTokens(tx.db, 'term', 'remove', termsOfRun(first, last));
    await runDeferred(tx.db, sql`delete from term where ${termsOfRun(first, last)}`.compile(tx.db));
  }
}

/** Collects search terms and writes them in bulk. They are searchable after `finish`. */
export class TermWriter {
  private readonly tx: Connection;
  private readonly project: number;
  private readonly preference: Preference;
  private rows: Tables['term'][] = [];
  private words: WordSet = new WordSet();
  /** The resources whose terms are not yet in the token index. */
  private readonly runs: IdRun[] = [];

  constructor(tx: Connection, project: ProjectContext) {
    this.tx = tx;
    this.project = project.id;
    this.preference = preferenceFor(undefined, project.defaultLanguage);
  }

  /** The resource must have no terms at the moment. Returns the sort key of the label that the project shows for it. */
  add({ id: resource, labels }: Outline, terms: SearchTerm[]): string | null {
    const defaultLang = pickLabel(labels, this.preference)?.[0];
    let defaultKey: string | null = null;
    addToRuns(this.runs, resource);
    let nextShown = 0;
    let nextOther = FIRST_UNSHOWN;
    for (const { field, lang, text, shown } of terms) {
      const words = searchForm(text.slice(0, MAX_INDEXED_LENGTH)) || NO_WORDS;
      this.words.addAll(words);
      const key = shown || field === 'altLabel' ? sortKey(text, lang) : null;
      if (shown && lang === defaultLang) defaultKey = key;
      this.rows.push({
        id: resource * TERM_STRIDE + (shown ? nextShown++ : nextOther++),
        project: this.project,
        field: FIELDS.indexOf(field),
        lang,
        spelling: spellingOf(text),
        words,
        sort_key: key,
        text: shown ? null : storable(text),
      });
    }
    return defaultKey;
  }

  /** Writes the terms collected so far. */
  async flush(): Promise<void> {
    await insertRows(this.tx, 'term', this.rows);
    this.rows = [];
  }

  /** Writes them and adds them to the token index. */
  async index(): Promise<void> {
    await this.flush();
    for (const [first, last] of this.runs.splice(0))
      await this.tx.dialect.syncTokens(this.tx.db, 'term', 'add', termsOfRun(first, last));
  }

  /** Writes and indexes all that is left, the distinct words included. */
  async finish(): Promise<void> {
    const { db, dialect } = this.tx;
    await this.index();
    if (this.words.words.length === 0) return;
    // The distinct words serve substring search. One that is no longer used finds nothing and does no harm.
    const [before] = await rowsOf(this.tx, sql<{ highest: number | null }>`select max(id) as highest from word`);
    for (const words of batches(this.words.words.sort(), WORDS_PER_BATCH)) {
      const rows = words.map((word) => ({ project: this.project, word, grams: gramsOf(word).join(' ') }));
      await insertRows(this.tx, 'word', rows, 'on conflict do nothing');
    }
    await dialect.syncTokens(db, 'word', 'add', sql<boolean>`id > ${before?.highest ?? 0}`);
    this.words = new WordSet();
  }
}

/** Makes the sort keys of all terms again, for when the locale data has changed. */
export async function rebuildSortKeys(tx: Connection): Promise<void> {
  for (let after = -1; ; ) {
    const rows = await rowsOf(
      tx,
      sql<{ id: number; lang: string; sort_key: string | null; text: string | null; labels: string }>`
      select t.id, t.lang, t.sort_key, t.text, r.labels from term t cross join resource r
      where t.id > ${after} and (t.text is null or t.field = ${sql.lit(FIELDS.indexOf('altLabel'))}) and r.id = ${TERM_OWNER} order by t.id limit ${sql.lit(KEYS_PER_BATCH)}`,
    );
    if (rows.length === 0) return;
    for (const { id, lang, sort_key, text, labels } of rows) {
      const key = sortKey(text ?? labelIn(JSON.parse(labels), lang), lang);
      if (key !== sort_key) await rowsOf(tx, sql`update term set sort_key = ${key} where id = ${id}`);
      after = id;
    }
  }
}

/** Sets each resource's `label_key` again, for when the project's default language or the sort keys have changed. */
export async function rebuildLabelKeys(tx: Connection, { id, defaultLanguage }: ProjectContext): Promise<void> {
  const key = labelKey(preferenceFor(undefined, defaultLanguage));
  await rowsOf(
    tx,
    sql`update resource as r set label_key = ${key} where r.project = ${id} and r.label_key is not null`,
  );
}
