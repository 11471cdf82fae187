import { z } from 'zod';
import { loadResources, placesByResource } from '../../core/read/described.js';
import { type Criteria, findHandles, type OrderKey, select } from '../../core/read/filtered-lists.js';
import { idsWithProperty, memberResource, membersWithIds } from '../../core/read/scheme-members.js';
import { MATCH_TYPES } from '../../formats/atramhasis/values.js';
import { invalid } from '../../model/errors.js';
import { groupBy, unique } from '../../model/iterables.js';
import { formOf, sidesOf } from '../../model/rdf/relations.js';
import { literalsOf } from '../../model/rdf/values.js';
import { substringSearch } from '../../model/search/query.js';
import { LABEL_FIELDS, SORT_LABEL } from '../../model/search/terms.js';
import { LIVE } from '../../model/status.js';
import { compareText } from '../../model/text/compare.js';
import { fold } from '../../model/text/folding.js';
import { type Label, pickLabel } from '../../model/text/language.js';
import { inBatches } from '../shared/streams.js';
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

const EVERYTHING = 2 ** 31 - 1;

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
  const symbols = unique(fold(label) === '' ? label.replace(/\s/g, '') : (label.match(SYMBOL) ?? [])).slice(0, 8);
  return {
    symbols,
    text:
      fold(label) === ''
        ? undefined
        : { search: substringSearch(label), fields: LABEL_FIELDS.map((field) => ({ field })) },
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

/** Without `sort`, by label too where that comes from an index. */
function orderOf({ language, scheme }: View, query: Query): OrderKey[] {
  const { key, descending } = sortOf(query);
  if (key === '') return [{ by: 'prefLabel' }];
  if (key === 'uri') return [{ by: 'uri', descending }];
  return [{ by: 'shownLabel', lang: language, projectDefault: scheme.project.defaultLanguage, descending }];
}

/** The hits with their references, in their order. */
export async function refsOf(hits: ItemHit[]): Promise<(ItemHit & { ref: Ref; labels: Label[] })[]> {
  const found = new Map<string, { ref: Ref; labels: Label[] }>();
  for (const [view, own] of groupBy(hits, (hit) => hit.view)) {
    for (const member of await membersWithIds(
      view.database,
      view.scheme.id,
      own.map(({ id }) => id),
    ))
      found.set(`${view.scheme.id} ${member.id}`, { ref: refOf(view, member, member.localId), labels: member.labels });
  }
  return hits.flatMap((hit) => {
    const own = found.get(`${hit.view.scheme.id} ${hit.id}`);
    return own ? { ...hit, ...own } : [];
  });
}

function anchoring(query: Query): ((label: string) => boolean) | undefined {
  const { label = '' } = query;
  if (!isDijit(query) || label.startsWith('*') === label.endsWith('*')) return undefined;
  const text = fold(label);
  return label.endsWith('*') ? (shown) => fold(shown).startsWith(text) : (shown) => fold(shown).endsWith(text);
}

const naturally = new Intl.Collator('en', { numeric: true }).compare;

/** What the database cannot do: anchors on the display label, and the orders by id and by sort label. */
async function refined(first: View, hits: ItemHit[], query: Query): Promise<ItemHit[]> {
  const [fits, { key, descending }] = [anchoring(query), sortOf(query)];
  let all: Awaited<ReturnType<typeof refsOf>> = [];
  for await (const batch of inBatches(hits, refsOf))
    all.push(...batch.filter(({ ref }) => fits?.(ref.label ?? '') ?? true));
  if (key === 'id') all.sort((a, b) => naturally(a.ref.id, b.ref.id));
  else if (key === 'sortlabel') {
    const sorted = await loadResources(
      first.database,
      await idsWithProperty(
        first.database,
        all.map(({ id }) => id),
        SORT_LABEL,
      ),
    );
    const own = new Map(
      sorted.map(({ id, properties }) => [
        id,
        literalsOf(properties, SORT_LABEL)
          .map(({ lang = '', value }): Label => [lang, value])
          .sort((a, b) => compareText(a[0], b[0])),
      ]),
    );
    all = byLabel(first, all, ({ id, labels }) => pickLabel(own.get(id) ?? labels, first.preference));
  } else return all;
  return descending ? all.reverse() : all;
}

/** An item is a hit once for each of its schemes. Without `sort`, the schemes follow each other. */
async function perScheme(views: [View, ...View[]], ids: number[], query: Query): Promise<ItemHit[]> {
  if (views.length === 1) return ids.map((id) => ({ view: views[0], id }));
  const byScheme = new Map(views.map((view, rank) => [view.scheme.id, { view, rank }]));
  const hits: (ItemHit & { rank: number })[] = [];
  for await (const batch of inBatches(ids, async (some) => ({
    some,
    places: await placesByResource(views[0].database, some),
  }))) {
    for (const id of batch.some)
      for (const { scheme } of batch.places.get(id) ?? []) {
        const place = byScheme.get(scheme);
        if (place) hits.push({ ...place, id });
      }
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
    : { offset: 0, limit: EVERYTHING };
  const { ids, total } = await select(first.database, await criteriaOf(views, query), orderOf(first, query), window);
  const found = await perScheme(views, ids, query);
  if (isPaged) return { hits: found, total };
  const hits = needsRefining ? await refined(first, found, query) : found;
  return { hits: range ? hits.slice(range.start, range.end + 1) : hits, total: hits.length };
}
