// Cleans stored markup for APIs whose clients put it into a page, and tells when a client only sends that back.

import sanitizeHtml from 'sanitize-html';
import { FORMATTING_ELEMENTS, tidyMarkup } from './markup.js';
import type { PlacedText } from './stored-texts.js';
import { isBlankText, languageOf, type Text } from './text.js';
import type { WantedText } from './text-edits.js';

const ALLOWED: sanitizeHtml.IOptions = {
  allowedTags: [...FORMATTING_ELEMENTS, 'img', 'caption', 'tfoot', 'figure', 'figcaption'],
  allowedAttributes: {
    '*': ['title', 'lang', 'xml:lang', 'dir', 'class'],
    a: ['href', 'target', 'rel'],
    img: ['src', 'alt', 'width', 'height'],
    td: ['colspan', 'rowspan'],
    th: ['colspan', 'rowspan'],
  },
};

/** The words of a text, without markup that could run. Plain text, and markup that an edit would keep whole, stay as they are. */
export function harmlessValue({ value, hasMarkup }: Text): string {
  return !hasMarkup || tidyMarkup(value) === value ? value : sanitizeHtml(value, ALLOWED);
}

/** A text of which nothing is left is not shown. */
export function harmlessTexts<T extends Text>(texts: T[]): T[] {
  if (!texts.some(({ hasMarkup }) => hasMarkup)) return texts;
  return texts.map((text) => ({ ...text, value: harmlessValue(text) })).filter((text) => !isBlankText(text));
}

/**
 * Turns a list that was made from `harmlessTexts` of the stored ones into what the client would have sent, had it seen
 * them whole. So the cleaning is never stored for a text that was left alone.
 */
export function withStoredMarkup(sent: PlacedText[], stored: PlacedText[]): WantedText[] {
  const cleaned = stored.map((text) => ({ text, shown: harmlessValue(text) }));
  if (cleaned.every(({ text, shown }) => shown === text.value)) return sent;
  const seen = cleaned.map(({ text, shown }) => (text.hasMarkup ? shown : '')).join('');
  const restored = sent.flatMap((wanted): WantedText[] => {
    const same = cleaned.filter(({ shown }) => shown === wanted.value);
    const inPlace = same.filter(
      ({ text }) => text.property === wanted.property && languageOf(text) === languageOf(wanted),
    );
    const meant = inPlace.length > 0 ? inPlace : same.slice(0, 1);
    return meant.length > 0 ? meant.map(({ text }) => ({ ...wanted, value: text.value })) : [{ ...wanted, seen }];
  });
  const unseen = cleaned.filter(({ shown }) => isBlankText({ value: shown }));
  return [...restored, ...unseen.map(({ text: { property, value, lang } }) => ({ property, value, lang }))];
}
