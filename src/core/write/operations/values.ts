// Edits the values of a resource's properties. A value is stored in the resource's document, or as a link if it refers
// to another resource.

import type { Operation, ValuesOperation } from '../../../model/editing/change.js';
import { invalid } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import { mayRefine, Refinements } from '../../../model/rdf/refinements.js';
import { alsoStated, type Form, formOf, isLink, MEMBER_LIST, MEMBER_OF } from '../../../model/rdf/relations.js';
import {
  checkProperty,
  checkValue,
  distinctAcrossGraphs,
  distinctValues,
  type Nested,
  type Properties,
  type Reference,
  typesOf,
  type Value,
  valueKey,
  withValues,
} from '../../../model/rdf/values.js';
import {
  CLASS_TYPES,
  isClassConcept,
  isSchemeItem,
  type Kind,
  type Resource,
  TYPES_BY_KIND,
} from '../../../model/resource.js';
import { checkLanguage } from '../../../model/text/language.js';
import { isTextProperty } from '../../../model/wording/stored-texts.js';
import { isMarkupType, literalOfText, textOf } from '../../../model/wording/text.js';
import { declarationsOf } from '../../read/declarations.js';
import { positionAt } from '../derived/positions.js';
import type { Draft } from '../draft.js';
import { addLink, linksBetween, linksOn, memberForms, sidesFor } from './links.js';
import { editRefinedLinks } from './refined-links.js';
import { setTexts } from './texts.js';

/** Values that are there already stay as they are, in their place and graph. */
function editedValues(current: Value[], given: Value[], { op, lang }: ValuesOperation): Value[] {
  const present = new Set(current.map(valueKey));
  const named = new Set(given.map(valueKey));
  if (op === 'remove') return current.filter((value) => !named.has(valueKey(value)));
  const isReplaced = (value: Value): boolean =>
    op === 'set' && (lang === undefined || ('value' in value && (value.lang ?? '') === lang));
  return [
    ...current.filter((value) => !isReplaced(value) || named.has(valueKey(value))),
    ...distinctValues(given.filter((value) => !present.has(valueKey(value)))),
  ];
}

/** Only types make a kind by what a project declares, so other edits need not read that. */
async function checkKeepsKind(draft: Draft, resource: Resource, property: string, next: Properties): Promise<void> {
  const { uri, project, properties } = resource;
  const types = property === 'rdf:type' ? [...typesOf(properties), ...typesOf(next)] : [];
  const refinements = new Refinements(await declarationsOf(draft.tx, project, [], types));
  const kindWith = (each: Properties): Kind => refinements.kindOf({ uri, properties: each }, isClassConcept(resource));
  if (kindWith(next) !== kindWith(properties))
    throw invalid(`${uri} ${property}: this would change what kind of resource it is (now: ${resource.kind})`);
}

async function editDocument(
  draft: Draft,
  resource: Resource,
  operation: ValuesOperation,
  given: Value[],
): Promise<void> {
  const { property } = operation;
  const current = resource.properties[property] ?? [];
  const values = editedValues(current, given, operation);
  if (values.length === current.length && values.every((value, index) => value === current[index])) return;
  const properties = withValues(resource.properties, property, values);
  await checkKeepsKind(draft, resource, property, properties);
  draft.setProperties(resource, properties);
}

async function editLinks(
  draft: Draft,
  resource: Resource,
  form: Form,
  op: ValuesOperation['op'],
  given: Reference[],
): Promise<void> {
  if (given.length === 0 && op !== 'set') return;
  const sides = await sidesFor(draft, form);
  if (op === 'set') {
    const kept = new Set(given.map(({ uri }) => uri));
    // Links to deleted resources are not shown, so a client cannot have meant to drop them.
    await draft.removeLinks(
      (await linksOn(draft, resource, sides)).filter(({ other }) => !kept.has(other.uri) && other.status !== 'deleted'),
    );
  }
  for (const { uri, graph } of given) {
    const other = await draft.peek(uri);
    const existing = other ? await linksBetween(draft, resource, sides, other) : [];
    if (op === 'remove') await draft.removeLinks(existing);
    else if (existing.length === 0)
      await addLink(draft, resource, form, other ?? (await draft.linkEnd(uri)), { graph });
  }
}

