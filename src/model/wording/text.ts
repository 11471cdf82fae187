// Defines a label or note as people see it, with its language and markup, and converts between that and a literal.

import { RDF } from '../rdf/namespaces.js';
import { type Literal, literalsOf, type Properties } from '../rdf/values.js';
import { canonicalLanguage } from '../text/language.js';
import { FORMATTING_ELEMENTS, hasElement, hasEntity, isWellFormed, tidyMarkup, wrapperOf } from './markup.js';

export const HTML = `${RDF}HTML`;
export const XML_LITERAL = `${RDF}XMLLiteral`;
export const CITATION = 'dcterms:bibliographicCitation';
export const NOTE_VALUE = 'rdf:value';

/** Where a note that is a node has its text, the likeliest first. */
const NOTE_FORMS = [CITATION, NOTE_VALUE, 'rdfs:comment'];

export interface Text {
  /** With its tags, but without the element that carries the language. */
  value: string;
  lang?: string;
  hasMarkup?: boolean;
}

export interface TypedText extends Text {
  /** Stored markup as its author saw it after cleaning. These tags may stay, like those that are stored. */
  seen?: string;
}

export function isMarkupType(datatype: string | undefined): boolean {
  return datatype === HTML || datatype === XML_LITERAL;
}

export function textOf(literal: Literal): Text {
  const { value, lang, datatype } = literal;
  if (!isMarkupType(datatype)) return lang ? { value, lang } : { value };
  const wrapper = wrapperOf(value);
  if (!wrapper) return { value, hasMarkup: true };
  return { value: wrapper.content, lang: canonicalLanguage(wrapper.lang), hasMarkup: true };
}

/** `''` if there is none, or it is `und`. */
export function languageOf({ lang }: Text): string {
  return lang === undefined || lang === 'und' ? '' : lang;
}

/** Equal for texts that every API shows alike. */
export function textKey(text: Text): string {
  return `${languageOf(text)} ${text.value}`;
}

export function isBlankText({ value }: Text): boolean {
  return value.trim() === '';
}

/** The literals that hold the text of a note that is a node, such as `[ rdf:value "…"; dct:source "…" ]`. */
export function noteForms(node: Properties): Literal[] {
  const name = NOTE_FORMS.find((each) => literalsOf(node, each).length > 0);
  return name === undefined ? [] : literalsOf(node, name);
}

export function literalOfText({ value, lang, hasMarkup }: Text, datatype: string = HTML): Literal {
  if (hasMarkup) return { value: lang ? `<div xml:lang="${lang}">${value}</div>` : value, datatype };
  return lang ? { value, lang } : { value };
}

/**
 * When typed text that had no markup gets it. An API cannot be told, so it goes by what its clients send:
 * `html` takes any formatting, `emphasis` takes emphasis and links if they need no tidying, and `never` takes none.
 */
export type MarkupRule = 'html' | 'emphasis' | 'never';

const EMPHASIS = new Set(['strong', 'em', 'a']);

function gainsMarkup(typed: string, earlier: string, rule: MarkupRule): boolean {
  if (rule === 'never') return false;
  const elements = rule === 'html' ? FORMATTING_ELEMENTS : EMPHASIS;
  // Tags that a plain text has had all along are part of what it says.
  if (!hasElement(typed, elements) || hasElement(earlier, elements)) return false;
  return rule === 'html' || tidyMarkup(typed) === typed;
}

/** A text stops being markup when its last element goes, or when it could only be kept by escaping it. */
function keepsMarkup(typed: string, earlier: string): boolean {
  if (hasElement(typed) || hasEntity(typed)) return true;
  return !hasElement(earlier) && tidyMarkup(typed, earlier) === typed;
}

function markupLiteral({ seen = '', ...typed }: TypedText, stored: Literal, earlier: Text): Literal {
  const value = typed.value === earlier.value ? typed.value : tidyMarkup(typed.value, seen + earlier.value);
  const datatype = stored.datatype === XML_LITERAL && isWellFormed(value) ? XML_LITERAL : HTML;
  const wrapper = languageOf(typed) === languageOf(earlier) ? wrapperOf(stored.value) : undefined;
  if (!wrapper) return literalOfText({ value, lang: typed.lang, hasMarkup: true }, datatype);
  const wrapped = wrapper.start + value + wrapper.end;
  // A paragraph that carries the language cannot hold further paragraphs.
  const isIntact = wrapperOf(wrapped)?.content === value;
  return isIntact ? { value: wrapped, datatype } : literalOfText({ ...typed, value, hasMarkup: true }, datatype);
}

/** The literal for a text that someone has typed, over the stored one if there is one. It keeps that one's datatype. */
export function typedLiteral(typed: TypedText, stored: Literal | undefined, rule: MarkupRule): Literal {
  const earlier = stored && textOf(stored);
  const { value, seen } = typed;
  const lang = earlier && languageOf(earlier) === languageOf(typed) ? earlier.lang : typed.lang;
  if (stored && earlier?.hasMarkup) {
    const isKept = value === earlier.value || keepsMarkup(value, earlier.value);
    return isKept ? markupLiteral({ value, lang, seen }, stored, earlier) : literalOfText({ value, lang });
  }
  if (gainsMarkup(value, earlier?.value ?? '', rule))
    return literalOfText({ value: tidyMarkup(value), lang, hasMarkup: true });
  return stored?.datatype && !lang ? { value, datatype: stored.datatype } : literalOfText({ value, lang });
}

/** The same for a client that can state a datatype, and gets the one that it states. Only markup is not lost silently. */
export function statedLiteral(given: Literal, stored: Literal | undefined): Literal {
  const isRetyped = given.datatype === undefined && isMarkupType(stored?.datatype) && hasElement(given.value);
  return isRetyped ? typedLiteral(given, stored, 'never') : given;
}
