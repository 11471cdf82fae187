// Changes texts in place: each statement of a text keeps its form, its graph, its rank and whatever else it says.

import { appendTo, groupBy } from '../iterables.js';
import {
  distinctValues,
  type Literal,
  type Nested,
  type Properties,
  type Value,
  valueKey,
  withoutStatedAs,
  withValues,
} from '../rdf/values.js';
import {
  formsIn,
  holdingProperty,
  isName,
  LABEL_PROPERTIES,
  placedText,
  type Statement,
  type StoredText,
  storedTexts,
  type TextLink,
} from './stored-texts.js';
import { isBlankText, textKey } from './text.js';

export interface PlacedLiteral {
  property: string;
  literal: Literal;
}

export interface TextChange<Link extends TextLink = TextLink> {
  text: StoredText<Link>;
  /** Absent if the text goes. */
  to?: PlacedLiteral;
}

/** What becomes of a linked label or note. */
export interface LinkRevision<Link> {
  link: Link;
  /** The relation that links it from now on, or none if it is unlinked. */
  relation?: string;
  /** Its new statements, if they change. */
  properties?: Properties;
}

export interface TextRevision<Link> {
  properties: Properties;
  links: LinkRevision<Link>[];
}

/** One statement of a text of `property`, and what it is to say. */
interface Restatement<Link extends TextLink = TextLink> extends Statement<Link> {
  property: string;
  to: PlacedLiteral | undefined;
}

function inGraphOf<V extends Value>(earlier: Value, given: V): V {
  const value = withoutStatedAs(given);
  return value.graph === undefined && earlier.graph !== undefined ? { ...value, graph: earlier.graph } : value;
}

/** For a text that stays under its property, and so under the one that refines that. */
function inMannerOf<V extends Value>(earlier: Value, given: V): V {
  const value = inGraphOf(earlier, given);
  return earlier.statedAs === undefined ? value : { ...value, statedAs: earlier.statedAs };
}

/** Collects changes to a resource's own statements, and makes them all at once, so that two texts can swap. */
class DocumentChanges {
  /** Texts that lost their node or link. They become plain, unless the resource says them already. */
  readonly loose: PlacedLiteral[] = [];
  private readonly replaced: Map<string, Map<Value, Value | undefined>> = new Map();
  private readonly moved: Map<string, Value[]> = new Map();

  replace(property: string, value: Value, to?: { property: string; value: Value }): void {
    const stays = to?.property === property;
    const next = to && (stays ? inMannerOf : inGraphOf)(value, to.value);
    this.replaced.set(property, (this.replaced.get(property) ?? new Map()).set(value, stays ? next : undefined));
    if (to && next && !stays) appendTo(this.moved, to.property, next);
  }

  appliedTo(stored: Properties): Properties {
    let properties = stored;
    for (const [name, replaced] of this.replaced) {
      const values = (stored[name] ?? []).flatMap((value) =>
        replaced.has(value) ? (replaced.get(value) ?? []) : value,
      );
      properties = withValues(properties, name, distinctValues(values));
    }
    for (const [name, values] of this.moved)
      properties = withValues(properties, name, distinctValues([...(properties[name] ?? []), ...values]));
    for (const [name, loose] of groupBy(this.loose, ({ property }) => property)) {
      const said = new Set(storedTexts(properties, [], name).map(textKey));
      const literals = loose
        .map(({ literal }) => withoutStatedAs(literal))
        .filter((each) => !said.has(textKey(placedText(name, each))));
      properties = withValues(properties, name, distinctValues([...(properties[name] ?? []), ...literals]));
    }
    return properties;
  }
}

/** A node moves with its text, unless it has others too or is not the kind of node that the new property takes. */
function canFollow({ property, to }: Restatement, forms: number): boolean {
  if (!to || isBlankText(to.literal)) return false;
  if (to.property === property) return true;
  const areLabels = LABEL_PROPERTIES.includes(property) && LABEL_PROPERTIES.includes(to.property);
  return forms === 1 && (areLabels || (!isName(property) && !isName(to.property)));
}

interface RevisedHolder {
  /** The property of its texts, or none if it has no text left. */
  property?: string;
  properties: Properties;
  isReworded: boolean;
  /** The texts that could not stay in it. */
  loose: PlacedLiteral[];
}

/** Revises a node or a linked resource, given the changes to the texts that it holds. */
function revisedHolder(holder: Properties, changes: Restatement[]): RevisedHolder {
  const property = changes[0]?.property ?? '';
  const forms = formsIn(property, holder).length;
  const following = changes.filter((change) => canFollow(change, forms));
  const next = new Map<Value, Value[]>(changes.map(({ literal }) => [literal, []]));
  let isReworded = following.length < changes.length;
  for (const { literal, to } of following) {
    next.set(literal, to ? [inMannerOf(literal, to.literal)] : []);
    isReworded ||= !to || valueKey(to.literal) !== valueKey(literal);
  }
  const entries = Object.entries(holder).map(([name, values]): [string, Value[]] => [
    name,
    distinctValues(values.flatMap((value) => next.get(value) ?? value)),
  ]);
  const hasText = forms - changes.length + following.length > 0;
  return {
    property: hasText ? (following[0]?.to?.property ?? property) : undefined,
    properties: Object.fromEntries(entries.filter(([, values]) => values.length > 0)),
    isReworded,
    loose: changes.flatMap((change) => (following.includes(change) ? [] : (change.to ?? []))),
  };
}

function reviseNode(document: DocumentChanges, node: Nested, changes: Restatement[]): void {
  const { property, properties, loose } = revisedHolder(node.properties, changes);
  const to = property === undefined ? undefined : { property: holdingProperty(property), value: { properties } };
  document.replace(holdingProperty(changes[0]?.property ?? ''), node, to);
  document.loose.push(...loose);
}

function reviseLink<Link extends TextLink>(
  document: DocumentChanges,
  link: Link,
  changes: Restatement[],
  isShared: (link: Link) => boolean,
): LinkRevision<Link> {
  const { property, properties, isReworded, loose } = revisedHolder(link.properties, changes);
  document.loose.push(...loose);
  if (property === undefined) return { link };
  if (!isReworded) return { link, relation: holdingProperty(property) };
  if (!isShared(link)) return { link, relation: holdingProperty(property), properties };
  for (const literal of formsIn(property, properties)) document.loose.push({ property, literal });
  return { link };
}

/**
 * The resource's statements after the changes, and what the caller must do to its linked labels and notes. One that
 * `isShared` with other resources is not reworded: it is unlinked, and the resource gets a plain text.
 */
export function reviseTexts<Link extends TextLink>(
  properties: Properties,
  changes: TextChange<Link>[],
  isShared: (link: Link) => boolean,
): TextRevision<Link> {
  const all = changes.flatMap(({ text: { property, statements }, to }) =>
    statements.map((statement): Restatement<Link> => ({ ...statement, property, to })),
  );
  const document = new DocumentChanges();
  const links: LinkRevision<Link>[] = [];
  for (const { property, literal, node, link, to } of all)
    if (!node && !link) document.replace(property, literal, to && { property: to.property, value: to.literal });
  for (const [node, own] of groupBy(all, (each) => each.node)) if (node) reviseNode(document, node, own);
  for (const [link, own] of groupBy(all, (each) => each.link))
    if (link) links.push(reviseLink(document, link, own, isShared));
  return { properties: document.appliedTo(properties), links };
}
