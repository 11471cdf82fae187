// Turns the criteria of a selection into SQL restrictions on resources.

import { type RawBuilder, sql } from 'kysely';
import { BROADER, MEMBER_OF, RELATED, type Side, XL_RELATIONS } from '../../model/rdf/relations.js';
import { FIELDS, LABEL_FIELDS } from '../../model/search/terms.js';
import type { Condition, Connection } from '../db/connection.js';
import { allOf, among, anyOf, oneOf } from '../db/sql.js';
import { termsOfResource } from '../db/term-sql.js';
import { endColumns } from '../graph/links.js';
import { IS_PRESENT, IS_TOP_CONCEPT } from '../graph/memberships.js';
import { goesBy, hasTrait, kindsOfTypes } from '../graph/traits.js';
import type { Criteria, RelationTest, Standing } from './criteria.js';

/** A criterion on the resource `r`. Where it has `ids`, a query can start from those instead of testing every resource. */
export interface Restriction {
  test: Condition;
  ids?: RawBuilder<unknown>;
}

/** `is true` makes PostgreSQL gather the ids once. As a join, it may run through them for every resource. */
function within(alias: string, ids: RawBuilder<unknown>): Restriction {
  return { ids, test: sql<boolean>`(${sql.raw(alias)}.id in (${ids})) is true` };
}

/** All that leads to one of these in one step or more. */
function leadingTo(connection: Connection, objects: readonly number[], side: Side): RawBuilder<unknown> {
  const { own, other } = endColumns(side.inverted);
  return sql`select id from (
    with recursive reached (id) as (
      ${linkedTo(connection, objects, side)}
      union select ${sql.raw(own)} from reached cross join link l where ${sql.raw(other)} = reached.id and l.relation = ${side.relation})
    select id from reached) closure`;
}

/** All that leads to one of these in one step. */
function linkedTo(connection: Connection, objects: readonly number[], side: Side): RawBuilder<unknown> {
  const { own, other } = endColumns(side.inverted);
  return sql`select ${sql.raw(own)} as id from link l where ${among(connection, other, objects)} and l.relation = ${side.relation}`;
}

function hasLink(alias: string, side: Side): Condition {
  const { own, other } = endColumns(side.inverted);
  return sql<boolean>`exists (select 1 from link l cross join resource e
    where ${sql.raw(own)} = ${sql.raw(alias)}.id and l.relation = ${side.relation} and e.id = ${sql.raw(other)} and e.status <> 'deleted')`;
}

/** Each property that follows from membership, as the columns of `membership m` for its two ends and a test of the row. */
const MEMBERSHIP_PROPERTIES = {
  inScheme: { own: 'm.resource', other: 'm.scheme', test: IS_PRESENT },
  topConceptOf: { own: 'm.resource', other: 'm.scheme', test: IS_TOP_CONCEPT },
  hasTopConcept: { own: 'm.scheme', other: 'm.resource', test: IS_TOP_CONCEPT },
};

/** Asks that the condition holds, or that it does not. There is no restriction if neither is wanted. */
function byFlag(wanted: boolean | undefined, condition: Condition): Restriction | undefined {
  return wanted === undefined ? undefined : { test: wanted ? condition : sql<boolean>`not ${condition}` };
}

function byStanding(connection: Connection, alias: string, wanted: Standing): (Restriction | undefined)[] {
  const { schemes, collections, top, orphaned } = wanted;
  const r = sql.raw(alias);
  const inSchemes = schemes && among(connection, 'm.scheme', schemes);
  const memberships = sql`select 1 from membership m where m.resource = ${r}.id and ${allOf([inSchemes])}`;
  const semantic = [BROADER, RELATED].flatMap((relation) =>
    [false, true].map((inverted) => hasLink(alias, { relation, inverted })),
  );
  return [
    collections && within(alias, leadingTo(connection, collections, { relation: MEMBER_OF, inverted: false })),
    inSchemes && {
      ids: sql`select distinct m.resource as id from membership m
        where ${inSchemes} ${wanted.statuses.includes('deleted') ? sql`` : sql`and ${IS_PRESENT}`}`,
      test: sql<boolean>`exists (${memberships} and (${IS_PRESENT} or ${r}.status = 'deleted'))`,
    },
    byFlag(top, sql<boolean>`exists (${memberships} and ${IS_TOP_CONCEPT})`),
    byFlag(orphaned === undefined ? undefined : !orphaned, anyOf(semantic)),
  ];
}

