// These routes list the vocabularies, and serve each one's types, top concepts and groups.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { findHandles, readableSchemes } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { allMemberIds, endsOf, languagesIn, membersWithIds } from '../../core/read/scheme-members.js';
import { allBranches } from '../../core/read/tree/levels.js';
import { notFound } from '../../model/errors.js';
import { groupBy, unique } from '../../model/iterables.js';
import { SKOS } from '../../model/rdf/namespaces.js';
import { MEMBER_OF, SUBCLASS_OF } from '../../model/rdf/relations.js';
import { tailOf } from '../../model/rdf/uri.js';
import { preferenceFor } from '../../model/text/language.js';
import { sortSiblings } from '../../model/tree/sibling-order.js';
import type { Api } from '../shared/api.js';
import { answer, common, labelOf, openVocabulary, optional, params, tags, titleOf } from './context.js';

const BASE_TYPES = new Map([
  [`${SKOS}Concept`, 'Concept'],
  [`${SKOS}Collection`, 'Collection'],
]);
const withLanguage = common.extend({ lang: z.string().min(1) });

/** The two SKOS classes, and those that the data derives from them. */
async function typesOf(database: ScopedDatabase, projects: number[], lang: string): Promise<object[]> {
  const bases = await findHandles(database, projects, [...BASE_TYPES.keys()]);
  const derived = await endsOf(
    database,
    bases.map(({ id }) => id),
    { sides: [{ relation: SUBCLASS_OF, inverted: true }] },
  );
  const own = derived.map((type) => ({
    uri: type.uri,
    label: labelOf(type, preferenceFor(lang, lang)) ?? tailOf(type.uri),
    superclass: bases.find(({ id }) => id === type.owner)?.uri,
  }));
  return [
    ...[...BASE_TYPES].map(([uri, label]) => ({ uri, label })),
    ...new Map(own.map((type) => [type.uri, type])).values(),
  ];
}

export function vocabularyRoutes(api: Api, database: Database): void {
  api.get(
    '/vocabularies',
    { schema: { tags, summary: 'List the vocabularies: one for each scheme', querystring: withLanguage } },
    async ({ actor, query }, reply) => {
      const vocabularies = (await readableSchemes(database, actor)).map((scheme) => ({
        uri: scheme.settings.id,
        id: scheme.settings.id,
        title: titleOf(scheme, query.lang),
      }));
      return answer(reply, query, '', { vocabularies });
    },
  );

  api.get(
    '/types',
    { schema: { tags, summary: 'The types of all vocabularies', querystring: withLanguage } },
    async ({ actor, query }, reply) => {
      const projects = unique((await readableSchemes(database, actor)).map(({ project }) => project.id));
      return answer(reply, query, '', { types: await typesOf(seenBy(database, actor), projects, query.lang) });
    },
  );

  const own = { tags, params, querystring: common };
  api.get(
    '/:vocid',
    { schema: { ...own, summary: 'A vocabulary' } },
    async ({ actor, params: { vocid }, query }, reply) => {
      const { database: scoped, scheme, lang } = await openVocabulary(database, actor, vocid, query.lang);
      const title = titleOf(scheme, lang);
      const about = {
        id: vocid,
        title,
        defaultLanguage: scheme.project.defaultLanguage,
        languages: await languagesIn(scoped, scheme.project.id),
      };
      return answer(
        reply,
        query,
        '',
        {
          ...about,
          conceptschemes: [{ uri: scheme.uri, type: 'skos:ConceptScheme', prefLabel: title, label: title, title }],
        },
        lang,
      );
    },
  );

  api.get(
    '/:vocid/types',
    { schema: { ...own, summary: "A vocabulary's types" } },
    async ({ actor, params: { vocid }, query }, reply) => {
      const { database: scoped, scheme, lang } = await openVocabulary(database, actor, vocid, query.lang);
      return answer(reply, query, '', { types: await typesOf(scoped, [scheme.project.id], lang) }, lang);
    },
  );

  const tops = {
    ...own,
    summary: 'The top concepts',
    querystring: common.extend({ scheme: optional.describe('Another scheme of the same project') }),
  };
  api.get('/:vocid/topConcepts', { schema: tops }, async ({ actor, params: { vocid }, query }, reply) => {
    const vocabulary = await openVocabulary(database, actor, vocid, query.lang);
    const scheme =
      query.scheme === undefined
        ? vocabulary.scheme
        : (await readableSchemes(database, actor, vocabulary.scheme.project.id)).find(
            ({ uri }) => uri === query.scheme,
          );
    if (!scheme) throw notFound(`There is no concept scheme ${query.scheme} here`);
    const topconcepts = (await allBranches(vocabulary.database, scheme, undefined, vocabulary.preference)).map(
      (top) => ({
        uri: top.uri,
        label: labelOf(top, vocabulary.preference),
        topConceptOf: scheme.uri,
        notation: top.notation ?? undefined,
        hasChildren: top.hasChildren,
      }),
    );
    return answer(reply, query, scheme.uri, { topconcepts }, vocabulary.lang);
  });

  api.get(
    '/:vocid/groups',
    { schema: { ...own, summary: 'The collections' } },
    async ({ actor, params: { vocid }, query }, reply) => {
      const { database: scoped, scheme, preference, lang } = await openVocabulary(database, actor, vocid, query.lang);
      const ids = await allMemberIds(scoped, scheme.id, ['collection']);
      const members = groupBy(
        await endsOf(scoped, ids, { sides: [{ relation: MEMBER_OF, inverted: true }] }),
        ({ owner }) => owner,
      );
      const groups = sortSiblings(await membersWithIds(scoped, scheme.id, ids), {
        by: 'label',
        notationOrder: 'natural',
        preference,
      }).map((group) => {
        const nested =
          members
            .get(group.id)
            ?.filter(({ kind }) => kind === 'collection')
            .map(({ uri }) => uri) ?? [];
        return {
          uri: group.uri,
          prefLabel: labelOf(group, preference),
          hasMembers: members.has(group.id),
          childGroups: nested.length > 0 ? nested : undefined,
        };
      });
      return answer(reply, query, '', { groups }, lang);
    },
  );
}
