// Serves the page of a concept or any other resource, or its RDF if the client prefers that.

import { z } from 'zod';
import type { Api } from '../../apis/shared/api.js';
import { listThreads } from '../../core/comments.js';
import type { Database } from '../../core/database.js';
import { type IcdTables, readIcdTables } from '../../core/icd/tables.js';
import { resourceHistory } from '../../core/read/history.js';
import { listLinks } from '../../core/read/links.js';
import { forOneAnswer } from '../../core/read/reader.js';
import type { ResourceView } from '../../core/read/resources.js';
import { listSchemes } from '../../core/read/schemes.js';
import { DEFAULT_PAGE_SIZE } from '../../core/read/summaries.js';
import { listPaths } from '../../core/read/tree/paths.js';
import { getVocabulary, type Vocabulary } from '../../core/read/vocabularies.js';
import { RDF_FORMATS } from '../../formats/rdf/formats.js';
import type { Actor } from '../../model/access.js';
import { BROADER, MEMBER, MEMBER_OF, REPLACED_BY } from '../../model/rdf/relations.js';
import { checkLanguage, preferenceFor } from '../../model/text/language.js';
import { ICD_TABS } from '../common/icd.js';
import { titleOf } from '../common/names.js';
import type { Concept, ConceptTab } from '../common/page.js';
import { vocabularyUrl } from '../common/urls.js';
import { allRowsOf, detailsOf, linkRow, readWithLabels, withoutIcdTables } from '../presenters/details.js';
import { addLabelEntries, CHANGES_PER_PAGE, showHistory } from '../presenters/history.js';
import { treeStart } from '../presenters/tree-start.js';
import { paging, text, time, turnsAt } from './parameters.js';
import { sendRdf, wantedFormat } from './rdf.js';
import { sendPage, siteOf } from './send-page.js';
import { orAbsent } from './unrouted.js';

const querystring = paging.extend({
  uri: z.string(),
  scheme: text,
  project: text,
  format: z.enum(RDF_FORMATS).optional(),
  tab: z.enum(['details', 'history', 'comments', ...ICD_TABS]).default('details'),
  links: text,
  incoming: z.stringbool().optional(),
  before: time,
  tree: z.enum(['concept', 'collection']).optional(),
});
type Query = z.output<typeof querystring>;

interface Opened {
  resource: ResourceView;
  project: string;
  vocabulary?: Vocabulary;
  icd?: IcdTables;
}

/** The scheme in the address says where the reader comes from. It is kept if the resource is in it. */
async function open(database: Database, actor: Actor, { uri, scheme, project, lang }: Query): Promise<Opened> {
  const origin = scheme === undefined ? undefined : await getVocabulary(database, actor, scheme, lang).catch(orAbsent);
  const near =
    origin &&
    (await readWithLabels(database, actor, { uri, project: origin.project, scheme: origin.id, lang }).catch(orAbsent));
  const resource = near ?? (await readWithLabels(database, actor, { uri, project, lang }));
  const code = (near ? origin?.project : project) ?? resource.project;
  const own = resource.schemes.map(({ id }) => id);
  if (near && origin && resource.kind !== 'scheme' && (own.length === 0 || own.includes(origin.id)))
    return { resource, project: code, vocabulary: origin };
  const schemes = own.length > 0 ? [] : await listSchemes(database, actor, { project: code });
  const id = own[0] ?? (schemes.find((each) => each.uri === uri) ?? schemes[0])?.id;
  const vocabulary = id === undefined ? undefined : await getVocabulary(database, actor, id, lang);
  return { resource, project: vocabulary?.project ?? code, vocabulary };
}

async function tabOf(
  database: Database,
  actor: Actor,
  { resource, project, vocabulary, icd }: Opened,
  query: Query,
): Promise<ConceptTab> {
  const { uri, lang, before, offset, links, incoming } = query;
  const address = { uri, project, lang };
  if (query.tab === 'comments') return { name: 'comments', threads: await listThreads(database, actor, address) };
  if (query.tab === 'history') {
    const history = await resourceHistory(database, actor, { ...address, before, limit: CHANGES_PER_PAGE });
    await addLabelEntries(database, actor, history, resource);
    return { name: 'history', ...(await showHistory(database, actor, history, { project, lang, before })) };
  }
  if (query.tab !== 'details' && icd) return { name: query.tab, icd };
  if (links !== undefined) {
    const list = await listLinks(database, actor, {
      ...address,
      property: links,
      incoming,
      offset,
      forReaders: { scheme: vocabulary?.id },
    });
    const turns = turnsAt(offset, DEFAULT_PAGE_SIZE, offset + DEFAULT_PAGE_SIZE < list.total);
    return { name: 'links', row: linkRow(links, list, new Map(), { incoming }), turns };
  }
  const all = await allRowsOf(database, actor, resource, address);
  const preference = preferenceFor(lang && checkLanguage(lang, 'lang'), vocabulary?.defaultLanguage ?? 'en');
  return {
    name: 'details',
    details: detailsOf(resource, icd ? { ...all, rows: withoutIcdTables(all.rows, icd) } : all, preference),
  };
}

async function conceptOf(database: Database, actor: Actor, { resource, project, icd }: Opened): Promise<Concept> {
  const { uri, kind, status, label, notation, revision, stamps, links } = resource;
  const threads = actor ? await listThreads(database, actor, { uri, project }) : [];
  return {
    ...{ uri, kind, status, label, notation, revision, stamps, project },
    parents: links[kind === 'collection' ? MEMBER_OF : BROADER]?.items ?? [],
    successors: links[REPLACED_BY]?.items ?? [],
    children: links[kind === 'collection' ? MEMBER : 'skos:narrower']?.total ?? 0,
    hasIcdTables: icd !== undefined,
    openThreads: threads.filter((thread) => thread.status === 'open').length,
  };
}

export function conceptRoutes(pages: Api, whole: Database): void {
  pages.get('/concept', { schema: { querystring } }, async (request, reply) => {
    const { actor, query } = request;
    const { uri, lang, deprecated } = query;
    const database = forOneAnswer(whole, actor);
    const opened = await open(database, actor, query);
    const { resource, project, vocabulary } = opened;
    const format = query.format ?? wantedFormat(request);
    if (format) return sendRdf(database, reply, { uri, project }, format);
    if (vocabulary?.uri === uri) return reply.redirect(vocabularyUrl(siteOf(request), vocabulary.id), 303);

    if (resource.kind === 'concept') opened.icd = await readIcdTables(database, actor, { uri, project, lang });
    const paths = await listPaths(database, actor, { uri, project, lang, scheme: vocabulary?.id });
    const ownKind = resource.kind === 'collection' ? 'collection' : 'concept';
    const kind = query.tree ?? ownKind;
    const openPaths = kind === ownKind ? paths.paths : [];
    const tree = vocabulary && (await treeStart(database, actor, vocabulary, { kind, lang, deprecated }, openPaths));
    return sendPage(reply, {
      title: titleOf(resource),
      vocabulary,
      tree: tree && { ...tree, current: uri },
      content: {
        view: 'concept',
        concept: await conceptOf(database, actor, opened),
        paths,
        tab: await tabOf(database, actor, opened, query),
      },
    });
  });
}
