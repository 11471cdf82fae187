// Makes the edit operations that turn an ICD entity's stored terms into the wanted ones.

import type { Operation, Rewording } from '../../model/editing/change.js';
import { required } from '../../model/errors.js';
import type { IcdTerm, IndexTerm, Terms } from '../../model/icd/entity.js';
import { SINGLE_TERMS } from '../../model/icd/entity.js';
import { contentKey, isInLanguage } from '../../model/icd/table-edits.js';
import { nestedIn } from '../../model/icd/tables.js';
import { REFERENCED_ENTITY, TERM_ID } from '../../model/icd/vocabulary.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import {
  booleanLiteral,
  type Literal,
  type Nested,
  type Properties,
  type Value,
  withValues,
} from '../../model/rdf/values.js';
import { literalOfText, type MarkupRule, textOf, typedLiteral } from '../../model/wording/text.js';
import { literalFor, rewording, rewordings } from '../../model/wording/text-edits.js';
import type { Connection } from '../../store/db/connection.js';
import { labelOwners } from '../../store/graph/links.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import { harmlessValue } from '../read/harmless-markup.js';
import type { EntityView } from './read.js';
import {
  DEFINITION_ID,
  INDEX_TYPE,
  IS_INCLUSION,
  isDerivedId,
  NESTED_TERMS,
  type StoredTerm,
  TERM_LABEL,
} from './terms.js';

interface TermEditing {
  tx: Connection;
  view: EntityView;
  language: string;
  isOrdered: boolean;
}

/** A term that is reworded stays in its language, and keeps its markup. */
function literalOf(
  { language }: TermEditing,
  { label }: IcdTerm,
  stored: Literal | undefined,
  rule: MarkupRule = 'never',
): Literal {
  const earlier = stored && textOf(stored);
  const typed = {
    value: label ?? '',
    lang: earlier ? earlier.lang : language,
    seen: earlier && harmlessValue(earlier),
  };
  return typedLiteral(typed, stored, rule);
}

/** The change of a stored title, definition or index term to the wanted one. Without a label, the text goes. */
function rewordingOf({ text }: StoredTerm, wanted?: IcdTerm, label?: string): Rewording[] {
  if (!text || text.value === wanted?.label) return [];
  if (!wanted || wanted.label === null) return [rewording(text, undefined, label)];
  const { property, lang, statements } = text;
  const literal = literalFor(
    { property, value: wanted.label, lang, seen: text.value },
    statements[0].literal,
    'emphasis',
  );
  return [rewording(text, { ...literal, property }, label)];
}

function literalForm({ language }: TermEditing, { label }: IcdTerm, stored: StoredTerm | undefined): Properties {
  const lang = stored?.text ? stored.text.lang : language;
  return { [LITERAL_FORM]: [literalOfText({ value: label ?? '', lang })] };
}

function isUnchanged(stored: StoredTerm, wanted: IcdTerm): boolean {
  return contentKey(stored.term, true) === contentKey(wanted, true);
}

function flagValues(flag: boolean): Value[] {
  return flag ? [booleanLiteral(true)] : [];
}

function indexProperties({ indexType, isInclusion, isDeprecated }: IndexTerm): Properties {
  return {
    [INDEX_TYPE]: indexType === '' ? [] : [{ value: indexType }],
    [IS_INCLUSION]: flagValues(isInclusion),
    'owl:deprecated': flagValues(isDeprecated),
  };
}

function differing(wanted: Properties, shown: Properties): Properties {
  const isChanged = ([name, values]: [string, Value[]]): boolean =>
    contentKey(values, true) !== contentKey(shown[name], true);
  return Object.fromEntries(Object.entries(wanted).filter(isChanged));
}

function setAll(uri: string, properties: Properties): Operation[] {
  return Object.entries(properties).map(([property, values]) => ({ op: 'set', uri, property, values }));
}