/** Members that are in order already keep their positions. */
async function orderMembers(draft: Draft, collection: Resource, members: Reference[]): Promise<void> {
  const side = { relation: MEMBER_OF, inverted: true };
  const links = new Map((await linksOn(draft, collection, [side])).map((link) => [link.other.uri, link]));
  const listBit = (await memberForms(draft, collection, { wantsList: true })) & formOf(MEMBER_LIST).bit;
  let previous = '';
  for (const link of distinctAcrossGraphs(members).flatMap(({ uri }) => links.get(uri) ?? [])) {
    const { state } = link;
    const position =
      state.position !== null && state.position > previous
        ? state.position
        : await positionAt(draft.tx, { relation: MEMBER_OF, target: collection.id }, link.source.id);
    if (position !== state.position || (listBit & ~state.stated) !== 0)
      await draft.putLink(link, state, { ...state, position, ...(listBit ? alsoStated(state, { bit: listBit }) : {}) });
    previous = position;
  }
}

async function editMemberList(
  draft: Draft,
  collection: Resource,
  operation: ValuesOperation,
  values: Value[],
): Promise<void> {
  const items = values.flatMap((value) => ('list' in value ? value.list : [value]));
  const members = items.filter((item) => isLink(MEMBER_OF, item));
  if (members.length < items.length)
    throw invalid(`${collection.uri} ${MEMBER_LIST}: members are written {"uri": "…"}`);
  if (operation.op === 'set') await editDocument(draft, collection, operation, []);
  await editLinks(draft, collection, formOf(MEMBER_LIST), operation.op, members);
  if (operation.op === 'set') await orderMembers(draft, collection, members);
}

/** Markup carries its language inside. */
function inLanguage(value: Value, lang: string | undefined): Value {
  if (!lang || !('value' in value)) return value;
  if (!isMarkupType(value.datatype)) return { lang, ...value };
  return { ...value, ...(textOf(value).lang ? {} : literalOfText({ ...textOf(value), lang }, value.datatype)) };
}

async function editStatements(draft: Draft, resource: Resource, operation: ValuesOperation): Promise<void> {
  const { op, property, values, lang } = operation;
  await editDocument(
    draft,
    resource,
    operation,
    values.filter((value) => !isLink(property, value)),
  );
  if (lang !== undefined) return;
  const links = values.filter((value) => isLink(property, value));
  await editLinks(draft, resource, formOf(property, isClassConcept(resource)), op, links);
}

/** A property that counts as one of SKOS has those of that one's values that were stated with it. */
async function editRefining(draft: Draft, resource: Resource, operation: ValuesOperation): Promise<void> {
  const { op, property, values, lang } = operation;
  const refinements = new Refinements(await declarationsOf(draft.tx, resource.project, [property], []));
  const refined = refinements.refine({ [property]: values }, resource.properties);
  await editStatements(draft, resource, { ...operation, values: refined[property] ?? [] });
  const meaning = refinements.meaningOf(property, resource.properties);
  if (meaning === undefined) return;
  const given = refined[meaning] ?? [];
  const stored = resource.properties[meaning] ?? [];
  const own = stored.filter(({ statedAs }) => statedAs === property);
  const edited = editedValues(
    own,
    given.filter((value) => !isLink(meaning, value)),
    operation,
  );
  const staying = stored.filter((value) => !own.includes(value) || edited.includes(value));
  draft.setProperties(resource, withValues(resource.properties, meaning, unique([...staying, ...edited])));
  const links = given.filter((value) => isLink(meaning, value));
  if (lang === undefined) await editRefinedLinks(draft, resource, { op, meaning, statedAs: property, given: links });
}

