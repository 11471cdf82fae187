// These routes serve one concept's labels, neighbours and hierarchy, and a group's members.

import type { Database } from '../../core/database.js';
import { describe, plainLabels } from '../../core/read/described.js';
import { reachFrom, reachNearest } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { endsOf, skosPlacesByResource } from '../../core/read/scheme-members.js';
import { allBranches } from '../../core/read/tree/levels.js';
import { notFound, required } from '../../model/errors.js';
import { BROADER, formOf, sidesOf } from '../../model/rdf/relations.js';
import type { Outline, Resource } from '../../model/resource.js';
import { filterRanges, isInRange, type Preference } from '../../model/text/language.js';
import { sortSiblings } from '../../model/tree/sibling-order.js';
import type { Api } from '../shared/api.js';
import { MAX_INT32 } from '../shared/limits.js';
import {
  answer,
  count,
  labelOf,
  ofResource,
  openVocabulary,
  params,
  resourceAnywhere,
  resourceIn,
  type SkosmosVocabulary,
  tags,
} from './context.js';

type ConceptReader = (vocabulary: SkosmosVocabulary, resource: Resource) => Promise<object>;

async function labelsOf(database: ScopedDatabase, resource: Resource, preference: Preference): Promise<object> {
  const described = required((await describe(database, [resource], { sides: [] }))[0], 'resource');
  const ranges = filterRanges(preference[0]?.tag ?? '');
  const texts = (field: 'altLabel' | 'hiddenLabel'): string[] =>
    plainLabels(described, field)
      .filter(({ lang = '' }) => ranges.some((range) => isInRange(lang, range)))
      .map(({ value }) => value);
  return { prefLabel: labelOf(resource, preference), altLabel: texts('altLabel'), hiddenLabel: texts('hiddenLabel') };
}

function neighbours(name: string): ConceptReader {
  return async ({ database, preference, scheme }, { id }) => {
    const ends = await endsOf(database, [id], { sides: sidesOf(formOf(`skos:${name}`), new Map()) });
    const sorted = sortSiblings([...new Map(ends.map((end) => [end.id, end])).values()], {
      by: 'label',
      notationOrder: scheme.settings.notationOrder,
      preference,
    });
    return { [name]: sorted.map((end) => ({ uri: end.uri, prefLabel: labelOf(end, preference) })) };
  };
}

/** Gives the concept and what is above or below it, by row id, each as its URI and its entry in the answer. */
async function closureOf(
  { database, preference }: SkosmosVocabulary,
  resource: Resource,
  step: 'broader' | 'narrower',
  limit?: number,
): Promise<Map<number, [string, object]>> {
  const side = { relation: BROADER, inverted: step === 'narrower' };
  const entryOf = (outline: Outline, ends: Outline[]): [number, [string, object]] => {
    const entry = {
      uri: outline.uri,
      prefLabel: labelOf(outline, preference),
      notation: outline.notation ?? undefined,
      [step]: ends.length > 0 ? ends.map(({ uri }) => uri) : undefined,
    };
    return [outline.id, [outline.uri, entry]];
  };
  if (limit) {
    const { reached, next } = await reachNearest(database, resource, side, limit);
    return new Map(reached.map((outline) => entryOf(outline, next(outline.id))));
  }
  const { outlines, next } = await reachFrom(database, [resource.id], side);
  const endsAt = (id: number): Outline[] => next(id).flatMap((end) => outlines.get(end) ?? []);
  return new Map([...outlines.values()].map((outline) => entryOf(outline, endsAt(outline.id))));
}

async function childrenOf(
  { database, scheme, preference }: SkosmosVocabulary,
  id: number,
  labelKey: string,
): Promise<object[]> {
  return (await allBranches(database, scheme, { id, kind: 'concept' }, preference)).map((child) => ({
    uri: child.uri,
    [labelKey]: labelOf(child, preference),
    notation: child.notation ?? undefined,
    hasChildren: child.hasChildren,
  }));
}

