// Changes a resource's labels and notes in place, with the SKOS-XL labels and note resources that hold them.

import type { Rewording, RewordOperation, ValuesOperation } from '../../../model/editing/change.js';
import { conflict, invalid } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import { formOf, formsWith, statementsOfLink } from '../../../model/rdf/relations.js';
import {
  checkProperty,
  checkValue,
  type Literal,
  type Value,
  valueKey,
  withoutStatedAs,
} from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { isSchemeItem } from '../../../model/resource.js';
import { canonicalLanguage } from '../../../model/text/language.js';
import { pairTexts } from '../../../model/wording/pairing.js';
import { type PlacedLiteral, reviseTexts, type TextChange } from '../../../model/wording/revise.js';
import {
  HOLDING_RELATIONS,
  holdingProperty,
  isPlain,
  isTextProperty,
  LABEL_PROPERTIES,
  type Statement,
  type StoredText,
  statedBy,
  storedTexts,
  type TextLink,
} from '../../../model/wording/stored-texts.js';
import { textKey, textOf } from '../../../model/wording/text.js';
import { isUnchanged, literalFor, statedText, type WantedText } from '../../../model/wording/text-edits.js';
import { incomingLinks, nextOrdinal } from '../../../store/graph/links.js';
import type { Draft } from '../draft.js';
import { makeTombstone } from './delete.js';
import { ensureLink, type FoundLink, linksOn } from './links.js';

export interface DraftLink extends TextLink {
  found: FoundLink;
}

async function liveLinks(draft: Draft, resource: Resource, relation: string): Promise<DraftLink[]> {
  const links = await linksOn(draft, resource, [{ relation, inverted: false }]);
  return links
    .filter(({ other }) => other.status !== 'deleted')
    .map((found) => ({ relation, uri: found.other.uri, properties: found.other.properties, found }));
}

export async function textsInDraft(
  draft: Draft,
  resource: Resource,
  property: string,
): Promise<StoredText<DraftLink>[]> {
  return storedTexts(resource.properties, await liveLinks(draft, resource, holdingProperty(property)), property);
}

async function isShared({ tx }: Draft, { found }: DraftLink): Promise<boolean> {
  const links = await incomingLinks(tx, [found.other.id]);
  return links.filter(({ relation }) => HOLDING_RELATIONS.includes(relation)).length > 1;
}

interface ChangeOptions {
  /** The labels that the client has named. Such a label is reworded even if others have it too. */
  named?: (string | undefined)[];
  /** Whether a label or note that nothing has any more is left as it is, rather than deleted. */
  keepsUnused?: boolean;
}

export async function changeTexts(
  draft: Draft,
  resource: Resource,
  changes: TextChange<DraftLink>[],
  { named = [], keepsUnused = false }: ChangeOptions = {},
): Promise<void> {
  if (changes.length === 0) return;
  const shared = new Set<DraftLink>();
  for (const link of unique(changes.flatMap(({ text }) => text.statements.flatMap((each) => each.link ?? []))))
    if (await isShared(draft, link)) shared.add(link);
  const revision = reviseTexts(resource.properties, changes, (link) => shared.has(link) && !named.includes(link.uri));
  draft.setProperties(resource, revision.properties);
  for (const { link, relation, properties } of revision.links) {
    const { other, state } = link.found;
    if (properties) draft.setProperties(other, properties);
    if (relation === link.relation) continue;
    await draft.removeLinks([link.found]);
    if (relation) {
      const forms = formsWith(statementsOfLink(state).map(withoutStatedAs));
      const replacing = { ...state, ...forms, ordinal: await nextOrdinal(draft.tx, resource.id, relation) };
      await ensureLink(draft, resource, formOf(relation), other, { replacing });
    } else if (!keepsUnused && !shared.has(link) && !isSchemeItem(other.kind)) await makeTombstone(draft, other);
  }
}

function checkTextProperty(name: string): string {
  const property = checkProperty(name);
  if (!isTextProperty(property)) throw invalid(`${property} holds no labels or notes; use "remove" and "add" for it`);
  return property;
}

function checkedTarget({ property: name, ...given }: Literal & { property: string }): PlacedLiteral {
  const property = checkTextProperty(name);
  return { property, literal: { value: given.value, ...checkValue(given, property) } };
}

