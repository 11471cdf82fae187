// Reads which page a request asks for, and writes a page as a Hydra collection.

import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../../core/read/summaries.js';
import { XSD } from '../../../model/rdf/namespaces.js';
import { type Call, PREFIX } from '../call.js';
import { splitSuffix } from '../output/formats.js';
import { HYDRA, listOf, MEMBER_ORDER, type Node } from '../output/graph.js';
import { spellingsOf } from './names.js';
import { badParameter, wholeNumberIn } from './parameters.js';

export interface PageRequest {
  offset: number;
  limit: number;
  /** The id or URI to resume after. */
  last?: string;
}

export interface PageEntry {
  /** What `last` calls it. */
  id: string;
  node: Node;
}

export interface Listing {
  members: PageEntry[];
  total: number;
  hasMore: boolean;
  paging: PageRequest;
}

export function pagingOf({ parameters }: Call, byDefault: number = DEFAULT_PAGE_SIZE): PageRequest {
  const limit = Math.min(wholeNumberIn(parameters, 'limit') ?? byDefault, MAX_PAGE_SIZE);
  const last = parameters.get('last');
  if (last === undefined) return { limit, offset: wholeNumberIn(parameters, 'offset') ?? 0 };
  if (parameters.has('offset')) throw badParameter('last', 'give it or offset, not both');
  return /^\d+$/.test(last) ? { limit, offset: wholeNumberIn(parameters, 'last') ?? 0 } : { limit, offset: 0, last };
}

export function unknownLast(last: string): Error {
  return badParameter('last', `there is no item "${last}" to resume after`);
}

/** For the short lists that are read whole. `codesOf` gives an item's other names. */
export function pageOfAll(
  call: Call,
  all: PageEntry[],
  paging: PageRequest = pagingOf(call),
  codesOf?: (member: PageEntry) => string[],
): Listing {
  const { last, offset, limit } = paging;
  const spellings = last === undefined ? [] : spellingsOf(call, last);
  const previous = all.findIndex((member) =>
    [member.id, member.node.uri, ...(codesOf?.(member) ?? [])].some((name) => spellings.includes(name)),
  );
  if (last !== undefined && previous < 0) throw unknownLast(last);
  const start = previous + 1 + offset;
  return { members: all.slice(start, start + limit), total: all.length, hasMore: start + limit < all.length, paging };
}

/** The list is the same in every format and on every page. */
function identityOf(address: URL, fragment: string): string {
  const url = new URL(address);
  for (const name of ['limit', 'offset', 'last', 'format']) url.searchParams.delete(name);
  url.pathname = splitSuffix(url.pathname.replace(new RegExp(`(?<=${PREFIX}.*)/$`), ''))[0];
  return url.href + fragment;
}

/** `fragment` tells a list of children from the resource that has it. */
export function hydraList(address: URL, { members, total, hasMore, paging }: Listing, fragment = ''): Node {
  const { limit, offset, last } = paging;
  const page = (name: 'offset' | 'last', value: string | number): string => {
    const url = new URL(address);
    for (const each of ['limit', 'offset', 'last']) url.searchParams.delete(each);
    url.searchParams.set('limit', String(limit));
    url.searchParams.set(name, String(value));
    return url.href;
  };
  const link = (...target: Parameters<typeof page>): { uri: string }[] => (limit > 0 ? [{ uri: page(...target) }] : []);
  const lastOffset = Math.max(Math.ceil(total / limit) - 1, 0) * limit;
  const previous = link('offset', Math.min(Math.max(offset - limit, 0), lastOffset));
  const next = last === undefined ? link('offset', offset + limit) : link('last', members.at(-1)?.id ?? last);
  const view: Node = {
    uri: last === undefined ? page('offset', offset) : page('last', last),
    properties: {
      'rdf:type': [{ uri: `${HYDRA}PartialCollectionView` }],
      [`${HYDRA}first`]: link('offset', 0),
      [`${HYDRA}previous`]: offset > 0 ? previous : [],
      [`${HYDRA}next`]: hasMore ? next : [],
      [`${HYDRA}last`]: link('offset', lastOffset),
      [MEMBER_ORDER]: listOf(members.map(({ node }) => node.uri)),
    },
  };
  return {
    uri: identityOf(address, fragment),
    properties: {
      'rdf:type': [{ uri: `${HYDRA}Collection` }],
      [`${HYDRA}totalItems`]: [{ value: String(total), datatype: `${XSD}integer` }],
      [`${HYDRA}member`]: members.map(({ node }) => ({ node })),
      [`${HYDRA}view`]: [{ node: view }],
    },
  };
}
