// Records which statements a table can express, so that importing it leaves all others alone.

import { formOf, isSymmetric, type Side } from '../rdf/relations.js';
import { isBlank } from '../rdf/uri.js';
import type { Value } from '../rdf/values.js';
import type { Kind } from '../resource.js';
import { textOf } from '../wording/text.js';

/** The start of the IRIs at the two ends of a mapping set. */
export interface MappingEnds {
  subjects: string[];
  objects: string[];
}

/** The statements that a table's columns can express. The table says nothing about others, so an update keeps them. */
export class Coverage {
  /** The kinds of resource that the table lists in full. */
  readonly lists: Set<Kind> = new Set();
  /** By property, a language that its column is only assumed to have. Untagged text is as good. */
  readonly assumed: Map<string, string> = new Map();
  /** For a mapping set, the vocabularies that it maps between. */
  between: MappingEnds | undefined;
  private readonly texts: Set<string> = new Set();
  private readonly references: Set<string> = new Set();
  private readonly sides: Set<string> = new Set();

  /** `''` is untagged and typed text. */
  addTexts(property: string, lang: string): void {
    this.texts.add(`${property} ${lang}`);
  }

  addLinks(property: string): void {
    const { relation, inverted } = formOf(property);
    this.references.add(property);
    this.sides.add(`${relation} ${inverted}`);
    if (isSymmetric(relation)) this.sides.add(`${relation} ${!inverted}`);
  }

  /** A cell cannot hold a blank node or an empty text, so it says nothing against one. */
  hasValue(property: string, value: Value): boolean {
    if ('value' in value) return this.texts.has(`${property} ${textOf(value).lang ?? ''}`) && value.value.trim() !== '';
    return 'uri' in value && this.references.has(property) && !isBlank(value.uri);
  }

  hasLink({ relation, inverted }: Side, other: string): boolean {
    const isMapped = this.between?.objects.some((start) => other.startsWith(start)) ?? true;
    return isMapped && this.sides.has(`${relation} ${inverted}`) && !isBlank(other);
  }
}

/** A text as a cell gives it back. */
export function cellText(text: string): string {
  const trimmed = text.trim();
  return /[\r\u200b]/.test(trimmed)
    ? trimmed.replace(/\r\n?/g, '\n').replace(/^[\s\u200b]+|(?<![\s\u200b])[\s\u200b]+$/g, '')
    : trimmed;
}
