// Makes the edit operations that turn an ICD entity's stored terms into the wanted ones.

import type { Operation } from '../../model/editing/change.js';
import { textKey } from '../../model/editing/view-edits.js';
import { required } from '../../model/errors.js';
import type { IcdTerm, IndexTerm, Terms } from '../../model/icd/entity.js';
import { contentKey } from '../../model/icd/table-edits.js';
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
import type { Connection } from '../../store/db/connection.js';
import { labelOwners } from '../../store/graph/links.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import { namingLabels, namingPropertyOf } from '../read/described.js';
import { labelEdits } from '../write/operations/label-edits.js';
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

/** A term that is reworded stays in its language. */
function textOf({ language }: TermEditing, { label }: IcdTerm, stored: StoredTerm | undefined): Literal {
  const lang = stored?.text ? stored.text.lang : language;
  return lang ? { value: label ?? '', lang } : { value: label ?? '' };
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

/** Takes away every way in which the entity says the label. */
async function detach(
  { tx, view }: TermEditing,
  field: string,
  { text, label }: StoredTerm,
  plainProperty = `skos:${field}`,
): Promise<Operation[]> {
  const { uri, properties } = view.resource;
  const says = (value: Value): boolean =>
    'properties' in value
      ? (value.properties[LITERAL_FORM] ?? []).some(says)
      : text !== undefined && textKey(value) === textKey(text);
  const operations = [plainProperty, `skosxl:${field}`].map(
    (property): Operation => ({ op: 'remove', uri, property, values: properties[property]?.filter(says) ?? [] }),
  );
  if (!label) return operations;
  const isShared = (await labelOwners(tx, [label.id])).length > 1;
  return [
    ...operations,
    { op: 'remove', uri, property: `skosxl:${field}`, values: [{ uri: label.uri }] },
    ...(isShared ? [] : [{ op: 'delete', uri: label.uri } as const]),
  ];
}

async function titleEdits(editing: TermEditing, title: IcdTerm): Promise<Operation[]> {
  const { view } = editing;
  const [stored] = view.storedTerms.title;
  const text = textOf(editing, title, stored);
  if (stored?.term.termId === title.termId)
    return labelEdits(view, {
      prefLabel: namingLabels(view).map((each) =>
        stored.text && textKey(each) === textKey(stored.text) ? text : each,
      ),
    });
  const leaving = stored ? await detach(editing, 'prefLabel', stored, namingPropertyOf(view)) : [];
  return [
    ...leaving,
    ...(await attach(editing, 'prefLabel', required(title.termId, 'term id'), { [LITERAL_FORM]: [text] })),
  ];
}

function definitionEdits(editing: TermEditing, term: IcdTerm): Operation[] {
  const { uri } = editing.view.resource;
  const [stored] = editing.view.storedTerms.definition;
  const named =
    term.termId === null || isDerivedId(term.termId) ? [] : [{ properties: { [TERM_ID]: [{ uri: term.termId }] } }];
  return [
    { op: 'remove', uri, property: 'skos:definition', values: stored?.text ? [stored.text] : [] },
    { op: 'add', uri, property: 'skos:definition', values: term.label === null ? [] : [textOf(editing, term, stored)] },
    { op: 'nest', uri, property: DEFINITION_ID, values: named },
  ];
}

/** A plain label that is changed becomes a SKOS-XL label under the id that it had, so that the id lasts. */
async function indexTermEdits(editing: TermEditing, wanted: IndexTerm[]): Promise<Operation[]> {
  const { storedTerms, resource } = editing.view;
  const operations: Operation[] = [];
  for (const gone of storedTerms.baseIndexTerms.filter(
    ({ term }) => !wanted.some(({ termId }) => termId === term.termId),
  ))
    operations.push(...(await detach(editing, 'altLabel', gone)));
  for (const term of wanted) {
    const before = storedTerms.baseIndexTerms.find((each) => each.term.termId === term.termId);
    if (before && isUnchanged(before, term)) continue;
    const id = required(term.termId, 'term id');
    const properties = { [LITERAL_FORM]: [textOf(editing, term, before)], ...indexProperties(term) };
    if (before) operations.push(...(await detach(editing, 'altLabel', { ...before, label: undefined })));
    operations.push(...(before?.label ? setAll(id, properties) : await attach(editing, 'altLabel', id, properties)));
  }
  const order: Operation = {
    op: 'order',
    uri: resource.uri,
    property: 'skosxl:altLabel',
    uris: wanted.flatMap(({ termId }) => termId ?? []),
  };
  return editing.isOrdered ? [...operations, order] : operations;
}

/** Terms in other languages stay, and so does whatever else a term's node says. */
function nestedEdits(editing: TermEditing, name: keyof typeof NESTED_TERMS, wanted: IcdTerm[]): Operation[] {
  const { resource, storedTerms } = editing.view;
  const shown: StoredTerm[] = storedTerms[name];
  const nodes = wanted.map((term): Nested => {
    const before = shown.find((each) => each.term.termId === term.termId);
    if (before?.node && isUnchanged(before, term) && TERM_ID in before.node.properties) return before.node;
    const others = before?.node?.properties[TERM_LABEL]?.filter((text) => text !== before.text) ?? [];
    const own = { ...before?.node?.properties, [TERM_ID]: [{ uri: required(term.termId, 'term id') }] };
    const properties = withValues(own, TERM_LABEL, [
      ...(term.label === null ? [] : [textOf(editing, term, before)]),
      ...others,
    ]);
    const reference =
      'foundationReference' in term && typeof term.foundationReference === 'string' ? term.foundationReference : '';
    return { properties: reference === '' ? properties : { ...properties, [REFERENCED_ENTITY]: [{ uri: reference }] } };
  });
  const unseen = nestedIn(resource.properties, NESTED_TERMS[name]).filter(
    (node) => !shown.some((each) => each.node === node),
  );
  return [{ op: 'nest', uri: resource.uri, property: NESTED_TERMS[name], values: [...nodes, ...unseen] }];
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
