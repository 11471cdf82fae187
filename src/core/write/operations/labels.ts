// Sets a resource's labels from plain texts, whether they are stored as literals, as nested nodes or as SKOS-XL labels.

import type { LabelsOperation } from '../../../model/editing/change.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { formOf } from '../../../model/rdf/relations.js';
import {
  checkValue,
  distinctValues,
  type Literal,
  literalsOf,
  type Value,
  valueKey,
  withValues,
} from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { LABEL_FIELDS, type LabelField } from '../../../model/search/terms.js';
import { labelOwners } from '../../../store/graph/links.js';
import type { Draft } from '../draft.js';
import { makeTombstone } from './delete.js';
import { addLink, type FoundLink, linksOn } from './links.js';

interface Label {
  field: LabelField;
  text: Literal;
}

/** One way in which the resource states a label: plainly, by a nested node, or by a link to a SKOS-XL label. */
interface StatedLabel extends Label {
  value?: Value;
  link?: FoundLink;
}

function keyOf({ field, text }: Label): string {
  return `${field} ${valueKey(text)}`;
}

async function statedLabels(draft: Draft, resource: Resource, field: LabelField): Promise<StatedLabel[]> {
  const links = await linksOn(draft, resource, [{ relation: `skosxl:${field}`, inverted: false }]);
  const nested = (resource.properties[`skosxl:${field}`] ?? []).filter((value) => 'properties' in value);
  return [
    ...literalsOf(resource.properties, `skos:${field}`).map((text) => ({ field, text, value: text })),
    ...nested.flatMap((value) => literalsOf(value.properties, LITERAL_FORM).map((text) => ({ field, text, value }))),
    ...links
      .filter(({ other }) => other.status !== 'deleted')
      .flatMap((link) => literalsOf(link.other.properties, LITERAL_FORM).map((text) => ({ field, text, link }))),
  ];
}

/**
 * Pairs each dropped label, by key, with the added label that it turns into: the same text in another field, else
 * another text in the same field and language. An ambiguous pair is left out.
 */
function successorsOf(dropped: Label[], added: Label[]): Map<string, Label> {
  const found = new Map<string, Label>();
  const taken = new Set<Label>();
  const pair = (fits: (old: Label, other: Label) => boolean): void => {
    for (const old of dropped.filter((label) => !found.has(keyOf(label)))) {
      const rivals = dropped.filter((other) => !found.has(keyOf(other)) && fits(old, other));
      const [successor, ...more] = added.filter((label) => !taken.has(label) && fits(old, label));
      if (!successor || more.length > 0 || rivals.length > 1) continue;
      found.set(keyOf(old), successor);
      taken.add(successor);
    }
  };
  pair((old, other) => valueKey(old.text) === valueKey(other.text));
  pair((old, other) => old.field === other.field && old.text.lang === other.text.lang);
  return found;
}

function changeValues(draft: Draft, resource: Resource, property: string, change: (values: Value[]) => Value[]): void {
  draft.setProperties(resource, withValues(resource.properties, property, change(resource.properties[property] ?? [])));
}

/** Replaces a plain or nested label by its successor in the same form and graph, or removes it. */
function rewriteValue(
  draft: Draft,
  resource: Resource,
  field: LabelField,
  value: Value,
  successor: Label | undefined,
): void {
  const prefix = 'properties' in value ? 'skosxl' : 'skos';
  changeValues(draft, resource, `${prefix}:${field}`, (values) => values.filter((each) => each !== value));
  if (!successor) return;
  const graph = value.graph === undefined ? {} : { graph: value.graph };
  const next =
    'properties' in value ? { properties: { ...value.properties, [LITERAL_FORM]: [successor.text] } } : successor.text;
  changeValues(draft, resource, `${prefix}:${successor.field}`, (values) =>
    distinctValues([...values, { ...next, ...graph }]),
  );
}

/**
 * Turns a linked SKOS-XL label into its successor, and returns true. Without a successor, or if that would reword a
 * label that others have too, it unlinks the label and returns false.
 */
async function rewriteLink(
  draft: Draft,
  resource: Resource,
  { field, text }: Label,
  link: FoundLink,
  successor: Label | undefined,
): Promise<boolean> {
  const label = link.other;
  const isShared = (await labelOwners(draft.tx, [label.id])).length > 1;
  const isReworded = successor !== undefined && valueKey(successor.text) !== valueKey(text);
  if (!successor || (isReworded && isShared)) {
    await draft.removeLinks([link]);
    if (!isShared && !label.tombstone) await makeTombstone(draft, label);
    return false;
  }
  if (successor.field !== field) {
    await draft.removeLinks([link]);
    await addLink(draft, resource, formOf(`skosxl:${successor.field}`), label);
  }
  if (isReworded)
    changeValues(draft, label, LITERAL_FORM, (forms) => forms.map((form) => (form === text ? successor.text : form)));
  return true;
}

/**
 * Only the fields that are given change. A SKOS-XL label keeps its identity when it is reworded or changes its field.
 */
export async function setLabels(draft: Draft, resource: Resource, { labels }: LabelsOperation): Promise<void> {
  const fields = LABEL_FIELDS.filter((field) => labels[field]);
  const stated: StatedLabel[] = [];
  for (const field of fields) stated.push(...(await statedLabels(draft, resource, field)));
  const wanted = new Map(
    fields
      .flatMap((field) => (labels[field] ?? []).map((given) => ({ field, text: checkValue(given, `skos:${field}`) })))
      .flatMap(({ field, text }) => ('value' in text ? [[keyOf({ field, text }), { field, text }] as const] : [])),
  );
  const present = new Map(stated.map((label) => [keyOf(label), label]));
  const added = new Set([...wanted].filter(([key]) => !present.has(key)).map(([, label]): Label => label));
  const successors = successorsOf(
    [...present.values()].filter((label) => !wanted.has(keyOf(label))),
    [...added],
  );
  for (const label of stated.filter((each) => !wanted.has(keyOf(each)))) {
    const successor = successors.get(keyOf(label));
    if (label.value) rewriteValue(draft, resource, label.field, label.value, successor);
    const isSuccessorStored = label.link ? await rewriteLink(draft, resource, label, label.link, successor) : true;
    if (successor && isSuccessorStored) added.delete(successor);
  }
  for (const { field, text } of added) changeValues(draft, resource, `skos:${field}`, (values) => [...values, text]);
}
