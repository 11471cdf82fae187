// Merges one concept into another, which takes over its labels and links.

import { invalid } from '../../../model/errors.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import type { Form } from '../../../model/rdf/relations.js';
import {
  BROADER,
  formOf,
  formsOf,
  IN_SCHEME,
  isSymmetric,
  STATED_BY_SOURCE,
  STATED_BY_TARGET,
  TOP_CONCEPT_OF,
  XL_RELATIONS,
} from '../../../model/rdf/relations.js';
import { concat, type Literal, literalsOf, valueKey, withoutStatedAs, withValues } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import type { LabelField } from '../../../model/search/terms.js';
import { LABEL_FIELDS, labelsOf, toLinkedLabels } from '../../../model/search/terms.js';
import { labelLinks } from '../../../store/graph/links.js';
import type { Draft, LoadedLink } from '../draft.js';
import { allLinksOf } from './delete.js';
import { ensureLink, linksOn } from './links.js';
import { setStatus } from './status.js';

async function labelTexts(draft: Draft, { id, properties }: Resource, field: LabelField): Promise<Literal[]> {
  return labelsOf(properties, toLinkedLabels(await labelLinks(draft.tx, [id])), field);
}

interface LabelTransfer {
  source: Resource;
  target: Resource;
  /** The keys of the texts that the target has as labels of any field. It grows as labels arrive. */
  present: Set<string>;
}

function isNew({ present }: LabelTransfer, label: Literal): boolean {
  return label.value.trim() !== '' && !present.has(valueKey(label));
}

function giveLabel(draft: Draft, { target, present }: LabelTransfer, property: string, label: Literal): void {
  present.add(valueKey(label));
  draft.setProperties(target, concat(target.properties, { [property]: [label] }));
}

/** In a language in which the target has a preferred label already, they become alternative labels. */
async function copyPreferredLabels(draft: Draft, transfer: LabelTransfer, labels: Literal[]): Promise<void> {
  const languages = new Set((await labelTexts(draft, transfer.target, 'prefLabel')).map(({ lang }) => lang));
  for (const label of labels) {
    if (!isNew(transfer, label)) continue;
    giveLabel(draft, transfer, languages.has(label.lang) ? 'skos:altLabel' : 'skos:prefLabel', withoutStatedAs(label));
    languages.add(label.lang);
  }
}

async function passOnLabels(
  draft: Draft,
  transfer: LabelTransfer,
  field: LabelField,
  { sourceKeepsThem }: { sourceKeepsThem: boolean },
): Promise<void> {
  const { source, target, present } = transfer;
  for (const link of await linksOn(draft, source, [{ relation: `skosxl:${field}`, inverted: false }])) {
    if (!sourceKeepsThem) await draft.removeLinks([link]);
    const text = literalsOf(link.other.properties, LITERAL_FORM).find((form) => isNew(transfer, form));
    if (!text) continue;
    present.add(valueKey(text));
    await ensureLink(draft, target, formOf(link.relation), link.other);
  }
  const property = `skos:${field}`;
  for (const label of literalsOf(source.properties, property))
    if (isNew(transfer, label)) giveLabel(draft, transfer, property, label);
  if (!sourceKeepsThem) draft.setProperties(source, withValues(source.properties, property, []));
}

/** The target gets all labels. So that the source still has a name, it keeps its preferred ones, or else all. */
async function moveLabels(draft: Draft, source: Resource, target: Resource): Promise<void> {
  const transfer: LabelTransfer = { source, target, present: new Set() };
  for (const field of LABEL_FIELDS)
    for (const label of await labelTexts(draft, target, field)) transfer.present.add(valueKey(label));
  const preferred = await labelTexts(draft, source, 'prefLabel');
  await copyPreferredLabels(draft, transfer, preferred);
  for (const field of ['altLabel', 'hiddenLabel'] as const)
    await passOnLabels(draft, transfer, field, { sourceKeepsThem: preferred.length === 0 });
}

/** The source keeps its schemes, its parents and the one-way links that it states. Labels are moved separately. */
function staysWith(source: Resource, link: LoadedLink): boolean {
  const { relation } = link;
  if (XL_RELATIONS.includes(relation) || relation === IN_SCHEME || relation === TOP_CONCEPT_OF) return true;
  return link.source === source && (relation === BROADER || formsOf(relation).length === 1);
}

/** Gives the target a link that the source had with a third resource. A symmetric one is stated by the same side. */
async function relink(draft: Draft, link: LoadedLink, form: Form, source: Resource, target: Resource): Promise<void> {
  const isOutgoing = link.source === source;
  const other = isOutgoing ? link.target : link.source;
  const symmetric = isSymmetric(link.relation);
  const sourceBit = isOutgoing ? STATED_BY_SOURCE : STATED_BY_TARGET;
  const isTargetSubject = symmetric ? (link.state.stated & sourceBit) !== 0 : isOutgoing;
  const options = { replacing: symmetric ? undefined : link.state };
  if (isTargetSubject) await ensureLink(draft, target, form, other, options);
  else await ensureLink(draft, other, form, target, options);
}

async function moveLinks(draft: Draft, source: Resource, target: Resource): Promise<void> {
  const links = await allLinksOf(draft, source);
  const parents = links.filter(
    (link) =>
      link.source === source && link.relation === BROADER && link.target.kind === 'concept' && link.target !== target,
  );
  const moving = links.filter((link) => link.source !== link.target && !staysWith(source, link));
  await draft.removeLinks(moving);
  for (const link of moving) {
    const [form] = formsOf(link.relation);
    if (!form) continue;
    const joinsBoth = link.source === target || link.target === target;
    if (!joinsBoth) await relink(draft, link, form, source, target);
    // A target that was a child of the source takes its place.
    else if (link.relation === BROADER)
      for (const parent of parents) await ensureLink(draft, target, form, parent.target, { replacing: parent.state });
  }
}

/**
 * Labels, children, relations, mappings and memberships go to the target; the source is deprecated and points to it.
 */
export async function merge(draft: Draft, source: Resource, target: Resource): Promise<void> {
  if (source.kind !== 'concept' || target.kind !== 'concept' || source === target)
    throw invalid('A merge takes two different concepts');
  await moveLabels(draft, source, target);
  await moveLinks(draft, source, target);
  await setStatus(draft, source, source.status === 'candidate' ? 'redirected' : 'obsolete', target.uri);
}
