// Checks language tags, and picks the label to show when the wanted language is missing.

import { LRUCache } from 'lru-cache';
import { invalid } from '../errors.js';
import { unique } from '../iterables.js';

/** Untagged text has the language `''`. */
export type Label = readonly [lang: string, text: string];

export type Direction = 'ltr' | 'rtl';

export const MAX_TAG_LENGTH = 64;
const WELL_FORMED = /^[a-z]{1,8}(-[a-z0-9]{1,8})*$/i;

const REGION_LENGTH = 2;
const SCRIPT_LENGTH = 4;

/** BCP 47's own casing (`pt-BR`, `zh-Hant`), so that equal tags are equal strings. */
export function canonicalLanguage(tag: string): string {
  let afterSingleton = false;
  return tag
    .toLowerCase()
    .split('-')
    .map((part, index) => {
      afterSingleton ||= part.length === 1;
      if (index === 0 || afterSingleton) return part;
      if (part.length === REGION_LENGTH) return part.toUpperCase();
      return part.length === SCRIPT_LENGTH ? part.charAt(0).toUpperCase() + part.slice(1) : part;
    })
    .join('-');
}

export function checkLanguage(tag: string, what: string): string {
  if (tag.length > MAX_TAG_LENGTH || !WELL_FORMED.test(tag)) {
    throw invalid(`${what}: "${tag}" is not a language tag such as en or pt-BR`);
  }
  return canonicalLanguage(tag);
}

export function primaryOf(tag: string): string {
  const dash = tag.indexOf('-');
  return dash < 0 ? tag : tag.slice(0, dash);
}

/** One step of the fallback: a tag, or with `variants` every tag that extends it. */
export interface LanguageRange {
  tag: string;
  variants: boolean;
}

export type Preference = readonly LanguageRange[];

/** Tags that name the same written language, the likeliest first. */
const KINDRED_TAGS = [
  ['zh-Hant', 'zh-TW', 'zh-HK', 'zh-MO'],
  ['zh-Hans', 'zh-CN', 'zh-SG'],
  ['nb', 'no'],
  ['he', 'iw'],
  ['id', 'in'],
];

/** `sr-Cyrl` for `sr-RS`: the language with the script that the tag names, or that its region writes in. */
function withScript(tag: string): string | undefined {
  try {
    const { language, script } = new Intl.Locale(tag).maximize();
    return script && `${language}-${script}`;
  } catch {
    // Intl does not take every well-formed tag.
    return undefined;
  }
}

const CACHED_TAGS = 500;
const kindred = new LRUCache<string, string[]>({
  max: CACHED_TAGS,
  memoMethod(tag): string[] {
    const primary = primaryOf(tag);
    const scripted = primary === tag ? undefined : withScript(tag);
    const others = KINDRED_TAGS.find((tags) => tags.includes(scripted ?? tag) || tags.includes(primary)) ?? [];
    return unique([...(scripted === undefined ? [] : [scripted]), ...others]).filter(
      (each) => each !== tag && each !== primary,
    );
  },
});

/** The other tags whose text a reader of this one reads as their own, such as `zh-Hant` for `zh-TW`. */
export function kindredTags(tag: string): string[] {
  return kindred.get(tag) ?? kindred.memo(tag);
}

function nearTo(tag: string): LanguageRange[] {
  const primary = primaryOf(tag);
  const closest = unique([tag, ...kindredTags(tag), primary]).map((each) => ({ tag: each, variants: false }));
  const scripts = kindredTags(tag).filter((each) => /-[A-Z][a-z]{3}$/.test(each));
  return [...closest, ...[...scripts, primary].map((each) => ({ tag: each, variants: true }))];
}

/** The one language fallback. Within a step, and after the last, the lowest tag wins. */
export function preferenceFor(wanted: string | undefined, projectDefault: string): Preference {
  const first = wanted === undefined || wanted === projectDefault ? [] : nearTo(wanted);
  return [...first, ...nearTo(projectDefault), { tag: '', variants: false }];
}

export function isInRange(lang: string, { tag, variants }: LanguageRange): boolean {
  return variants ? lang.startsWith(`${tag}-`) : lang === tag;
}

/** `labels` are sorted by tag, one per tag. */
export function pickLabel(labels: readonly Label[], preference: Preference): Label | undefined {
  for (const range of preference) {
    for (const label of labels) {
      if (isInRange(label[0], range)) return label;
    }
  }
  return labels[0];
}

/** What a filter on a language lets through: the tag, its variants, its primary language, untagged text. */
export function filterRanges(tag: string): LanguageRange[] {
  const exact = new Set([tag, primaryOf(tag), '']);
  return [...[...exact].map((each) => ({ tag: each, variants: false })), { tag, variants: true }];
}

const RTL_LETTER = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const RTL_LANGUAGES = new Set(['ar', 'ckb', 'dv', 'fa', 'he', 'iw', 'ks', 'ps', 'sd', 'syr', 'ug', 'ur', 'yi']);

export function directionOf([lang, text]: Label): Direction {
  if (!RTL_LETTER.test(text)) return 'ltr';
  const firstLetter = /\p{L}/u.exec(text)?.[0] ?? '';
  return RTL_LANGUAGES.has(primaryOf(lang)) || RTL_LETTER.test(firstLetter) ? 'rtl' : 'ltr';
}
