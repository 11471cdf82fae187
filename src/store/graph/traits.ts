// Derives the columns by which resources are filtered, so that no query has to look inside a document.

import { type RawBuilder, sql } from 'kysely';
import { flagOf, type Properties } from '../../model/rdf/values.js';
import { CREATABLE_KINDS, type Kind, TYPES_BY_KIND } from '../../model/resource.js';
import { LABEL_FIELDS, SORT_LABEL } from '../../model/search/terms.js';
import type { Condition, Connection } from '../db/connection.js';
import { allOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';

/** The bits of `resource.traits`. They are stored, so a change to them or to their meaning needs a migration. */
const BITS = { prefLabel: 1, altLabel: 2, hiddenLabel: 4, sortLabel: 8, toBeChecked: 16 };
export type Trait = keyof typeof BITS;

const LABEL_TRAITS = LABEL_FIELDS.map((field) => ({ bit: BITS[field], plain: `skos:${field}`, xl: `skosxl:${field}` }));

/** The type that each kind stands for. Nearly every resource has it, so `resource.types` leaves it out. */
const USUAL_TYPES = new Map<Kind, string>(CREATABLE_KINDS.map((kind) => [kind, TYPES_BY_KIND[kind][0]]));

function traitsOf(properties: Properties): number {
  let traits = 0;
  for (const { bit, plain, xl } of LABEL_TRAITS) if (plain in properties || xl in properties) traits |= bit;
  if (SORT_LABEL in properties) traits |= BITS.sortLabel;
  if (flagOf(properties, 'openskos:toBeChecked')) traits |= BITS.toBeChecked;
  return traits;
}

function furtherTypes(kind: Kind, properties: Properties): string | null {
  const usual = USUAL_TYPES.get(kind);
  const types: string[] = [];
  for (const type of properties['rdf:type'] ?? []) if ('uri' in type && type.uri !== usual) types.push(type.uri);
  return types.length === 0 ? null : JSON.stringify(types);
}

export function traitColumns(kind: Kind, properties: Properties): Pick<Tables['resource'], 'traits' | 'types'> {
  return { traits: traitsOf(properties), types: furtherTypes(kind, properties) };
}

/** That the resource `r` has the trait. */
export function hasTrait(trait: Trait): Condition {
  return sql<boolean>`((r.traits & ${sql.lit(BITS[trait])}) <> 0)`;
}

/** The kinds whose resources all have one of these types, whether they state it or not. */
export function kindsOfTypes(types: readonly string[]): Kind[] {
  return [...USUAL_TYPES].filter(([, type]) => types.includes(type)).map(([kind]) => kind);
}

/** Where the tag and the text stand in a `Label`. */
const LABEL_TAG = 0;
const LABEL_TEXT = 1;

type LabelTest = (label: { lang: RawBuilder<string>; text: RawBuilder<string> }) => Condition;

/**
 * That one of the labels that the resource with this alias goes by passes the test. Parsing JSON is slow, so it is left
 * out for the rows that lack `part`, which every such label must hold.
 */
export function hasShownLabel(
  { dialect }: Connection,
  alias: string,
  part: string | undefined,
  test: LabelTest,
): Condition {
  const column = `${alias}.labels`;
  return allOf([
    part === undefined ? undefined : dialect.contains(sql.raw<string>(column), JSON.stringify(part).slice(1, -1)),
    dialect.anyInJson(column, (textAt) => test({ lang: textAt(LABEL_TAG), text: textAt(LABEL_TEXT) })),
  ]);
}

/** That one of the labels that the resource `r` goes by holds the text, or is that text. */
export function goesBy(connection: Connection, text: string, extent: 'part' | 'whole'): Condition {
  return hasShownLabel(connection, 'r', text, (label) =>
    extent === 'part' ? connection.dialect.contains(label.text, text) : sql<boolean>`${label.text} = ${text}`,
  );
}
