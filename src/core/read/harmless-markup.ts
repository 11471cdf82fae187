// Cleans stored markup for APIs whose clients put it into a page, and tells when a client only sends that back.

import { createRequire } from 'node:module';
import type sanitizeHtml from 'sanitize-html';
import { unique } from '../../model/iterables.js';
import { attributesOf, HARMLESS_ADDRESS, partsOf, type Tag } from '../../model/wording/markup.js';
import type { PlacedText } from '../../model/wording/stored-texts.js';
import { isBlankText, languageOf, type Text } from '../../model/wording/text.js';
import type { WantedText } from '../../model/wording/text-edits.js';

/** These run code, load a document, take input, or change how what follows is parsed. A browser ignores unknown elements. */
const ACTIVE_ELEMENTS = new Set(
  `script style template slot noscript svg math link meta base title html head body
  iframe frame frameset noframes fencedframe portal object param embed noembed applet audio video source track bgsound image
  form input button select textarea keygen isindex dialog area marquee xmp listing plaintext`.split(/\s+/),
);
/** Names with hyphens are out, because frameworks bind code to them. */
const PLAIN_ATTRIBUTE = /^(?!on|form|popover|command)(?:(?:xmlns:)?[a-z]+|xml:(?:lang|id|space))$/;
const ACTIVE_ATTRIBUTES = new Set(['style', 'is', 'srcset', 'ping', 'autofocus', 'contenteditable']);
const ADDRESS_ATTRIBUTES = new Set(['href', 'src', 'cite', 'background', 'longdesc', 'lowsrc', 'dynsrc', 'usemap']);
/** Attributes that every parser reads alike: quoted, and with plain spaces between them. */
const SOUND_ATTRIBUTES = /^(?:[ \t\r\n]+[\w:]+=(?:"[^"]*"|'[^']*'))*[ \t\r\n]*\/?$/;

function isInertElement(name: string): boolean {
  return /^(?:\w+:)?\w+$/.test(name) && !ACTIVE_ELEMENTS.has(name.slice(name.indexOf(':') + 1));
}

function isInertAttribute(name: string, value: string): boolean {
  if (ADDRESS_ATTRIBUTES.has(name)) return HARMLESS_ADDRESS.test(value);
  return PLAIN_ATTRIBUTE.test(name) && !ACTIVE_ATTRIBUTES.has(name);
}

function isInert(part: Tag | string): boolean {
  if (typeof part === 'string') return !part.includes('<');
  return (
    isInertElement(part.name) &&
    SOUND_ATTRIBUTES.test(part.attributes) &&
    attributesOf(part).every(({ name, value }) => isInertAttribute(name, value))
  );
}

function withInertAttributes(tagName: string, given: sanitizeHtml.Attributes): sanitizeHtml.Tag {
  const kept = Object.entries(given).filter(([name, value]) => isInertAttribute(name, value));
  return { tagName, attribs: Object.fromEntries(kept) };
}

/** The words of a text, without markup that could run. Plain text, and markup that has none such, stay as they are. */
export function harmlessValue({ value, hasMarkup }: Text): string {
  if (!hasMarkup) return value;
  const parts = partsOf(value);
  if (parts.every(isInert)) return value;
  const names = parts.flatMap((part) => (typeof part === 'string' ? [] : part.name));
  // Loaded only now, since every import job would otherwise start more slowly.
  const sanitize: typeof sanitizeHtml = createRequire(import.meta.url)('sanitize-html');
  return sanitize(value, {
    allowedTags: unique(names).filter(isInertElement),
    allowedAttributes: false,
    transformTags: { '*': withInertAttributes },
  });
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
