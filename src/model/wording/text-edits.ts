// Turns "the list of texts is now this" into operations, for an API that shows texts in a shape of its own.

import type { Operation, Rewording } from '../editing/change.js';
import { groupBy } from '../iterables.js';
import { type Literal, type Value, valueKey } from '../rdf/values.js';
import { isSameText, pairTexts } from './pairing.js';
import { isName, type PlacedText, placedText, type StoredText } from './stored-texts.js';
import { isMarkupType, type MarkupRule, statedLiteral, type TypedText, typedLiteral } from './text.js';

export interface WantedText extends PlacedText, TypedText {
  /** The literal, from a client that speaks RDF. Without one, the text counts as typed. */
  literal?: Literal;
  /** The SKOS-XL label that the client says it is. */
  label?: string;
}

export function statedText(property: string, literal: Literal): WantedText {
  return Object.assign(placedText(property, literal), { literal });
}

/** The literal for a wanted text, in place of the stored one if there is one. */
export function literalFor(wanted: WantedText, stored: Literal | undefined, rule: MarkupRule = 'never'): Literal {
  if (!isName(wanted.property))
    return wanted.literal ? statedLiteral(wanted.literal, stored) : typedLiteral(wanted, stored, rule);
  return wanted.literal ?? typedLiteral(wanted, isMarkupType(stored?.datatype) ? undefined : stored, 'never');
}

export function isUnchanged(stored: StoredText, wanted: WantedText): boolean {
  if (!isSameText(stored, wanted)) return false;
  const stated = wanted.literal && valueKey(literalFor(wanted, stored.statements[0].literal));
  return stated === undefined || stored.statements.some(({ literal }) => valueKey(literal) === stated);
}

/** Changes a stored text to the literal, or without one removes it. */
export function rewording(
  stored: Pick<StoredText, 'property' | 'statements'>,
  to?: Literal & { property: string },
  label?: string,
): Rewording {
  const { property, value, lang } = placedText(stored.property, stored.statements[0].literal);
  return { from: { property, value, lang, label }, to };
}

export function rewordings(uri: string, changes: Rewording[]): Operation[] {
  return changes.length > 0 ? [{ op: 'reword', uri, changes }] : [];
}

interface TextOptions {
  literalOf?(wanted: WantedText, stored: Literal | undefined): Literal;
  /** The values that state a new text. */
  valuesOf?(wanted: WantedText, literal: Literal): Value[];
}

/** The operations that turn the shown texts into the wanted ones. There are none if the lists say the same. */
export function textEdits(
  uri: string,
  shown: StoredText[],
  wanted: WantedText[],
  { literalOf = literalFor, valuesOf = (_wanted, literal) => [literal] }: TextOptions = {},
): Operation[] {
  const named = ({ label }: WantedText): StoredText | undefined =>
    label === undefined
      ? undefined
      : shown.find(({ statements }) => statements.some(({ link }) => link?.uri === label));
  const { pairs, dropped, added } = pairTexts(shown, wanted, named);
  const changed = [...pairs]
    .filter(([stored, text]) => !isUnchanged(stored, text))
    .map(([stored, text]) =>
      rewording(stored, { ...literalOf(text, stored.statements[0].literal), property: text.property }, text.label),
    );
  const additions = [...groupBy(added, ({ property }) => property)].flatMap(([property, texts]): Operation[] => {
    const values = texts.flatMap((text) => valuesOf(text, literalOf(text, undefined)));
    return values.length > 0 ? [{ op: 'add', uri, property, values }] : [];
  });
  return [...rewordings(uri, [...changed, ...dropped.map((stored) => rewording(stored))]), ...additions];
}
