// Serves a vocabulary's front page, history and settings, and adds the route for any of its sections.

import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { projectHistory } from '../../core/read/history.js';
import { readResource } from '../../core/read/resources.js';
import { getScheme } from '../../core/read/schemes.js';
import { countLanguages } from '../../core/read/statistics.js';
import { DESCRIPTION_PROPERTIES, getVocabulary, type Vocabulary } from '../../core/read/vocabularies.js';
import { type Actor, includesRole, requireUser } from '../../model/access.js';
import { forbidden } from '../../model/errors.js';
import { CHECKS } from '../../model/quality.js';
import { IN_SCHEME } from '../../model/rdf/relations.js';
import { checkLanguage, preferenceFor } from '../../model/text/language.js';
import type { TreeKind, ViewContent } from '../common/page.js';
import { allRowsOf, splitByLanguage } from '../presenters/details.js';
import { CHANGES_PER_PAGE, showHistory } from '../presenters/history.js';
import { treeStart } from '../presenters/tree-start.js';
import { count, paging, text, time } from './parameters.js';
import { sendPage } from './send-page.js';

const schema = {
  params: z.object({ id: z.string() }),
  querystring: paging.extend({
    letter: text,
    check: z.enum(CHECKS).optional(),
    cursor: count.optional(),
    before: time,
  }),
};

export interface SectionRequest {
  database: Database;
  actor: Actor;
  vocabulary: Vocabulary;
  query: z.output<typeof schema.querystring>;
}

export interface Section {
  path: string;
  title?: string;
  tree?: TreeKind;
  load(request: SectionRequest): Promise<ViewContent>;
}

/** A page below `/vocabularies/ID`, with the tree beside it. */
export function addSection(pages: Api, database: Database, { path, title, tree = 'concept', load }: Section): void {
  pages.get(`/vocabularies/:id${path}`, { schema }, async ({ actor, params, query }, reply): Promise<FastifyReply> => {
    const vocabulary = await getVocabulary(database, actor, params.id, query.lang);
    return sendPage(reply, {
      title: title ?? vocabulary.label.value,
      vocabulary,
      content: await load({ database, actor, vocabulary, query }),
      tree: await treeStart(database, actor, vocabulary, { ...query, kind: tree }),
    });
  });
}

const NAMING = ['skos:prefLabel', 'skosxl:prefLabel', 'rdfs:label', 'dcterms:title', 'dc:title', 'rdf:type', IN_SCHEME];

async function about({ database, actor, vocabulary, query: { lang } }: SectionRequest): Promise<ViewContent> {
  const { id, uri, project, defaultLanguage } = vocabulary;
  const preference = preferenceFor(lang && checkLanguage(lang, 'lang'), defaultLanguage);
  const address = { uri, project, lang };
  const scheme = await readResource(database, actor, { ...address, forReaders: {} });
  const { rows: allRows } = await allRowsOf(database, actor, scheme, address);
  const rows = allRows
    .filter(({ property }) => !NAMING.includes(property))
    .map((row) => ({ ...row, values: splitByLanguage(row.values, preference).near }));
  const describing = DESCRIPTION_PROPERTIES.map((name) => rows.find(({ property }) => property === name)).find(Boolean);
  return {
    view: 'about',
    description: describing?.values ?? [],
    rows: rows.filter((row) => row !== describing).sort((a, b) => a.name.localeCompare(b.name, 'en')),
    counts: (await getScheme(database, actor, id)).counts,
    languages: await countLanguages(database, actor, id),
  };
}

async function history({ database, actor, vocabulary: { project }, query }: SectionRequest): Promise<ViewContent> {
  const { lang, before } = query;
  const found = await projectHistory(database, actor, project, { lang, before, limit: CHANGES_PER_PAGE });
  return { view: 'history', ...(await showHistory(database, actor, found, { project, lang, before })) };
}

async function settings({ actor, vocabulary: { role } }: SectionRequest): Promise<ViewContent> {
  requireUser(actor);
  if (!role || !includesRole(role, 'administrator')) throw forbidden('Settings are for administrators');
  return { view: 'settings' };
}

export function vocabularyRoutes(pages: Api, database: Database): void {
  addSection(pages, database, { path: '', load: about });
  addSection(pages, database, { path: '/history', title: 'History', load: history });
  addSection(pages, database, { path: '/settings', title: 'Settings', load: settings });
}
