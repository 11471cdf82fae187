import { invalid } from '../../../model/errors.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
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
import { concat, type Literal, literalsOf, valueKey, withValues } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { LABEL_FIELDS, labelsOf, toLinkedLabels } from '../../../model/search/terms.js';
import { labelLinks } from '../../../store/graph/links.js';
import type { Draft } from '../draft.js';
import { allLinksOf } from './delete.js';
import { ensureLink, linksOn } from './links.js';
import { setStatus } from './status.js';

async function labelTexts(
  draft: Draft,
  { id, properties }: Resource,
  field: (typeof LABEL_FIELDS)[number],
): Promise<Literal[]> {
  return labelsOf(properties, toLinkedLabels(await labelLinks(draft.tx, [id])), field);
}

/** The source keeps its preferred labels, so that it still has a name; the target gets them as well. */
async function moveLabels(draft: Draft, source: Resource, target: Resource): Promise<void> {
  const present = new Set<string>();
  for (const field of LABEL_FIELDS)
    for (const label of await labelTexts(draft, target, field)) present.add(valueKey(label));
  const isNew = (label: Literal): boolean =>
    label.value.trim() !== '' && !present.has(valueKey(label)) && Boolean(present.add(valueKey(label)));
  const give = (property: string, label: Literal): void =>
    draft.setProperties(target, concat(target.properties, { [property]: [label] }));

  const named = new Set((await labelTexts(draft, target, 'prefLabel')).map(({ lang }) => lang));
  const preferred = await labelTexts(draft, source, 'prefLabel');
  for (const label of preferred.filter(isNew)) {
    give(named.has(label.lang) ? 'skos:altLabel' : 'skos:prefLabel', label);
    named.add(label.lang);
  }
  const keepsOthers = preferred.length === 0;
  for (const field of ['altLabel', 'hiddenLabel']) {
    for (const link of await linksOn(draft, source, [{ relation: `skosxl:${field}`, inverted: false }])) {
      if (!keepsOthers) await draft.removeLinks([link]);
      if (literalsOf(link.other.properties, LITERAL_FORM).some(isNew))
        await ensureLink(draft, target, formOf(link.relation), link.other);
    }
    for (const label of literalsOf(source.properties, `skos:${field}`).filter(isNew)) give(`skos:${field}`, label);
    if (!keepsOthers) draft.setProperties(source, withValues(source.properties, `skos:${field}`, []));
  }
}

/** What says where the source itself stands stays with it. */
function staysWithSource(relation: string, isOutgoing: boolean): boolean {
  if (XL_RELATIONS.includes(relation) || relation === IN_SCHEME || relation === TOP_CONCEPT_OF) return true;
  return isOutgoing && (relation === BROADER || formsOf(relation).length === 1);
}

/** Labels, children, relations, mappings and memberships go to the target; the source is deprecated and points to it. */
export async function merge(draft: Draft, source: Resource, target: Resource): Promise<void> {
  if (source.kind !== 'concept' || target.kind !== 'concept' || source === target)
    throw invalid('A merge takes two different concepts');
  await moveLabels(draft, source, target);
  const links = await allLinksOf(draft, source);
  const parents = links.filter(
    (link) =>
      link.source === source && link.relation === BROADER && link.target.kind === 'concept' && link.target !== target,
  );
  const moving = links.filter(
    (link) => link.source !== link.target && !staysWithSource(link.relation, link.source === source),
  );
  await draft.removeLinks(moving);
  for (const link of moving) {
    const isOutgoing = link.source === source;
    const other = isOutgoing ? link.target : link.source;
    // A symmetric link stays a statement by the same side.
    const isOwn = isSymmetric(link.relation)
      ? (link.state.stated & (isOutgoing ? STATED_BY_SOURCE : STATED_BY_TARGET)) !== 0
      : isOutgoing;
    const replacing = isSymmetric(link.relation) ? undefined : link.state;
    const [form] = formsOf(link.relation);
    if (!form) continue;
    if (other !== target) await ensureLink(draft, isOwn ? target : other, form, isOwn ? other : target, { replacing });
    // A target that was a child of the source takes its place.
    else if (link.relation === BROADER)
      for (const parent of parents) await ensureLink(draft, target, form, parent.target, { replacing: parent.state });
  }
  await setStatus(draft, source, source.status === 'candidate' ? 'redirected' : 'obsolete', target.uri);
}
