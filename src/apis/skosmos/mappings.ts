// This route lists a concept's mappings in JSKOS, with what the readable vocabularies say about their targets.

import type { Database } from '../../core/database.js';
import { describe, placesByResource } from '../../core/read/described.js';
import { describedElsewhere, readableSchemes, type Scheme } from '../../core/read/filtered-lists.js';
import type { Actor } from '../../model/access.js';
import { formOf, sidesOf } from '../../model/rdf/relations.js';
import { isBlank } from '../../model/rdf/uri.js';
import { hasOwnKind, type Outline, type Resource } from '../../model/resource.js';
import { checkLanguage, pickLabel, preferenceFor } from '../../model/text/language.js';
import type { Api } from '../shared/api.js';
import { pageUrlOf } from '../shared/base-url.js';
import { sendJsonOrScript } from '../shared/jsonp.js';
import {
  ofResource,
  openVocabulary,
  optional,
  params,
  resourceIn,
  type SkosmosVocabulary,
  tags,
  titleOf,
} from './context.js';
import { jsonLdAbout } from './data.js';

/** What Skosmos counts as a mapping, each with a heading and a sentence for the reader. */
const TYPES = new Map([
  ['skos:exactMatch', ['Exact match', 'A concept elsewhere that means the same.']],
  ['skos:closeMatch', ['Close match', 'A concept elsewhere that means nearly the same.']],
  ['skos:broadMatch', ['Broader match', 'A concept elsewhere with a wider meaning.']],
  ['skos:narrowMatch', ['Narrower match', 'A concept elsewhere with a narrower meaning.']],
  ['skos:relatedMatch', ['Related match', 'A concept elsewhere that has to do with this one.']],
  ['owl:sameAs', ['Same as', 'Another name for this very resource.']],
  ['rdfs:seeAlso', ['See also', 'A resource that tells more.']],
]);

const SIDES = [...TYPES.keys()].flatMap((type) => sidesOf(formOf(type), new Map()));

interface Mapping {
  type: string;
  target: Outline;
  scheme: Scheme | undefined;
}

/** With `looksElsewhere`, a target that the project only refers to is taken from the project that describes it. */
async function mappingsOf(
  { database }: SkosmosVocabulary,
  actor: Actor,
  resource: Resource,
  looksElsewhere: boolean,
): Promise<Mapping[]> {
  const [described] = await describe(database, [resource], { sides: SIDES });
  const links = [...TYPES.keys()]
    .flatMap((type) => described?.links.get(type)?.map((end) => ({ type, end })) ?? [])
    .filter(({ end }) => !isBlank(end.uri));
  if (links.length === 0) return [];
  const outside = looksElsewhere ? links.filter(({ end }) => !hasOwnKind(end.kind)).map(({ end }) => end.uri) : [];
  const elsewhere = await describedElsewhere(database, actor, outside);
  const found = links.map(({ type, end }) => ({ type, target: elsewhere.get(end.uri) ?? end }));
  const places = await placesByResource(
    database,
    found.map(({ target }) => target.id),
  );
  const schemes = places.size === 0 ? [] : await readableSchemes(database, actor);
  return found.map(({ type, target }) => ({
    type,
    target,
    scheme: schemes.find(({ id }) => id === places.get(target.id)?.[0]?.scheme),
  }));
}

function hostOf(uri: string): string {
  return URL.canParse(uri) ? new URL(uri).host : '';
}

export function mappingRoutes(api: Api, database: Database): void {
  const querystring = ofResource.extend({
    clang: optional.describe("The language of the targets' labels, if that is not `lang`"),
    external: optional.describe('With `false`, other projects are not asked about the targets'),
  });
  const schema = { tags, params, querystring, summary: "A concept's mappings" };
  api.get('/:vocid/mappings', { schema }, async (request, reply) => {
    const { actor, query } = request;
    const vocabulary = await openVocabulary(database, actor, request.params.vocid, query.lang);
    const { scheme: own, lang } = vocabulary;
    const preference = preferenceFor(
      query.clang ? checkLanguage(query.clang, 'clang') : query.lang,
      own.project.defaultLanguage,
    );
    const resource = await resourceIn(vocabulary, query.uri);
    const found = await mappingsOf(vocabulary, actor, resource, !/^(false|0|no|off)$/i.test(query.external ?? ''));
    const mappings = found.map(({ type, target, scheme }) => {
      const [typeLabel, description] = TYPES.get(type) ?? [];
      const label = pickLabel(target.labels, preference);
      const notation = target.notation ?? undefined;
      return {
        uri: resource.uri,
        notation,
        type: [type],
        prefLabel: label?.[1] ?? target.uri,
        from: { memberSet: [{ uri: resource.uri }] },
        to: { memberSet: [{ uri: target.uri, notation, prefLabel: label && { [label[0]]: label[1] } }] },
        hrefLink: scheme ? pageUrlOf(request, target.uri) : target.uri,
        lang: label?.[0] ?? '',
        vocabName: scheme ? titleOf(scheme, lang) : hostOf(target.uri),
        typeLabel,
        description,
        fromScheme: { uri: own.uri },
        toScheme: scheme && { uri: scheme.uri },
      };
    });
    const graph = JSON.stringify(await jsonLdAbout(vocabulary.database, request, resource));
    return sendJsonOrScript(reply, { mappings, graph }, query.callback);
  });
}
