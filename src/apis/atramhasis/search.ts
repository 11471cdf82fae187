// Turns Atramhasis's search parameters into criteria, and sorts and pages the hits.

import { z } from 'zod';
import { letOthersIn } from '../../core/pause.js';
import { loadResources, placesByResource } from '../../core/read/described.js';
import { type Criteria, findHandles, type OrderKey, select } from '../../core/read/filtered-lists.js';
import { idsWithSortLabel, memberResource, membersWithIds } from '../../core/read/scheme-members.js';
import { MATCH_TYPES } from '../../formats/atramhasis/values.js';
import { invalid } from '../../model/errors.js';
import { batches, groupBy, unique } from '../../model/iterables.js';
import { formOf, sidesOf } from '../../model/rdf/relations.js';
import { literalsOf } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { LABEL_FIELDS, SORT_LABEL } from '../../model/search/terms.js';
import { substringSearch } from '../../model/search/text-search.js';
import { LIVE } from '../../model/status.js';
import { compareText } from '../../model/text/compare.js';
import { fold } from '../../model/text/folding.js';
import { type Label, pickLabel } from '../../model/text/language.js';
import { MAX_INT32 } from '../shared/limits.js';
import { BATCH_SIZE, inBatches } from '../shared/streams.js';
import { languageQuery, type View } from './context.js';
import { byLabel, expansionOf } from './hierarchy.js';
import { refOf } from './item.js';
import type { Ref } from './shapes.js';

export const searchQuery = languageQuery.extend({
  label: z.string().optional().describe('Part of any label; case and accents do not count'),
  mode: z.string().optional().describe('With `dijitFilteringSelect`, `abc*` and `*abc` anchor the display label'),
  type: z.string().optional().describe('concept or collection'),
  collection: z.string().optional().describe('Only the concepts that this collection expands to'),
  match: z.string().optional().describe('Only concepts that are mapped to this URI'),
  match_type: z.string().optional(),
  sort: z.string().optional().describe('label, sortlabel, uri or id; `-` in front descends'),
});
type Query = z.output<typeof searchQuery>;

export interface Range {
  start: number;
  end: number;
}

export interface ItemHit {
  view: View;
  id: number;
}

type LabelledHit = ItemHit & { ref: Ref; labels: Label[] };

const MAX_SYMBOLS = 8;

