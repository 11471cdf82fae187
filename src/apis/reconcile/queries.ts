// Finds and scores the candidates for a batch of reconciliation queries.

import { z } from 'zod';
import { letOthersIn } from '../../core/pause.js';
import { describeIds } from '../../core/read/described.js';
import { findHandles, select } from '../../core/read/filtered-lists.js';
import { candidatesFor, onlyExactMatch, type ScoredCandidate } from '../../core/read/search/match-names.js';
import { TermariumError } from '../../model/errors.js';
import { formOf, sidesOf } from '../../model/rdf/relations.js';
import { hasScheme } from '../../model/rdf/uri.js';
import { CONCEPT } from '../../model/resource.js';
import { MAX_QUERY_LENGTH } from '../../model/search/query.js';
import { searchForm } from '../../model/text/folding.js';
import { propertyOf, valuesOf } from './extension.js';
import { conceptsAt, criteriaOf, entitiesOf, type Service, type ServiceEntity } from './service.js';

export const MAX_QUERIES = 100;
const USUAL_RESULTS = 5;
const MOST_RESULTS = 100;
const MAX_PROPERTIES = 20;
const MAX_VALUES_LOOKED_UP = 10;
const FULL_SCORE = 100;
/** A candidate loses this much of its score if it lacks the value of a property. */
const DISAGREEMENT_PENALTY = 15;

const value = z
  .union([z.string(), z.number(), z.boolean(), z.object({ id: z.string() }).transform(({ id }) => id)])
  .transform(String);

const query = z
  .object({
    query: z.string().optional(),
    type: z.union([z.string(), z.array(z.string())]).nullish(),
    limit: z.number().min(0).nullish(),
    properties: z
      .array(z.object({ pid: z.string(), v: z.union([z.array(value), value]) }))
      .max(MAX_PROPERTIES)
      .optional(),
  })
  .refine((given) => given.query !== undefined || given.properties?.length, 'it needs a query or properties');
type Query = z.output<typeof query>;

export const batch = z.record(z.string(), query);

type Scored = Pick<ScoredCandidate, 'id' | 'score'> & { match: boolean };

function withTypes(service: Service, { type }: Query): Service {
  const types = [type || []].flat();
  if (types.length === 0 || types.includes(CONCEPT) || types.includes('skos:Concept')) return service;
  return {
    ...service,
    schemes: service.schemes.filter(({ uri, settings }) => types.includes(uri) || types.includes(settings.id)),
  };
}

/** For each concept, whether it has one of the values of every property. */
async function agreementOf(
  service: Service,
  ids: number[],
  properties: NonNullable<Query['properties']>,
): Promise<(id: number) => boolean> {
  const given = properties
    .map(({ pid, v }) => ({ pid, texts: [v].flat().filter((text) => text.trim() !== '') }))
    .filter(({ texts }) => texts.length > 0);
  if (given.length === 0) return () => true;
  const agreeing = (await describeIds(service.database, ids)).filter((described) =>
    given.every(({ pid, texts }) => {
      const own = valuesOf(service, described, pid, undefined)
        .flatMap((cell) => Object.values(cell))
        .map(searchForm);
      return texts.some((text) => own.includes(searchForm(text)));
    }),
  );
  return (id) => agreeing.some(({ resource }) => resource.id === id);
}

/** Without a name, the first property leads to the candidates: a link by its end, a label or notation by its text. */
async function byProperties(
  service: Service,
  properties: NonNullable<Query['properties']>,
  limit: number,
): Promise<Scored[]> {
  const [{ pid = '', v = [] } = {}] = properties;
  const criteria = criteriaOf(service);
  const texts = [v].flat().slice(0, MAX_VALUES_LOOKED_UP);
  const objects = (await findHandles(service.database, criteria.projects, texts.filter(hasScheme))).map(({ id }) => id);
  const related = {
    sides: sidesOf(formOf(propertyOf(pid)), new Map()),
    objects,
  };
  const { ids } = await select(service.database, { ...criteria, related }, [{ by: 'prefLabel' }], {
    offset: 0,
    limit: MOST_RESULTS,
  });
  for (const text of texts) {
    const candidates = await candidatesFor(service.database, criteria, text.slice(0, MAX_QUERY_LENGTH), limit);
    ids.push(...candidates.map(({ id }) => id));
  }
  return [...new Set(ids)]
    .filter(await agreementOf(service, ids, properties))
    .map((id) => ({ id, score: FULL_SCORE, match: false }));
}

async function scored(service: Service, given: Query, limit: number): Promise<Scored[]> {
  const { properties = [] } = given;
  const text = given.query?.trim().slice(0, MAX_QUERY_LENGTH) ?? '';
  if (text === '') return properties.length === 0 ? [] : byProperties(service, properties, limit);
  const identified = hasScheme(text) ? (await conceptsAt(service, [text])).get(text) : undefined;
  if (identified !== undefined) return [{ id: identified, score: FULL_SCORE, match: true }];
  const found = await candidatesFor(service.database, criteriaOf(service), text, limit, service.lang);
  // Two editions of a concept are one entity to the client.
  const candidates = found.filter(({ uri }, index) => found.findIndex((other) => other.uri === uri) === index);
  const agrees = await agreementOf(
    service,
    candidates.map(({ id }) => id),
    properties,
  );
  const certain = onlyExactMatch(candidates.filter(({ id }) => agrees(id)));
  return candidates
    .map((each) => ({
      id: each.id,
      score: agrees(each.id) ? each.score : Math.max(each.score - DISAGREEMENT_PENALTY, 0),
      match: each === certain,
    }))
    .sort((a, b) => Number(b.match) - Number(a.match) || b.score - a.score);
}

export async function reconcile(service: Service, queries: Record<string, Query>): Promise<object> {
  const entries = Object.entries(queries);
  if (entries.length > MAX_QUERIES)
    throw new TermariumError(
      'too-large',
      `queries: this batch has ${entries.length}, and may have ${MAX_QUERIES} at most`,
    );
  const answers: [string, { result: (ServiceEntity & Omit<Scored, 'id'>)[] }][] = [];
  for (const [key, given] of entries) {
    const own = withTypes(service, given);
    const limit = Math.min(Math.floor(given.limit ?? USUAL_RESULTS), MOST_RESULTS);
    const best = (await scored(own, given, limit)).slice(0, limit);
    const entities = await entitiesOf(
      own,
      best.map(({ id }) => id),
    );
    const result = best.flatMap(({ id, score, match }) => {
      const entity = entities.get(id);
      return entity ? [{ ...entity, score, match }] : [];
    });
    answers.push([key, { result }]);
    await letOthersIn();
  }
  return Object.fromEntries(answers);
}
