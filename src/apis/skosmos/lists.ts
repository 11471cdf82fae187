// These routes list a vocabulary's concepts from A to Z, and by the date on which they were made or changed.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { lastStamped } from '../../core/read/statistics.js';
import { isoTime, MAX_PAGE_SIZE } from '../../core/read/summaries.js';
import { groupOf, type IndexItem, type InitialGroup, indexInBatches } from '../../core/read/tree/alphabetical.js';
import { listInitials } from '../../core/read/tree/initials.js';
import { XSD } from '../../model/rdf/namespaces.js';
import { tailOf } from '../../model/rdf/uri.js';
import { MAX_QUERY_LENGTH } from '../../model/search/query.js';
import { CURRENT } from '../../model/status.js';
import type { Api } from '../shared/api.js';
import { streamJsonOrScript } from '../shared/jsonp.js';
import { MAX_INT32 } from '../shared/limits.js';
import { jsonArray } from '../shared/streams.js';
import { answer, common, contextIn, count, labelOf, openVocabulary, params, tags } from './context.js';

const MAX_LETTERS = 5000;
const USUAL_CHANGES = 200;
const EVERY_LETTER = '*';

/** In the order in which they follow the letters. */
const GROUPS = new Map<string, InitialGroup>([
  ['!*', 'symbols'],
  ['0-9', 'digits'],
]);

const SKOSMOS = 'http://purl.org/net/skosmos#';
const TERMS = {
  indexLetters: { '@id': `${SKOSMOS}indexLetters`, '@container': '@list' },
  indexConcepts: { '@id': `${SKOSMOS}indexConcepts`, '@container': '@list' },
  changeList: { '@id': `${SKOSMOS}changeList`, '@container': '@list' },
  date: { '@id': 'dct:date', '@type': `${XSD}dateTime` },
};

function lettersAmong(initials: string[], lang: string): string[] {
  const groups = initials.map((initial) => groupOf(initial, lang));
  const used = [...GROUPS].filter(([, group]) => groups.includes(group)).map(([name]) => name);
  return [...initials.filter((_, index) => groups[index] === undefined), ...used];
}

function indexConcept({ uri, label, synonym }: IndexItem): object {
  const lang = (synonym ?? label)?.lang ?? '';
  return { uri, localname: tailOf(uri), prefLabel: label?.value, altLabel: synonym?.value, lang };
}

async function* indexText(context: object, batches: AsyncIterable<IndexItem[]>): AsyncGenerator<string> {
  async function* concepts(): AsyncGenerator<object[]> {
    for await (const items of batches) yield items.map(indexConcept);
  }
  yield `{"@context":${JSON.stringify(context)},"uri":"","indexConcepts":`;
  yield* jsonArray(concepts());
  yield '}';
}

function indexRoutes(api: Api, database: Database): void {
  const letters = { tags, params, summary: 'The initials of the labels', querystring: common };
  api.get('/:vocid/index', { schema: letters }, async ({ actor, params: { vocid }, query }, reply) => {
    const { lang } = await openVocabulary(database, actor, vocid, query.lang);
    const initials = await listInitials(database, actor, vocid, lang, { statuses: CURRENT, most: MAX_LETTERS });
    return answer(reply, query, '', { '@context': contextIn(lang, TERMS), indexLetters: lettersAmong(initials, lang) });
  });

  const schema = {
    tags,
    summary: 'The concepts under an initial, by preferred and alternative label',
    params: params.extend({
      letter: z.string().max(MAX_QUERY_LENGTH).describe('A letter, `0-9`, `!*` for symbols, or `*` for all'),
    }),
    querystring: common.extend({ offset: count(MAX_INT32), limit: count(MAX_INT32).describe('All by default') }),
  };
  api.get('/:vocid/index/:letter', { schema }, async ({ actor, params: { vocid, letter }, query }, reply) => {
    const { database: scoped, scheme, lang } = await openVocabulary(database, actor, vocid, query.lang);
    const group = GROUPS.get(letter);
    const batches = await indexInBatches(scoped.reader, scheme, {
      lang,
      group,
      letter: group || letter === EVERY_LETTER ? undefined : letter,
      synonyms: true,
      status: [...CURRENT],
      offset: query.offset,
      limit: query.limit || undefined,
    });
    return streamJsonOrScript(reply, indexText(contextIn(lang, TERMS), batches), query.callback);
  });
}

export function listRoutes(api: Api, database: Database): void {
  indexRoutes(api, database);
  const querystring = common.extend({
    offset: count(MAX_INT32),
    limit: count(MAX_INT32).describe(`${USUAL_CHANGES} by default, and ${MAX_PAGE_SIZE} at most`),
  });
  for (const [name, event] of [
    ['new', 'created'],
    ['modified', 'modified'],
  ] as const) {
    const schema = { tags, params, querystring, summary: `The concepts that were ${event} last` };
    api.get(`/:vocid/${name}`, { schema }, async ({ actor, params: { vocid }, query }, reply) => {
      const { database: scoped, scheme, lang, preference } = await openVocabulary(database, actor, vocid, query.lang);
      const found = await lastStamped(scoped.reader, scheme, event, {
        offset: query.offset,
        limit: query.limit || USUAL_CHANGES,
      });
      const changeList = found.map((concept) => ({
        uri: concept.uri,
        prefLabel: labelOf(concept, preference) ?? concept.uri,
        // Like Skosmos, this gives whole seconds and an offset.
        date: isoTime(concept.at).replace(/\.\d+Z$/, '+00:00'),
      }));
      return answer(reply, query, '', { '@context': contextIn(lang, TERMS), changeList });
    });
  }
}
