// Gives what a text says without its markup, for searching and for places that can show only plain text.

import { decodeHTML } from 'entities';
import { contentOf, INLINE_ELEMENTS, type Tag } from './markup.js';
import type { Text } from './text.js';

/** `H<sub>2</sub>O` is one word, and two paragraphs are not. */
function gapFor({ name }: Tag): string {
  return name === '' || INLINE_ELEMENTS.has(name.slice(name.indexOf(':') + 1)) ? '' : ' ';
}

export function plainText(text: Text): Text {
  if (!text.hasMarkup) return text;
  const value = contentOf(text.value)
    .map((part) => (typeof part === 'string' ? decodeHTML(part) : gapFor(part)))
    .join('')
    .replace(/[ \t\r\n]+/g, ' ')
    .trim();
  return text.lang ? { value, lang: text.lang } : { value };
}
