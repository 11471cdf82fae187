// Checks language tags, and picks the label to show when the wanted language is missing.

import { invalid } from '../errors.js';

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

function nearTo(tag: string): LanguageRange[] {
  const primary = primaryOf(tag);
  return [
    ...(primary === tag ? [] : [{ tag, variants: false }]),
    { tag: primary, variants: false },
    { tag: primary, variants: true },
  ];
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