function byOwner(connection: Connection, owner: Standing): Restriction {
  const tests = byStanding(connection, 'o', owner).map((restriction) => restriction?.test);
  return {
    test: sql<boolean>`exists (select 1 from link x cross join resource o
      where x.target = r.id and ${oneOf('x.relation', XL_RELATIONS)} and o.id = x.source
        and ${allOf([oneOf('o.status', owner.statuses), ...tests])})`,
  };
}

function byRelationToAnything(connection: Connection, test: RelationTest): Restriction {
  const { sides = [], closures = [], placings = [], labels = [], known = [] } = test;
  const placed = placings.map((placing) => {
    const { own, test: isPlaced } = MEMBERSHIP_PROPERTIES[placing];
    return sql<boolean>`exists (select 1 from membership m where ${sql.raw(own)} = r.id and ${isPlaced})`;
  });
  const labelled = labels.map(hasTrait);
  const linked = [...sides, ...closures].map((side) => hasLink('r', side));
  const listed = known.length === 0 ? [] : [among(connection, 'r.id', known)];
  return { test: anyOf([...linked, ...placed, ...labelled, ...listed]) };
}

function byRelation(connection: Connection, test: RelationTest): Restriction {
  const { objects, sides = [], closures = [], placings = [], known = [] } = test;
  if (!objects) return byRelationToAnything(connection, test);
  const linked = sides.map((side) => linkedTo(connection, objects, side));
  const placed = placings.map((placing) => {
    const { own, other, test: isPlaced } = MEMBERSHIP_PROPERTIES[placing];
    return sql`select ${sql.raw(own)} as id from membership m where ${among(connection, other, objects)} and ${isPlaced}`;
  });
  const parts = [...linked, ...placed, ...closures.map((side) => leadingTo(connection, objects, side))];
  const listed = sql`select id from resource where ${among(connection, 'id', known)}`;
  return within('r', sql.join([listed, ...parts], sql` union `));
}

function byBranch(connection: Connection, top: number): Restriction {
  const below = leadingTo(connection, [top], { relation: BROADER, inverted: false });
  return within('r', sql`select id from resource where id = ${top} union ${below}`);
}

function byStamps({ periods = {}, people = {} }: Criteria): Restriction[] {
  const timed = Object.entries(periods).map(([event, { from, to }]) => {
    const at = sql.ref(`r.${event}_at`);
    return allOf([
      sql<boolean>`${at} is not null`,
      from === undefined ? undefined : sql<boolean>`${at} >= ${from}`,
      to === undefined ? undefined : sql<boolean>`${at} <= ${to}`,
    ]);
  });
  const signed = Object.entries(people).map(([event, names]) => {
    const by = sql.ref(`r.${event}_by`);
    return anyOf(
      names.map(
        (name) =>
          sql<boolean>`(${by} = ${name} or substr(${by}, length(${by}) - ${sql.lit([...name].length)}) = ${`/${name}`})`,
      ),
    );
  });
  return [...timed, ...signed].map((test) => ({ test }));
}

const LABEL_NUMBERS = LABEL_FIELDS.map((field) => FIELDS.indexOf(field));

/** The labels that a resource goes by are in its row, and its other labels are in their terms. */
function bySymbol(connection: Connection, symbol: string): Restriction {
  const inTerms = sql<boolean>`exists (select 1 from ${termsOfResource('all')}
    and ${oneOf('+k.field', LABEL_NUMBERS)} and ${connection.dialect.contains(sql<string>`k.text`, symbol)})`;
  return { test: anyOf([goesBy(connection, symbol, 'part'), inTerms]) };
}

function byTypes({ dialect }: Connection, types: readonly string[]): Restriction {
  const isStated = dialect.anyInJson('r.types', (type) => sql<boolean>`${type()} ${dialect.inList(types)}`);
  return { test: anyOf([oneOf('r.kind', kindsOfTypes(types)), sql<boolean>`(r.types is not null and ${isStated})`]) };
}

/**
 * The restrictions for all criteria but the text, the projects, the kinds and the statuses. Those likely to leave few
 * resources come first.
 */
export function restrictionsOf(connection: Connection, criteria: Criteria): Restriction[] {
  return [
    criteria.ids && within('r', sql`select id from resource where ${among(connection, 'id', criteria.ids)}`),
    criteria.branch === undefined ? undefined : byBranch(connection, criteria.branch),
    criteria.related && byRelation(connection, criteria.related),
    ...byStanding(connection, 'r', criteria),
    criteria.owner && byOwner(connection, criteria.owner),
    criteria.types && byTypes(connection, criteria.types),
    ...byStamps(criteria),
    ...(criteria.symbols ?? []).map((symbol) => bySymbol(connection, symbol)),
    byFlag(criteria.toBeChecked, hasTrait('toBeChecked')),
  ].filter((restriction) => restriction !== undefined);
}
