// These routes count a vocabulary's concepts and groups by type, and its labels by language.

import type { Database } from '../../core/database.js';
import { findHandles, reachFrom } from '../../core/read/filtered-lists.js';
import { labelCountsOf, type MemberCount, memberCountsOf } from '../../core/read/statistics.js';
import { SUBCLASS_OF } from '../../model/rdf/relations.js';
import { tailOf } from '../../model/rdf/uri.js';
import { CONCEPT, TYPES_BY_KIND } from '../../model/resource.js';
import { compareText } from '../../model/text/compare.js';
import type { Api } from '../shared/api.js';
import {
  answer,
  common,
  contextIn,
  labelOf,
  openVocabulary,
  params,
  type SkosmosVocabulary,
  tags,
  titleOf,
} from './context.js';

const [COLLECTION] = TYPES_BY_KIND.collection;
const VOID = 'http://rdfs.org/ns/void#';
const VOID_EXT = 'http://ldf.fi/void-ext#';

const TYPE_TERMS = {
  concepts: `${VOID}classPartition`,
  conceptGroups: `${VOID}classPartition`,
  subTypes: `${VOID}classPartition`,
  class: { '@id': `${VOID}class`, '@type': '@id' },
  count: `${VOID}entities`,
};

const LABEL_TERMS = {
  languages: `${VOID_EXT}languagePartition`,
  language: { '@id': `${VOID_EXT}language`, '@language': null },
  literal: 'rdfs:label',
  properties: `${VOID}propertyPartition`,
  property: { '@id': `${VOID}property`, '@type': '@id' },
  labels: `${VOID}triples`,
};

function figures({ total, deprecated }: MemberCount = { total: 0, deprecated: 0 }): object {
  return { count: total, deprecatedCount: deprecated };
}

async function typeStatistics({ database, scheme, preference }: SkosmosVocabulary): Promise<object> {
  const counts = await memberCountsOf(database.reader, scheme);
  const bases = (await findHandles(database, [scheme.project.id], [CONCEPT, COLLECTION])).map(({ id }) => id);
  const { outlines } = await reachFrom(database, bases, { relation: SUBCLASS_OF, inverted: true });
  const subTypes = [...outlines.values()]
    .filter(({ id, uri }) => !bases.includes(id) && counts.has(uri))
    .map((type) => ({
      type: type.uri,
      label: labelOf(type, preference) ?? tailOf(type.uri),
      ...figures(counts.get(type.uri)),
    }));
  const groups = counts.has('collection')
    ? { class: COLLECTION, label: 'Collection', ...figures(counts.get('collection')) }
    : undefined;
  return {
    concepts: { class: CONCEPT, label: 'Concept', ...figures(counts.get('concept')) },
    subTypes,
    // Skosmos sends the first spelling, and clients that are made from its API description expect the second.
    conceptGroups: groups,
    conceptsGroups: groups,
  };
}

/** Data and requests may have tags that are well-formed, but that `Intl` does not take. */
function nameOfLanguage(tag: string, lang: string): string {
  try {
    return new Intl.DisplayNames([lang, 'en'], { type: 'language' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

async function labelStatistics({ database, scheme, lang }: SkosmosVocabulary): Promise<object> {
  const languages = (await labelCountsOf(database.reader, scheme))
    .filter(({ lang: tag, preferred, alternative, hidden }) => tag !== '' && preferred + alternative + hidden > 0)
    .sort((a, b) => compareText(a.lang, b.lang))
    .map(({ lang: tag, preferred, alternative, hidden }) => ({
      language: tag,
      literal: nameOfLanguage(tag, lang),
      properties: [
        { property: 'skos:prefLabel', labels: preferred },
        { property: 'skos:altLabel', labels: alternative },
        { property: 'skos:hiddenLabel', labels: hidden },
      ],
    }));
  return { languages };
}

const STATISTICS = [
  {
    name: 'vocabularyStatistics',
    summary: 'The number of concepts and groups',
    terms: TYPE_TERMS,
    read: typeStatistics,
  },
  {
    name: 'labelStatistics',
    summary: 'The number of labels in each language',
    terms: LABEL_TERMS,
    read: labelStatistics,
  },
];

export function statisticsRoutes(api: Api, database: Database): void {
  for (const { name, summary, terms, read } of STATISTICS) {
    const schema = { tags, params, summary, querystring: common };
    api.get(`/:vocid/${name}`, { schema }, async ({ actor, params: { vocid }, query }, reply) => {
      const vocabulary = await openVocabulary(database, actor, vocid, query.lang);
      const { scheme, lang } = vocabulary;
      const about = { '@context': contextIn(lang, terms), id: vocid, title: titleOf(scheme, lang) };
      return answer(reply, query, '', { ...about, ...(await read(vocabulary)) });
    });
  }
}