const hierarchy: ConceptReader = async (vocabulary, resource) => {
  const line = await closureOf(vocabulary, resource, 'broader');
  const places = await skosPlacesByResource(vocabulary.database, [...line.keys()]);
  const entries: [string, object][] = [];
  for (const [id, [uri, entry]] of line) {
    const tops =
      places
        .get(id)
        ?.filter(({ top }) => top)
        .map((place) => place.uri) ?? [];
    const narrower = await childrenOf(vocabulary, id, 'label');
    entries.push([
      uri,
      {
        ...entry,
        top: tops[0],
        tops: tops.length > 0 ? tops : undefined,
        narrower: narrower.length > 0 ? narrower : undefined,
      },
    ]);
  }
  return { broaderTransitive: Object.fromEntries(entries) };
};

const groupMembers: ConceptReader = async ({ database, scheme, preference }, group) => {
  if (group.kind !== 'collection') throw notFound(`${group.uri} is not a group`);
  const members = (await allBranches(database, scheme, group, preference)).map((member) => {
    const isGroup = member.kind === 'collection';
    const type = [isGroup ? 'skos:Collection' : 'skos:Concept'];
    return {
      uri: member.uri,
      type,
      prefLabel: labelOf(member, preference),
      isSuper: false,
      hasMembers: isGroup && member.hasChildren,
    };
  });
  return { members };
};

const READERS: Record<string, [summary: string, read: ConceptReader]> = {
  label: [
    "A resource's labels in one language",
    ({ database, preference }, resource) => labelsOf(database, resource, preference),
  ],
  broader: ['The broader concepts', neighbours('broader')],
  narrower: ['The narrower concepts', neighbours('narrower')],
  related: ['The related concepts', neighbours('related')],
  children: [
    'The narrower concepts, for a tree',
    async (vocabulary, { id }) => ({ narrower: await childrenOf(vocabulary, id, 'prefLabel') }),
  ],
  hierarchy: ['All concepts above, each with its children', hierarchy],
  groupMembers: ["A collection's members", groupMembers],
};

export function conceptRoutes(api: Api, database: Database): void {
  for (const [name, [summary, read]] of Object.entries(READERS)) {
    api.get(
      `/:vocid/${name}`,
      { schema: { tags, params, summary, querystring: ofResource } },
      async ({ actor, params: { vocid }, query }, reply) => {
        const vocabulary = await openVocabulary(database, actor, vocid, query.lang);
        const resource = await resourceIn(vocabulary, query.uri);
        return answer(reply, query, query.uri, await read(vocabulary, resource), vocabulary.lang);
      },
    );
  }
  const querystring = ofResource.extend({
    limit: count(MAX_INT32).describe('At most so many, the nearest first; all by default'),
  });
  for (const step of ['broader', 'narrower'] as const) {
    const name = `${step}Transitive`;
    const summary = `All concepts ${step === 'broader' ? 'above' : 'below'}, by URI`;
    api.get(
      `/:vocid/${name}`,
      { schema: { tags, params, summary, querystring } },
      async ({ actor, params: { vocid }, query }, reply) => {
        const vocabulary = await openVocabulary(database, actor, vocid, query.lang);
        const closure = await closureOf(vocabulary, await resourceIn(vocabulary, query.uri), step, query.limit);
        return answer(reply, query, query.uri, { [name]: Object.fromEntries(closure.values()) }, vocabulary.lang);
      },
    );
  }
  api.get(
    '/label',
    { schema: { tags, summary: "A resource's labels, from any vocabulary", querystring: ofResource } },
    async ({ actor, query }, reply) => {
      const scoped = seenBy(database, actor);
      const { resource, preference } = await resourceAnywhere(scoped, query.uri, query.lang);
      return answer(reply, query, query.uri, await labelsOf(scoped, resource, preference));
    },
  );
}
