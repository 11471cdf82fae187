// Lists the concepts of a scheme from A to Z.

import type { Actor } from '../../../model/access.js';
import { keyRange } from '../../../model/text/collation.js';
import type { Label, Preference } from '../../../model/text/language.js';
import { checkLanguage, pickLabel, primaryOf } from '../../../model/text/language.js';
import { alphabetical } from '../../../store/graph/alphabetical.js';
import { languagesOf } from '../../../store/search/term-lookups.js';
import type { Database } from '../../database.js';
import { findScheme } from '../find.js';
import { readerFor } from '../reader.js';
import type { Paging, ShownText, StatusChoice, Summary } from '../summaries.js';
import { pageOf, preferenceIn, shownText, statusesOf, summaryOf } from '../summaries.js';

interface IndexOptions extends Paging, StatusChoice {
  lang?: string;
  /** Only labels that start with these letters, as the language's alphabet counts them. */
  letter?: string;
  /** Lists a concept under each of its alternative labels too. */
  synonyms?: boolean;
}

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

/** The concepts that have a label in the language, or an untagged one, from A to Z. */
export async function listAlphabetically(
  database: Database,
  actor: Actor,
  name: string,
  options: IndexOptions,
): Promise<{ items: IndexItem[]; hasMore: boolean }> {
  const reader = readerFor(database, actor);
  const { id, project } = await findScheme(reader, name);
  const wanted = options.lang === undefined ? project.defaultLanguage : checkLanguage(options.lang, 'lang');
  const preference = preferenceIn({ ...project, defaultLanguage: wanted }, wanted);
  const tags = (await languagesOf(reader, project.id, { withSynonyms: options.synonyms })).filter(
    (tag) => tag === '' || primaryOf(tag) === primaryOf(wanted),
  );
  const { letter } = options;
  const range = {
    project: project.id,
    languages: inOrderOfPreference(tags, preference),
    keysIn: (lang: string) => (letter === undefined ? undefined : keyRange(letter, lang)),
    withSynonyms: options.synonyms,
  };
  const page = pageOf(options);
  const found = await alphabetical(
    reader,
    range,
    { statuses: statusesOf(options), scheme: id },
    { ...page, limit: page.limit + 1 },
  );
  return {
    items: found.slice(0, page.limit).map((entry) => ({
      ...summaryOf(entry, preference),
      ...(entry.synonym && { synonym: shownText(entry.synonym) }),
    })),
    hasMore: found.length > page.limit,
  };
}
