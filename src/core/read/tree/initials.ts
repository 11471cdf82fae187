// Finds the letters that a scheme's A to Z index has entries for.

import type { Actor } from '../../../model/access.js';
import { LIVE, type Status } from '../../../model/status.js';
import { keyRange, sortKey } from '../../../model/text/collation.js';
import { checkLanguage, type Label, primaryOf } from '../../../model/text/language.js';
import type { Reader } from '../../../store/db/reader.js';
import { alphabetical } from '../../../store/graph/alphabetical.js';
import type { Scheme } from '../../../store/graph/schemes.js';
import { languagesOf } from '../../../store/search/term-lookups.js';
import type { Database } from '../../database.js';
import { letOthersIn } from '../../pause.js';
import { cacheUntilChanged, stateOf } from '../cache.js';
import { findScheme } from '../find.js';
import { readerFor } from '../reader.js';

interface InitialsChoice {
  statuses: readonly Status[];
  /** There is a limit because Chinese and Japanese have thousands of initials. */
  most: number;
}

const FOR_PAGES: InitialsChoice = { statuses: LIVE, most: 80 };
const LAST_KEY = '\u{10ffff}';

const cachedInitials = cacheUntilChanged<string[]>();

/** The letter that the label is filed under: E for "Étang", but Ä in Swedish and CH in Czech. */
function initialOf([lang, text]: Label): string | undefined {
  const [first = '', second = ''] = text.trim().normalize('NFC');
  const key = sortKey(text, lang);
  const bare = first.normalize('NFD').replace(/\p{M}/gu, '');
  return [bare.toUpperCase(), first.toUpperCase(), first, (first + second).toUpperCase(), second].find((start) => {
    const { from, to } = keyRange(start, lang);
    return from !== '' && from <= key && key < to;
  });
}

/** Skips through the index, from each initial to the first label after it. */
async function initialsIn(
  reader: Reader,
  scheme: Scheme,
  lang: string,
  { statuses, most }: InitialsChoice,
): Promise<string[]> {
  const initials: string[] = [];
  let from = '';
  while (initials.length < most) {
    const [next] = await alphabetical(
      reader,
      { project: scheme.project.id, languages: [lang], keysIn: () => ({ from, to: LAST_KEY }), withSynonyms: true },
      { statuses, scheme: scheme.id },
      { offset: 0, limit: 1 },
    );
    const label = next?.synonym ?? next?.labels.find(([tag]) => tag === lang);
    const initial = label && initialOf(label);
    if (initial === undefined) break;
    initials.push(initial);
    from = keyRange(initial, lang).to;
    await letOthersIn();
  }
  return initials;
}

/** The letters for which `listAlphabetically` has something with `synonyms`, in the order of the language. */
export async function listInitials(
  database: Database,
  actor: Actor,
  name: string,
  lang?: string,
  choice: InitialsChoice = FOR_PAGES,
): Promise<string[]> {
  const reader = readerFor(database, actor);
  const scheme = await findScheme(reader, name);
  const wanted = lang === undefined ? scheme.project.defaultLanguage : checkLanguage(lang, 'lang');
  const variant = `${scheme.id} ${wanted} ${choice.most} ${choice.statuses.join()}`;
  return cachedInitials(await stateOf(reader, scheme), variant, async () => {
    const initials = new Map<string, string>();
    for (const tag of await languagesOf(reader, scheme.project.id, { withSynonyms: true })) {
      if (tag !== '' && primaryOf(tag) !== primaryOf(wanted)) continue;
      for (const initial of await initialsIn(reader, scheme, tag, choice))
        initials.set(keyRange(initial, wanted).from, initial);
    }
    return [...initials.keys()].sort().flatMap((key) => initials.get(key) ?? []);
  });
}
