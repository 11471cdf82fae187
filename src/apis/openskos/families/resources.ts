// Reads and writes concepts, schemes, collections and SKOS-XL labels.

import { loadResources } from '../../../core/read/described.js';
import { orderedAmong } from '../../../core/read/tree/levels.js';
import { required } from '../../../model/errors.js';
import { type CreatableKind, TYPES_BY_KIND } from '../../../model/resource.js';
import type { Call } from '../call.js';
import { criteriaOf, listedSets } from '../query/criteria.js';
import { CONCEPT_FILTERS } from '../query/filters.js';
import { orderOf } from '../query/order.js';
import { type Listing, pagingOf } from '../query/paging.js';
import { PAGING, type ParameterName } from '../query/parameters.js';
import { filtersOf } from '../query/profile-filters.js';
import { LEVELS, projectionOf } from '../query/projection.js';
import { checkXlLabels } from '../resource-nodes.js';
import { createResources } from '../writes/create.js';
import { removeResource } from '../writes/remove.js';
import { replaceResources } from '../writes/replace.js';
import { findResource } from '../writes/targets.js';
import type { Family, FamilyEntry } from './family.js';
import { attachChildren, childProjection, childrenOf, firstChildrenOf, itemsOf, selectPage } from './lists.js';

const AUTOCOMPLETE_SIZE = 20;
const PROJECTION: readonly ParameterName[] = ['level', 'props', 'lang', 'skosxl'];

const SINGULARS = { concept: 'concept', scheme: 'conceptscheme', collection: 'collection', label: 'label' } as const;
type ListedKind = keyof typeof SINGULARS;

function deepestLevel(kind: ListedKind): number {
  return kind === 'scheme' || kind === 'collection' ? LEVELS.childLinks : LEVELS.links;
}

function defaultProps(kind: ListedKind, isAutocomplete: boolean): string[] | undefined {
  if (kind === 'label') return ['literalForm'];
  if (kind !== 'concept') return undefined;
  return isAutocomplete ? ['prefLabel'] : ['prefLabel', 'definition'];
}

export async function listOfKind(
  call: Call,
  kind: ListedKind,
  { isAutocomplete = false }: { isAutocomplete?: boolean } = {},
): Promise<Listing> {
  const paging = pagingOf(call, isAutocomplete ? AUTOCOMPLETE_SIZE : undefined);
  const filters = await filtersOf(call, kind);
  const criteria = criteriaOf(call, filters, kind, isAutocomplete);
  const order = orderOf(call, criteria.text !== undefined, filters.lang?.[0]);
  const projection = await projectionOf(call, deepestLevel(kind), filters.lang, defaultProps(kind, isAutocomplete));
  if (projection.xl) {
    const named = [
      ...(filters.institutions ?? []),
      ...(filters.sets ? listedSets(call, filters).map(({ institution }) => institution) : []),
    ];
    checkXlLabels(call.institutions.filter(({ id }) => named.includes(id)));
  }
  const { ids, ...page } = await selectPage(call, criteria, order, paging);
  const resources = await loadResources(call.database, ids);
  const members = await itemsOf(call, resources, projection);
  const deeper = childProjection(call, filters.lang);
  if (deeper && (kind === 'scheme' || kind === 'collection')) {
    const children = await firstChildrenOf(
      call,
      kind,
      resources.map(({ id }) => id),
      deeper,
      await orderedAmong(call.database.reader, resources),
    );
    for (const [index, member] of members.entries())
      attachChildren(call, SINGULARS[kind], member, required(children[index], 'children'));
  }
  return { ...page, members };
}

async function getOfKind(call: Call, kind: ListedKind, name: string): Promise<FamilyEntry> {
  const { lang } = await filtersOf(call, kind);
  const projection = await projectionOf(call, deepestLevel(kind), lang);
  const resource = await findResource(call, kind, name);
  const item = required((await itemsOf(call, [resource], projection))[0], 'item');
  const deeper = childProjection(call, lang);
  if (deeper && (kind === 'scheme' || kind === 'collection')) {
    const ordered = await orderedAmong(call.database.reader, [resource]);
    attachChildren(call, SINGULARS[kind], item, await childrenOf(call, kind, resource.id, deeper, ordered));
  }
  return item;
}

export function resourceWrites(kind: CreatableKind): Pick<Family, 'types' | 'create' | 'replace' | 'remove'> {
  return {
    types: TYPES_BY_KIND[kind],
    create: (call, body) => createResources(call, kind, body),
    replace: (call, body, name) => replaceResources(call, kind, body, name),
    remove: (call, name) => removeResource(call, kind, name),
  };
}

function familyOf(kind: ListedKind, noun: string, filters: readonly ParameterName[]): Family {
  return {
    ...resourceWrites(kind),
    singular: SINGULARS[kind],
    noun,
    listParameters: ['text', 'fields', ...filters, 'searchProfile', ...PROJECTION, 'order', ...PAGING],
    itemParameters: [...PROJECTION, ...(deepestLevel(kind) > LEVELS.links ? PAGING : [])],
    list: (call) => listOfKind(call, kind),
    get: (call, name) => getOfKind(call, kind, name),
  };
}

export const concepts: Family = familyOf('concept', 'concept', CONCEPT_FILTERS);
export const labels: Family = familyOf('label', 'label', CONCEPT_FILTERS);
export const schemes: Family = familyOf('scheme', 'concept scheme', ['institutions', 'sets', 'statuses']);
export const collections: Family = familyOf('collection', 'collection', [
  'institutions',
  'sets',
  'conceptSchemes',
  'statuses',
]);