/** Links a SKOS-XL label to the entity. An id that once belonged to a label brings that label back. */
async function attach(
  { tx, view }: TermEditing,
  field: string,
  id: string,
  properties: Properties,
): Promise<Operation[]> {
  const [earlier] = await resourcesByUri(tx, view.resource.project, [id]);
  const making: Operation[] =
    earlier?.kind === 'label'
      ? [...(earlier.tombstone ? [{ op: 'restore', uri: id } as const] : []), ...setAll(id, properties)]
      : [{ op: 'create', kind: 'label', uri: id, properties }];
  return [...making, { op: 'add', uri: view.resource.uri, property: `skosxl:${field}`, values: [{ uri: id }] }];
}

/** Takes the title's SKOS-XL label from the entity, and deletes it if nothing else has it. */
async function detachTitle({ tx, view }: TermEditing, { label: uri }: StoredTerm): Promise<Operation[]> {
  const label = view.xlLabels.get('skosxl:prefLabel')?.find((each) => each.uri === uri);
  if (!label) return [];
  const isShared = (await labelOwners(tx, [label.id])).length > 1;
  return [
    { op: 'remove', uri: view.resource.uri, property: 'skosxl:prefLabel', values: [{ uri: label.uri }] },
    ...(isShared ? [] : [{ op: 'delete', uri: label.uri } as const]),
  ];
}

/**
 * A title under a new id is a new SKOS-XL label, and a plain form follows it. It replaces only a title in the project's
 * language; one that merely stood in for that stays.
 */
async function titleEdits(editing: TermEditing, title: IcdTerm): Promise<Operation[]> {
  const { view, language } = editing;
  const { uri } = view.resource;
  const [shown] = view.storedTerms.title;
  if (shown?.term.termId === title.termId) return rewordings(uri, rewordingOf(shown, title));
  const replaced = shown?.text && isInLanguage(shown.text, language) ? shown : undefined;
  const operations = replaced ? await detachTitle(editing, replaced) : [];
  if (shown?.text?.statements.some(({ link }) => !link)) {
    const { property } = shown.text;
    if (replaced) operations.push(...rewordings(uri, rewordingOf(replaced, title)));
    else operations.push({ op: 'add', uri, property, values: [literalOf(editing, title, undefined)] });
    // A preferred label would hide the other languages of an entity that goes by `rdfs:label`.
    if (property !== 'skos:prefLabel') return operations;
  }
  const id = required(title.termId, 'term id');
  return [...operations, ...(await attach(editing, 'prefLabel', id, literalForm(editing, title, replaced)))];
}

function definitionEdits(editing: TermEditing, term: IcdTerm): Operation[] {
  const { uri } = editing.view.resource;
  const [stored] = editing.view.storedTerms.definition;
  const named =
    term.termId === null || isDerivedId(term.termId) ? [] : [{ properties: { [TERM_ID]: [{ uri: term.termId }] } }];
  const naming: Operation = { op: 'nest', uri, property: DEFINITION_ID, values: named };
  if (stored) return [...rewordings(uri, rewordingOf(stored, term)), naming];
  const values = term.label === null ? [] : [literalOf(editing, term, undefined, 'emphasis')];
  return [{ op: 'add', uri, property: 'skos:definition', values }, naming];
}

/** A plain label that is changed stays plain, and gains a SKOS-XL twin under the id that it had, so that the id lasts. */
async function indexTermEdits(editing: TermEditing, wanted: IndexTerm[]): Promise<Operation[]> {
  const { storedTerms, resource } = editing.view;
  const wantedById = new Map(wanted.map((term) => [term.termId, term]));
  const storedById = new Map(storedTerms.baseIndexTerms.map((stored) => [stored.term.termId, stored]));
  const operations = rewordings(
    resource.uri,
    storedTerms.baseIndexTerms.flatMap((stored) =>
      rewordingOf(stored, wantedById.get(stored.term.termId), stored.label),
    ),
  );
  for (const term of wanted) {
    const before = storedById.get(term.termId);
    if (before && isUnchanged(before, term)) continue;
    const id = required(term.termId, 'term id');
    const flags = indexProperties(term);
    if (before?.label) operations.push(...setAll(id, differing(flags, indexProperties(before.term))));
    else
      operations.push(...(await attach(editing, 'altLabel', id, { ...literalForm(editing, term, before), ...flags })));
  }
  const order: Operation = {
    op: 'order',
    uri: resource.uri,
    property: 'skosxl:altLabel',
    uris: wanted.flatMap(({ termId }) => termId ?? []),
  };
  return editing.isOrdered ? [...operations, order] : operations;
}

