// Serves a vocabulary's lists: A–Z, top concepts, groups, and recent, deprecated, deleted and proposed concepts.

import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { listResources } from '../../core/read/resources.js';
import { withContext } from '../../core/read/search/hit-context.js';
import { listRecent } from '../../core/read/statistics.js';
import { DEFAULT_PAGE_SIZE, type StatusChoice } from '../../core/read/summaries.js';
import { listAlphabetically } from '../../core/read/tree/alphabetical.js';
import { listInitials } from '../../core/read/tree/initials.js';
import { listTop } from '../../core/read/tree/levels.js';
import { requireUser } from '../../model/access.js';
import type { ListedResource, TreeKind, Turns, ViewContent } from '../common/page.js';
import { gloss } from '../presenters/values.js';
import { turnsAt } from './parameters.js';
import { addSection, type Section, type SectionRequest } from './vocabulary.js';

async function index({ database, actor, vocabulary: { id }, query }: SectionRequest): Promise<ViewContent> {
  const initials = await listInitials(database, actor, id, query.lang);
  const letter = query.letter ?? initials.find((initial) => /\p{L}/u.test(initial)) ?? initials[0];
  const { items, hasMore } = await listAlphabetically(database, actor, id, { ...query, letter, synonyms: true });
  return {
    view: 'index',
    initials,
    letter: letter ?? '',
    items,
    turns: turnsAt(query.offset, DEFAULT_PAGE_SIZE, hasMore),
  };
}

async function top({ database, actor, vocabulary, query }: SectionRequest, kind: TreeKind): Promise<ViewContent> {
  const { items, total } = await listTop(database, actor, vocabulary.id, { ...query, kind });
  const turns = turnsAt(query.offset, DEFAULT_PAGE_SIZE, query.offset + DEFAULT_PAGE_SIZE < total);
  return { view: 'top', kind, items, total, turns };
}

async function recent({ database, actor, vocabulary, query }: SectionRequest): Promise<ViewContent> {
  const { items, hasMore } = await listRecent(database, actor, vocabulary.id, query);
  return { view: 'recent', items, turns: turnsAt(query.offset, DEFAULT_PAGE_SIZE, hasMore) };
}

async function withStatus(
  { database, actor, vocabulary: { id: scheme, project }, query: { lang, cursor } }: SectionRequest,
  choice: StatusChoice,
): Promise<{ items: ListedResource[]; turns: Turns }> {
  const request = { ...choice, project, scheme, lang };
  const { items, next } = await listResources(database, actor, { ...request, cursor });
  const groups = cursor ? [] : (await listResources(database, actor, { ...request, kind: 'collection' })).items;
  const all = [...groups, ...items].map((item) => ({ ...item, project }));
  const listed = await withContext(database, actor, all, request);
  return {
    items: listed.map(({ project: _project, ...item }) => ({
      ...item,
      definition: item.definition && gloss(item.definition),
    })),
    turns: { previous: cursor ? { cursor: '' } : undefined, next: next === null ? undefined : { cursor: next } },
  };
}

function signedIn(request: SectionRequest): SectionRequest {
  requireUser(request.actor);
  return request;
}

const SECTIONS: Section[] = [
  { path: '/index', title: 'A–Z', load: index },
  { path: '/top', title: 'Top concepts', load: (request) => top(request, 'concept') },
  { path: '/groups', title: 'Groups', tree: 'collection', load: (request) => top(request, 'collection') },
  { path: '/recent', title: 'Recent changes', load: recent },
  {
    path: '/deprecated',
    title: 'Deprecated concepts',
    load: async (request) => ({ view: 'deprecated', ...(await withStatus(request, { deprecated: 'only' })) }),
  },
  {
    path: '/deleted',
    title: 'Deleted concepts',
    load: async (request) => ({ view: 'deleted', ...(await withStatus(signedIn(request), { status: ['deleted'] })) }),
  },
  {
    path: '/review',
    title: 'Review',
    load: async (request) => ({ view: 'review', ...(await withStatus(signedIn(request), { status: ['candidate'] })) }),
  },
];

export function listRoutes(pages: Api, database: Database): void {
  for (const section of SECTIONS) addSection(pages, database, section);
}
