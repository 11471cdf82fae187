// Reads the labels and notes of a resource, however its statements put them: as literals, as blank nodes, or as
// resources of their own.

import { LITERAL_FORM } from '../rdf/namespaces.js';
import { XL_RELATIONS } from '../rdf/relations.js';
import type { Value } from '../rdf/values.js';
import { type Literal, literalsOf, type Nested, type Properties } from '../rdf/values.js';
import type { Resource } from '../resource.js';
import { LABEL_FIELDS, NAMING_PROPERTIES, NOTE_PROPERTIES, SORT_LABEL } from '../search/terms.js';
import { isBlankText, literalOfText, NOTE_VALUE, noteForms, type Text, textKey, textOf } from './text.js';

export const SOURCE = 'dcterms:source';
export const LABEL_PROPERTIES: readonly string[] = LABEL_FIELDS.map((field) => `skos:${field}`);
export const DESCRIPTIONS: readonly string[] = ['dcterms:description', 'dc:description', 'rdfs:comment'];
/** The properties whose values may be resources that hold the text. */
export const NOTE_RELATIONS: readonly string[] = [...NOTE_PROPERTIES.values(), 'dcterms:description'];
/** The properties that may lead to a resource that holds a label or a note. */
export const HOLDING_RELATIONS: readonly string[] = [...XL_RELATIONS, ...NOTE_RELATIONS];

const NAMES = new Set([...LABEL_PROPERTIES, ...NAMING_PROPERTIES, SORT_LABEL, LITERAL_FORM]);
const NOTES = new Set([...NOTE_RELATIONS, ...DESCRIPTIONS, SOURCE]);

/** Names are shown just as they are stored, so they have no markup. */
export function isName(property: string): boolean {
  return NAMES.has(property);
}

export function isTextProperty(property: string): boolean {
  return NAMES.has(property) || NOTES.has(property);
}

/** Whether other resources may hold some of the texts of a description that still has its links. */
export function linksToTexts(properties: Properties): boolean {
  return HOLDING_RELATIONS.some((relation) => properties[relation]?.some((value) => 'uri' in value));
}

/** Whether it may hold a label or a note of the resources that link to it. */
export function isTextHolder({ kind, properties }: Pick<Resource, 'kind' | 'properties'>): boolean {
  return kind === 'label' || (kind === 'other' && NOTE_VALUE in properties);
}

/** The property under which a node or a link states a text of this property. */
export function holdingProperty(property: string): string {
  return LABEL_PROPERTIES.includes(property) ? property.replace('skos:', 'skosxl:') : property;
}

/** A link to a SKOS-XL label or a note, with the statements of that resource. */
export interface TextLink {
  relation: string;
  uri?: string;
  properties: Properties;
}

/** One way in which a resource states a text: plainly, or by the `node` or `link` that holds the literal. */
export interface Statement<Link extends TextLink = TextLink> {
  literal: Literal;
  node?: Nested;
  link?: Link;
}

export interface PlacedText extends Text {
  /** For a SKOS-XL label, the plain property. */
  property: string;
}

/** A text with all the ways in which it is stated, such as a plain label and its SKOS-XL twin. */
export interface StoredText<Link extends TextLink = TextLink> extends PlacedText {
  statements: [Statement<Link>, ...Statement<Link>[]];
}

export function isPlain({ node, link }: Statement): boolean {
  return !node && !link;
}

export function placedText(property: string, literal: Literal): PlacedText {
  return Object.assign(textOf(isName(property) ? literalOfText(literal) : literal), { property });
}

/** The literals that hold the texts of a node or a linked resource. */
export function formsIn(property: string, holder: Properties): Literal[] {
  if (LABEL_PROPERTIES.includes(property)) return literalsOf(holder, LITERAL_FORM);
  return NOTES.has(property) ? noteForms(holder) : [];
}

/** A note may also link to a document that merely has a comment. That is not the note's text. */
function holdsText({ relation, properties }: TextLink, property: string): boolean {
  return relation !== property || (NOTE_VALUE in properties && NOTE_RELATIONS.includes(relation));
}

function statementsOf<Link extends TextLink>(
  properties: Properties,
  links: readonly Link[],
  property: string,
): Statement<Link>[] {
  const holding = holdingProperty(property);
  const inNode = (value: Value): Statement<Link>[] =>
    'properties' in value ? formsIn(property, value.properties).map((literal) => ({ literal, node: value })) : [];
  const linked = links
    .filter((link) => link.relation === holding && holdsText(link, property))
    .flatMap((link) => formsIn(property, link.properties).map((literal) => ({ literal, link })));
  if (holding === property) {
    const own = (properties[property] ?? []).flatMap((value) =>
      'value' in value ? { literal: value } : inNode(value),
    );
    return [...own, ...linked];
  }
  const plain = literalsOf(properties, property).map((literal) => ({ literal }));
  return [...plain, ...linked, ...(properties[holding] ?? []).flatMap(inNode)];
}

/** The texts of one property in their stored order, each once. Blank ones are left out, since nothing shows them. */
export function storedTexts<Link extends TextLink>(
  properties: Properties,
  links: readonly Link[],
  property: string,
): StoredText<Link>[] {
  if (links.length === 0 && !(property in properties) && !(holdingProperty(property) in properties)) return [];
  const texts = new Map<string, StoredText<Link>>();
  for (const statement of statementsOf(properties, links, property)) {
    const text = placedText(property, statement.literal);
    if (isBlankText(text)) continue;
    const key = textKey(text);
    const known = texts.get(key);
    const statements: StoredText<Link>['statements'] = [statement];
    if (known) known.statements.push(statement);
    else texts.set(key, Object.assign(text, { statements }));
  }
  return [...texts.values()];
}

/** The text with only some of its statements, if that leaves any. */
export function statedBy<Link extends TextLink>(
  text: StoredText<Link>,
  isChosen: (statement: Statement<Link>) => boolean,
): StoredText<Link>[] {
  const [first, ...rest] = text.statements.filter(isChosen);
  return first ? [{ ...text, statements: [first, ...rest] }] : [];
}
