// Turns the order of a selection into SQL, including the test for resuming after a given resource.

import { type RawBuilder, sql } from 'kysely';
import { MEMBER_OF } from '../../model/rdf/relations.js';
import { FIELDS, type LabelField } from '../../model/search/terms.js';
import { preferenceFor } from '../../model/text/language.js';
import type { Condition } from '../db/connection.js';
import { anyOf, inRange, NEVER } from '../db/sql.js';
import { termsOfResource } from '../db/term-sql.js';
import { IS_PRESENT } from '../graph/memberships.js';
import { labelKey, SHOWN_TERMS } from '../graph/sort-keys.js';
import type { OrderKey } from './criteria.js';

export type KeyValue = string | number | null;

/** One step of an order, as an expression on the resource `r`. Missing values go last either way. */
export interface SortColumn {
  value: RawBuilder<unknown>;
  descending: boolean;
}

function labelValue(field: LabelField, lang: string | undefined): RawBuilder<unknown> {
  const inLanguage =
    lang === undefined
      ? sql``
      : sql`and ${anyOf([false, true].map((variants) => inRange('k.lang', { tag: lang, variants })))}`;
  // Only the labels that a resource goes by have collation keys; the others sort by their folded text.
  if (field !== 'prefLabel')
    return sql`(select min(k.words) from ${termsOfResource('all')} and +k.field = ${sql.lit(FIELDS.indexOf(field))} ${inLanguage})`;
  return lang === undefined
    ? sql`r.label_key`
    : sql`(select k.sort_key from ${SHOWN_TERMS} ${inLanguage} order by k.lang limit 1)`;
}

function expressionOf(key: OrderKey, score: RawBuilder<unknown>): RawBuilder<unknown> {
  switch (key.by) {
    case 'score':
      return score;
    case 'prefLabel':
    case 'altLabel':
    case 'hiddenLabel':
      return labelValue(key.by, key.lang);
    case 'shownLabel':
      return key.lang === key.projectDefault ? sql`r.label_key` : labelKey(preferenceFor(key.lang, key.projectDefault));
    case 'notation':
      return sql`r.notation_key`;
    case 'uri':
      return sql`r.uri`;
    case 'status':
      return sql`r.status`;
    case 'person':
      return sql.ref(`r.${key.event}_by`);
    case 'position':
      return sql`(select l.position from link l where l.source = r.id and l.relation = ${MEMBER_OF} and l.target = ${key.collection})`;
    case 'age':
      return sql`r.id`;
    case 'project':
      return sql`(select q.code from project q where q.id = r.project)`;
    case 'institution':
      return sql`(select i.code from project q cross join institution i where q.id = r.project and i.id = q.institution)`;
    case 'scheme':
      return sql`(select min(coalesce(s.label_key, s.uri)) from membership m cross join resource s
        where m.resource = r.id and ${IS_PRESENT} and s.id = m.scheme)`;
    case 'collection':
      return sql`(select min(coalesce(s.label_key, s.uri)) from link l cross join resource s
        where l.source = r.id and l.relation = ${MEMBER_OF} and s.id = l.target)`;
    default:
      return sql.ref(`r.${key.by}_at`);
  }
}

/** The columns for the keys, followed by the URI and the id, which break every tie. */
export function sortColumns(keys: readonly OrderKey[], score: RawBuilder<unknown>): SortColumn[] {
  const all: OrderKey[] = [...keys, { by: 'uri' }, { by: 'age' }];
  return all.map((key) => ({ value: expressionOf(key, score), descending: key.descending ?? false }));
}

/** Selects the columns under the aliases `k0`, `k1` and so on. */
export function selectList(columns: SortColumn[]): RawBuilder<unknown> {
  return sql.join(columns.map(({ value }, index) => sql`${value} as ${sql.raw(`k${index}`)}`));
}

/** The same order, by the aliases that `selectList` gave in a subquery. */
export function byAlias(columns: SortColumn[]): SortColumn[] {
  return columns.map(({ descending }, index) => ({ value: sql.raw(`k${index}`), descending }));
}

export function orderByList(columns: SortColumn[]): RawBuilder<unknown> {
  return sql.join(
    columns.map(({ value, descending }) => sql`${value} ${sql.raw(descending ? 'desc' : 'asc')} nulls last`),
  );
}

/** That the resource sorts after one whose columns have these values. */
export function comesAfter(columns: SortColumn[], values: KeyValue[]): Condition {
  return columns.reduceRight((tie: Condition, { value, descending }, index): Condition => {
    const cursor = values[index] ?? null;
    if (cursor === null) return sql<boolean>`(${value} is null and ${tie})`;
    return sql<boolean>`(${value} ${sql.raw(descending ? '<' : '>')} ${cursor} or ${value} is null or (${value} = ${cursor} and ${tie}))`;
  }, NEVER);
}