/** Folding drops these, but someone who types one means it. */
const SYMBOL = /[%_*&+#@$€=<>?!]/g;

export function rangeIn(header: string | undefined): Range | undefined {
  const [, start, end] = /^items=(\d{1,9})-(\d{1,9})$/.exec(header ?? '') ?? [];
  return start === undefined ? undefined : { start: Number(start), end: Math.max(Number(start), Number(end)) };
}

function isDijit({ mode }: Query): boolean {
  return mode === 'dijitFilteringSelect';
}

function labelCriteria(query: Query): Pick<Criteria, 'text' | 'symbols'> {
  const given = query.label ?? '';
  const label = isDijit(query) || given === '*' ? given.replaceAll('*', '') : given;
  if (label.trim() === '') return {};
  if (fold(label) === '') return { symbols: unique(label.replace(/\s/g, '')).slice(0, MAX_SYMBOLS), text: undefined };
  return {
    symbols: unique(label.match(SYMBOL) ?? []).slice(0, MAX_SYMBOLS),
    text: { search: substringSearch(label), fields: LABEL_FIELDS.map((field) => ({ field })) },
  };
}

async function collectionCriteria(views: View[], collection: string): Promise<number[]> {
  let ids: number[] | undefined;
  for (const view of views) {
    const resource = await memberResource(view.database, view.scheme.id, collection);
    if (resource?.kind === 'collection')
      ids = [...(ids ?? []), ...(await expansionOf(view, { ...resource, localId: collection })).map(({ id }) => id)];
  }
  if (!ids) throw invalid(`collection: there is no collection with the id ${collection}`);
  return ids;
}

async function criteriaOf([first, ...rest]: [View, ...View[]], query: Query): Promise<Criteria> {
  const views = [first, ...rest];
  const projects = unique(views.map(({ scheme }) => scheme.project.id));
  const criteria: Criteria = {
    projects,
    schemes: views.map(({ scheme }) => scheme.id),
    statuses: LIVE,
    kinds: query.type === 'concept' || query.type === 'collection' ? [query.type] : ['concept', 'collection'],
    ids: query.collection ? await collectionCriteria(views, query.collection) : undefined,
    ...labelCriteria(query),
  };
  if (!query.match) return criteria;
  const named = MATCH_TYPES.filter(
    (type) => type === query.match_type || (type === 'exact' && query.match_type === 'close'),
  );
  const sides = (named.length > 0 ? named : MATCH_TYPES).flatMap((type) =>
    sidesOf(formOf(`skos:${type}Match`), new Map()),
  );
  const objects = (await findHandles(first.database, projects, [query.match])).map(({ id }) => id);
  return { ...criteria, kinds: ['concept'], related: { sides, objects } };
}

function sortOf({ sort = '' }: Query): { key: string; descending: boolean } {
  return { key: sort.replace(/^[-+ ]/, ''), descending: sort.startsWith('-') };
}

/** Without `sort`, hits come in the order of their preferred labels, which an index provides. */
function orderOf({ language, scheme }: View, query: Query): OrderKey[] {
  const { key, descending } = sortOf(query);
  if (key === '') return [{ by: 'prefLabel' }];
  if (key === 'uri') return [{ by: 'uri', descending }];
  return [{ by: 'shownLabel', lang: language, projectDefault: scheme.project.defaultLanguage, descending }];
}

/** The hits with their references, in their order. */
export async function refsOf(hits: ItemHit[]): Promise<LabelledHit[]> {
  const found = new Map<string, { ref: Ref; labels: Label[] }>();
  for (const [view, own] of groupBy(hits, (hit) => hit.view)) {
    const ids = own.map(({ id }) => id);
    for (const member of await membersWithIds(view.database, view.scheme.id, ids))
      found.set(`${view.scheme.id} ${member.id}`, { ref: refOf(view, member, member.localId), labels: member.labels });
  }
  return hits.flatMap((hit) => {
    const own = found.get(`${hit.view.scheme.id} ${hit.id}`);
    return own ? { ...hit, ...own } : [];
  });
}

/** Gives a test of the display label if the query ties its text to the label's start (`abc*`) or end (`*abc`). */
function anchoring(query: Query): ((label: string) => boolean) | undefined {
  const { label = '' } = query;
  if (!isDijit(query) || label.startsWith('*') === label.endsWith('*')) return undefined;
  const text = fold(label);
  return label.endsWith('*') ? (shown) => fold(shown).startsWith(text) : (shown) => fold(shown).endsWith(text);
}

const naturally = new Intl.Collator('en', { numeric: true }).compare;

/** An item without a sort label is sorted by its display label. */
async function bySortLabel(view: View, hits: LabelledHit[]): Promise<LabelledHit[]> {
  const ids = hits.map(({ id }) => id);
  const resources = await loadResources(view.database, await idsWithSortLabel(view.database, ids));
  const sortLabelsOf = ({ properties }: Resource): Label[] =>
    literalsOf(properties, SORT_LABEL)
      .map(({ lang = '', value }): Label => [lang, value])
      .sort((a, b) => compareText(a[0], b[0]));
  const sortLabels = new Map(resources.map((resource) => [resource.id, sortLabelsOf(resource)]));
  return byLabel(view, hits, ({ id, labels }) => pickLabel(sortLabels.get(id) ?? labels, view.preference));
}

/** Does what the database cannot: anchors on the display label, and the orders by id and by sort label. */
async function refined(first: View, hits: ItemHit[], query: Query): Promise<ItemHit[]> {
  const fits = anchoring(query);
  const { key, descending } = sortOf(query);
  const kept: LabelledHit[] = [];
  for await (const batch of inBatches(hits, refsOf))
    kept.push(...batch.filter(({ ref }) => fits?.(ref.label ?? '') ?? true));
  if (key !== 'id' && key !== 'sortlabel') return kept;
  const sorted = key === 'id' ? kept.sort((a, b) => naturally(a.ref.id, b.ref.id)) : await bySortLabel(first, kept);
  return descending ? sorted.reverse() : sorted;
}

/** An item is a hit once for each of its schemes. Without `sort`, the schemes follow each other. */
async function perScheme(views: [View, ...View[]], ids: number[], query: Query): Promise<ItemHit[]> {
  if (views.length === 1) return ids.map((id) => ({ view: views[0], id }));
  const byScheme = new Map(views.map((view, rank) => [view.scheme.id, { view, rank }]));
  const hits: (ItemHit & { rank: number })[] = [];
  for (const batch of batches(ids, BATCH_SIZE)) {
    const places = await placesByResource(views[0].database, batch);
    for (const id of batch)
      for (const { scheme } of places.get(id) ?? []) {
        const ranked = byScheme.get(scheme);
        if (ranked) hits.push({ ...ranked, id });
      }
    await letOthersIn();
  }
  return query.sort ? hits : hits.sort((a, b) => a.rank - b.rank);
}

export async function searchItems(
  [first, ...rest]: View[],
  query: Query,
  range: Range | undefined,
): Promise<{ hits: ItemHit[]; total: number }> {
  if (!first || (isDijit(query) && query.label === '')) return { hits: [], total: 0 };
  const views: [View, ...View[]] = [first, ...rest];
  const needsRefining = anchoring(query) !== undefined || ['id', 'sortlabel'].includes(sortOf(query).key);
  const isPaged = range !== undefined && rest.length === 0 && !needsRefining;
  const window = isPaged
    ? { offset: range.start, limit: range.end - range.start + 1 }
    : { offset: 0, limit: MAX_INT32 };
  const { ids, total } = await select(first.database, await criteriaOf(views, query), orderOf(first, query), window);
  const found = await perScheme(views, ids, query);
  if (isPaged) return { hits: found, total };
  const hits = needsRefining ? await refined(first, found, query) : found;
  return { hits: range ? hits.slice(range.start, range.end + 1) : hits, total: hits.length };
}