function otherLanguages({ node, literal }: StoredTerm): Value[] {
  return node?.properties[TERM_LABEL]?.filter((text) => text !== literal) ?? [];
}

function nodeFor(editing: TermEditing, term: IcdTerm, before: StoredTerm | undefined): Nested {
  if (before?.node && isUnchanged(before, term) && TERM_ID in before.node.properties) return before.node;
  const own = { ...before?.node?.properties, [TERM_ID]: [{ uri: required(term.termId, 'term id') }] };
  const kept = before?.term.label === term.label ? before.literal : undefined;
  const properties = withValues(own, TERM_LABEL, [
    ...(term.label === null ? [] : [kept ?? literalOf(editing, term, before?.literal)]),
    ...(before ? otherLanguages(before) : []),
  ]);
  const reference =
    'foundationReference' in term && typeof term.foundationReference === 'string' ? term.foundationReference : '';
  if (reference !== '') properties[REFERENCED_ENTITY] = [{ uri: reference }];
  return { ...before?.node, properties };
}

/** Terms in other languages stay, and so does whatever else a term's node says. */
function nestedEdits(editing: TermEditing, name: keyof typeof NESTED_TERMS, wanted: IcdTerm[]): Operation[] {
  const { resource, storedTerms } = editing.view;
  const shown: StoredTerm[] = storedTerms[name];
  const isSingle = SINGLE_TERMS.some((single) => single === name);
  const earlier = wanted.map(({ termId }) => shown.find(({ term }) => isSingle || term.termId === termId));
  const nodes = wanted.map((term, index) => nodeFor(editing, term, earlier[index]));
  // An exclusion is about its reference, so its translations go with it.
  const translated = shown
    .filter((term) => name !== 'baseExclusionTerms' && !earlier.includes(term) && otherLanguages(term).length > 0)
    .map((term) => ({ ...term.node, properties: { ...term.node?.properties, [TERM_LABEL]: otherLanguages(term) } }));
  const unseen = nestedIn(resource.properties, NESTED_TERMS[name]).filter(
    (node) => !shown.some((each) => each.node === node),
  );
  return [
    { op: 'nest', uri: resource.uri, property: NESTED_TERMS[name], values: [...nodes, ...translated, ...unseen] },
  ];
}

/** Every wanted term must have its id. */
export async function termEdits(editing: TermEditing, wanted: Terms): Promise<Operation[]> {
  const differs = (name: keyof Terms): boolean =>
    contentKey(editing.view.entity[name], editing.isOrdered) !== contentKey(wanted[name], editing.isOrdered);
  const nested = [
    'longDefinition',
    'fullySpecifiedName',
    'diagnosticCriteria',
    'relatedImpairments',
    'baseExclusionTerms',
  ] as const;
  return [
    ...(differs('title') ? await titleEdits(editing, wanted.title) : []),
    ...(differs('definition') ? definitionEdits(editing, wanted.definition) : []),
    ...(differs('baseIndexTerms') ? await indexTermEdits(editing, wanted.baseIndexTerms) : []),
    ...nested.filter(differs).flatMap((name) =>
      nestedEdits(
        editing,
        name,
        [wanted[name]].flat().filter(({ termId }) => termId !== null),
      ),
    ),
  ];
}