/** If several labels say the text, only the one that is named changes, and a plain twin stays with the others. */
function textNamed(
  { uri }: Resource,
  texts: Map<string, StoredText<DraftLink>>,
  { property, value, lang, label }: Rewording['from'],
): StoredText<DraftLink> {
  const text = texts.get(`${checkProperty(property)} ${textKey({ value, lang: lang && canonicalLanguage(lang) })}`);
  const isOther = ({ link }: Statement): boolean => label !== undefined && link !== undefined && link.uri !== label;
  const [named] = text?.statements.some(isOther) ? statedBy(text, ({ link }) => link?.uri === label) : [text];
  if (!named) throw conflict(`${uri} ${property}: there is no text "${value}"${lang ? `@${lang}` : ''}`);
  return named;
}

/** All changes take effect at once, so two texts can swap their words or their properties. */
export async function reword(draft: Draft, resource: Resource, { changes }: RewordOperation): Promise<void> {
  const texts = new Map<string, StoredText<DraftLink>>();
  for (const property of unique(changes.map(({ from }) => checkTextProperty(from.property))))
    for (const text of await textsInDraft(draft, resource, property)) texts.set(`${property} ${textKey(text)}`, text);
  await changeTexts(
    draft,
    resource,
    changes.map(({ from, to }) => ({ text: textNamed(resource, texts, from), to: to && checkedTarget(to) })),
    { named: changes.map(({ from }) => from.label) },
  );
}

function statedValue({ literal, node, link }: Statement<DraftLink>): Value {
  return node ?? (link ? { uri: link.found.other.uri } : literal);
}

/** A SKOS-XL label is no value of the plain property. But a plain twin takes it along, and so does a new preferred label. */
function labelsToSet(stored: StoredText<DraftLink>[], wanted: WantedText[]): StoredText<DraftLink>[] {
  const isReplaced = (text: StoredText): boolean =>
    text.property === 'skos:prefLabel' && wanted.some(({ lang, value }) => lang === text.lang && value !== text.value);
  return stored.filter((text) => text.statements.some(isPlain) || isReplaced(text));
}

/**
 * Does the part of a `set` that concerns texts: those that a given literal continues are changed in place, and the others
 * go. Returns the values that are left to remove and to add.
 */
export async function setTexts(
  draft: Draft,
  resource: Resource,
  { property, values: given, lang, among }: ValuesOperation,
): Promise<{ remove: Value[]; add: Value[] }> {
  const named = new Set(given.map(valueKey));
  const seen = among && new Set(among.map(valueKey));
  const isSeen = (value: Value): boolean => seen?.has(valueKey(value)) ?? true;
  const isOpen = (statement: Statement<DraftLink>): boolean => {
    const value = statedValue(statement);
    // A client may have been shown a linked note as its text.
    const isKnown = isSeen(value) || (statement.link !== undefined && isSeen(statement.literal));
    return isKnown && ('value' in value || !named.has(valueKey(value)));
  };
  const isLabel = LABEL_PROPERTIES.includes(property);
  const wanted = given.flatMap((value) => ('value' in value ? statedText(property, value) : []));
  const stored = await textsInDraft(draft, resource, property);
  const open = isLabel ? labelsToSet(stored, wanted) : stored.flatMap((text) => statedBy(text, isOpen));
  const { pairs, dropped } = pairTexts(
    open.filter((text) => lang === undefined || (text.lang ?? '') === lang),
    wanted,
  );
  const holders = new Set(stored.flatMap(({ statements }) => statements.map(statedValue).map(valueKey)));
  const links = (await liveLinks(draft, resource, property)).map(({ found }) => ({ uri: found.other.uri }));
  const isInScope = (value: Value): boolean =>
    lang === undefined || ('value' in value && (textOf(value).lang ?? '') === lang);
  const remove = [...(resource.properties[property] ?? []), ...links].filter(
    (value) => isSeen(value) && isInScope(value) && !named.has(valueKey(value)) && !holders.has(valueKey(value)),
  );
  const changed = [...pairs]
    .filter(([text, next]) => !isUnchanged(text, next))
    .map(([text, next]) => ({ text, to: { property, literal: literalFor(next, text.statements[0].literal) } }));
  await changeTexts(draft, resource, [...changed, ...dropped.map((text) => ({ text }))], { keepsUnused: !isLabel });
  const paired = new Set<Value | undefined>([...pairs.values()].map(({ literal }) => literal));
  // A client can change a blank node only by sending a new one, which takes over the graph of the old.
  const graph = dropped.flatMap(({ statements }) => statements).find(({ node }) => node)?.node?.graph;
  const add = given
    .filter((value) => !paired.has(value))
    .map((value) => ('properties' in value && graph !== undefined ? { graph, ...value } : value));
  return { remove, add };
}
