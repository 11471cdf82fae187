// Describes items, schemes and the VoID datasets in RDF, as Atramhasis publishes them.

import { type Described, loadResources, plainLabels } from '../../core/read/described.js';
import type { Scheme } from '../../core/read/filtered-lists.js';
import { allMemberIds, membersWithIds } from '../../core/read/scheme-members.js';
import { INFERS, MATCH_TYPES, RELATION_PROPERTIES } from '../../formats/atramhasis/values.js';
import { groupBy } from '../../model/iterables.js';
import { CORE_PREFIXES, type Prefixes } from '../../model/rdf/namespaces.js';
import { BROADER, MEMBER, XL_RELATIONS } from '../../model/rdf/relations.js';
import {
  concat,
  type Description,
  linksTo,
  literalOf,
  type Properties,
  type Value,
  without,
  withoutEmpty,
} from '../../model/rdf/values.js';
import { TYPES_BY_KIND } from '../../model/resource.js';
import { LABEL_FIELDS, SORT_LABEL } from '../../model/search/terms.js';
import { inBatches } from '../shared/streams.js';
import type { View } from './context.js';
import { inferredParents, topConceptsOf } from './hierarchy.js';
import { describeItems, endsUnder, KEYS_BY_TYPE, matchesOf, type StoredItem, typeOf } from './item.js';

const VOID = 'http://rdfs.org/ns/void#';
export const RDF_PREFIXES: Prefixes = { ...CORE_PREFIXES, void: VOID };

/** Its own statements, with all labels plain, and sort labels as hidden ones. */
function ownStatements(described: Described, id: string): Properties {
  const { kind, properties } = described.resource;
  const labels = Object.fromEntries(LABEL_FIELDS.map((field) => [`skos:${field}`, plainLabels(described, field)]));
  const own = {
    ...without(properties, [SORT_LABEL, INFERS, ...XL_RELATIONS]),
    ...labels,
    'dcterms:identifier': [{ value: id }],
  };
  const type = TYPES_BY_KIND[kind === 'scheme' ? kind : typeOf(described.resource)][0];
  return withoutEmpty(concat(own, { 'rdf:type': [{ uri: type }], 'skos:hiddenLabel': properties[SORT_LABEL] ?? [] }));
}

export function schemeHeading({ scheme }: View, described: Described): Description {
  return { uri: scheme.uri, properties: ownStatements(described, scheme.settings.id) };
}

export async function schemeRdf(view: View, described: Described): Promise<Description> {
  const { uri, properties } = schemeHeading(view, described);
  return { uri, properties: withoutEmpty({ ...properties, 'skos:hasTopConcept': linksTo(await topConceptsOf(view)) }) };
}

/** Returns a function that describes an item with its relations in both directions, including those that arrays imply. */
export async function itemsAsRdf(view: View): Promise<(stored: StoredItem) => Description[]> {
  const inferred = await inferredParents(view);
  const byChild = groupBy(inferred, ([child]) => child.id);
  const byParent = groupBy(inferred, ([, parent]) => parent.id);
  return (stored) => {
    const { id, uri } = stored.resource;
    const keys = KEYS_BY_TYPE[typeOf(stored.resource)].filter((key) => key !== 'member_of');
    const links: Properties = Object.fromEntries([
      ['skos:inScheme', linksTo([view.scheme])],
      ...keys.map((key) => [RELATION_PROPERTIES[key], linksTo(endsUnder(stored, key))]),
      ...MATCH_TYPES.map((type) => [`skos:${type}Match`, matchesOf(stored, type).map((other) => ({ uri: other }))]),
    ]);
    const implied = {
      [BROADER]: linksTo(byChild.get(id)?.map(([, parent]) => parent) ?? []),
      'skos:narrower': linksTo(byParent.get(id)?.map(([child]) => child) ?? []),
    };
    return [
      { uri, properties: withoutEmpty(concat(ownStatements(stored, stored.localId), concat(links, implied))) },
      ...endsUnder(stored, 'member_of').map((collection) => ({
        uri: collection.uri,
        properties: { [MEMBER]: [{ uri }] },
      })),
    ];
  };
}

export async function storedItems(view: View, ids: number[]): Promise<StoredItem[]> {
  const localIds = new Map(
    (await membersWithIds(view.database, view.scheme.id, ids)).map(({ id, localId }) => [id, localId]),
  );
  const all = await describeItems(view, await loadResources(view.database, [...localIds.keys()]));
  return all.map((described) => ({ ...described, localId: localIds.get(described.resource.id) ?? '' }));
}

export async function* dumpOf(view: View, scheme: Described): AsyncGenerator<Description[]> {
  yield [await schemeRdf(view, scheme)];
  const asRdf = await itemsAsRdf(view);
  const ids = await allMemberIds(view.database, view.scheme.id, ['concept', 'collection']);
  // Only each item's own description is needed, because the collections in a dump list their members themselves.
  yield* inBatches(ids, async (batch) =>
    (await storedItems(view, batch)).flatMap((stored) => asRdf(stored).slice(0, 1)),
  );
}

export function datasetsOf(base: string, schemes: Scheme[]): Description[] {
  const link = (...uris: string[]): Value[] => uris.map((uri) => ({ uri }));
  const datasets = schemes.map(({ uri, labels, settings: { id } }) => ({
    uri: `${base}/void.ttl#${id}`,
    properties: withoutEmpty({
      'rdf:type': link(`${VOID}Dataset`),
      'dcterms:identifier': [{ value: id }],
      [`${VOID}dataDump`]: link(...['rdf', 'ttl'].map((ending) => `${base}/conceptschemes/${id}/c.${ending}`)),
      [`${VOID}feature`]: link(...['RDF_XML', 'Turtle'].map((name) => `http://www.w3.org/ns/formats/${name}`)),
      [`${VOID}rootResource`]: link(uri),
      'skos:prefLabel': labels.map(literalOf),
      'foaf:homepage': link(`${base}/conceptschemes/${id}`),
    }),
  }));
  const whole = withoutEmpty({
    'rdf:type': link(`${VOID}Dataset`),
    [`${VOID}subset`]: linksTo(datasets),
    [`${VOID}vocabulary`]: link(...['dcterms', 'isothes', 'skos'].flatMap((name) => CORE_PREFIXES[name] ?? [])),
    'foaf:homepage': link(`${base}/`),
  });
  return [{ uri: `${base}/void.ttl#atramhasis`, properties: whole }, ...datasets];
}