/**
 * Adds, removes or replaces the values of one property, whether they are kept in the document or as links. Labels and
 * notes are replaced in place.
 */
export async function editValues(draft: Draft, resource: Resource, request: ValuesOperation): Promise<void> {
  const property = checkProperty(request.property);
  const lang = request.lang ? checkLanguage(request.lang, 'lang') : request.lang;
  const values = request.values.map((value) => checkValue(inLanguage(value, lang), property));
  const operation = { ...request, property, lang, values };
  if (lang !== undefined && values.some((value) => !('value' in value) || (textOf(value).lang ?? '') !== lang)) {
    throw invalid(`${resource.uri} ${property}: with lang "${lang}", all values must be texts in that language`);
  }
  if (property === MEMBER_LIST) return editMemberList(draft, resource, operation, values);
  if (mayRefine(property)) return editRefining(draft, resource, operation);
  if (operation.op !== 'set' || !isTextProperty(property)) return editStatements(draft, resource, operation);
  const rest = await setTexts(draft, resource, operation);
  for (const op of ['remove', 'add'] as const)
    await editStatements(draft, resource, { op, uri: resource.uri, property, values: rest[op] });
}

/** Turns a concept into a collection or back. Links that no longer fit must go in the same change. */
export function retype(draft: Draft, resource: Resource, kind: 'concept' | 'collection'): void {
  if (!isSchemeItem(resource.kind)) throw invalid(`${resource.uri} is not a concept or a collection`);
  const old = [...TYPES_BY_KIND.concept, ...TYPES_BY_KIND.collection, ...CLASS_TYPES];
  const others = (resource.properties['rdf:type'] ?? []).filter((type) => !('uri' in type && old.includes(type.uri)));
  if (kind !== resource.kind)
    draft.setProperties(resource, { ...resource.properties, 'rdf:type': [{ uri: TYPES_BY_KIND[kind][0] }, ...others] });
}

function withNested(properties: Properties, name: string, nodes: Nested[]): Properties {
  const property = checkProperty(name);
  const others = properties[property]?.filter((value) => !('properties' in value)) ?? [];
  return withValues(properties, property, [...others, ...nodes.map((node) => checkValue(node, property))]);
}

/** Replaces the nested blank nodes of one property, and leaves its other values. */
export function nest(draft: Draft, resource: Resource, name: string, nodes: Nested[]): void {
  draft.setProperties(resource, withNested(resource.properties, name, nodes));
}

/** The document after operations that set its texts or blank nodes, for a bulk write that needs no draft. */
export function withDocumentEdits(document: Properties, operations: Operation[]): Properties {
  return operations.reduce((properties, operation) => {
    if (operation.op === 'nest') return withNested(properties, operation.property, operation.values);
    if (operation.op !== 'set') throw new Error(`"${operation.op}" needs a draft`);
    const { property, lang } = operation;
    const given = operation.values.map((value) => checkValue(lang ? { lang, ...value } : value, property));
    return withValues(properties, property, editedValues(properties[property] ?? [], given, operation));
  }, document);
}

/** Puts the links to these URIs into this order, within the places that they take now. */
export async function orderLinks(draft: Draft, resource: Resource, property: string, uris: string[]): Promise<void> {
  const { relation } = formOf(checkProperty(property), isClassConcept(resource));
  const links = (await linksOn(draft, resource, [{ relation, inverted: false }])).filter(({ other }) =>
    uris.includes(other.uri),
  );
  const wanted = links.toSorted((a, b) => uris.indexOf(a.other.uri) - uris.indexOf(b.other.uri));
  for (const [index, link] of wanted.entries()) {
    const ordinal = links[index]?.state.ordinal ?? index;
    if (ordinal !== link.state.ordinal) await draft.putLink(link, link.state, { ...link.state, ordinal });
  }
}
