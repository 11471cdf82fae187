// Works out the operations that change an entity's tables and residuals into the wanted ones.

import type { Operation } from '../editing/change.js';
import { OWN } from '../rdf/namespaces.js';
import type { Nested } from '../rdf/values.js';
import { type Literal, literalsOf, type Properties } from '../rdf/values.js';
import { filterRanges, isInRange } from '../text/language.js';
import { type EntityTables, parseFlag, type Residuals } from './entity.js';
import { CODECS, type Codec, type Context, isAxisOpen, nestedIn, storedRows } from './tables.js';

/** Equal for equal content. Without `isOrdered`, the order within lists does not count. */
export function contentKey(content: unknown, isOrdered: boolean): string {
  if (typeof content !== 'object' || content === null) return JSON.stringify(content);
  if (Array.isArray(content)) {
    const items = content.map((item) => contentKey(item, isOrdered));
    return `[${(isOrdered ? items : items.sort()).join()}]`;
  }
  const fields = Object.entries(content).map(([key, value]) => `${key}:${contentKey(value, isOrdered)}`);
  return `{${fields.sort().join()}}`;
}

export interface EditedEntity extends Context {
  uri: string;
  properties: Properties;
  /** Whether a list that only has another order is a change. */
  isOrdered: boolean;
}

/**
 * A row that stays keeps its stored form, and so do blank nodes that are not rows. `unseen` are stored rows that the
 * API does not show, and that must stay.
 */
function rowEdits<Row>(
  subject: EditedEntity,
  codec: Codec<Row>,
  shown: Row[],
  wanted: Row[],
  unseen: Row[] = [],
): Operation[] {
  const { uri, properties, isOrdered } = subject;
  if (contentKey(shown, isOrdered) === contentKey(wanted, isOrdered)) return [];
  const stored = nestedIn(properties, codec.property).map((value) => ({
    value,
    row: codec.read(value.properties, subject),
  }));
  const values: Nested[] = [];
  for (const row of [...wanted, ...unseen]) {
    const key = contentKey(row, isOrdered);
    const index = stored.findIndex((each) => each.row !== undefined && contentKey(each.row, isOrdered) === key);
    values.push(stored[index]?.value ?? { properties: codec.write(row, subject) });
    if (index >= 0) stored.splice(index, 1);
  }
  return [
    {
      op: 'nest',
      uri,
      property: codec.property,
      values: [...values, ...stored.filter(({ row }) => row === undefined).map(({ value }) => value)],
    },
  ];
}

export function tableEdits<Name extends keyof EntityTables>(
  subject: EditedEntity,
  name: Name,
  shown: EntityTables,
  wanted: EntityTables,
): Operation[] {
  if (name !== 'scaleCustomizations')
    return rowEdits<EntityTables[Name][number]>(subject, CODECS[name], shown[name], wanted[name]);
  const unseen = storedRows(subject.properties, CODECS.scaleCustomizations, subject).filter(
    ({ postcoordinationAxis: axis }) =>
      !isAxisOpen(axis, shown.postcoordinationSpecifications, subject.type) &&
      !wanted.scaleCustomizations.some((scale) => scale.postcoordinationAxis === axis),
  );
  return rowEdits(subject, CODECS.scaleCustomizations, shown.scaleCustomizations, wanted.scaleCustomizations, unseen);
}

/** Text in the project's language, one of its variants, or none. */
export function isInLanguage({ lang = '' }: Literal, language: string): boolean {
  return filterRanges(language).some((range) => isInRange(lang, range));
}

const RESIDUAL_FLAGS = ['suppressOtherSpecifiedResiduals', 'suppressUnspecifiedResiduals'] as const;
const RESIDUAL_TITLES = ['otherSpecifiedResidualTitle', 'unspecifiedResidualTitle'] as const;

function residualText(properties: Properties, name: keyof Residuals, language: string): Literal | undefined {
  return OWN + name in properties
    ? literalsOf(properties, OWN + name).find((text) => isInLanguage(text, language))
    : undefined;
}

export function residualsOf(properties: Properties, language: string): Residuals {
  const text = (name: keyof Residuals): string | undefined => residualText(properties, name, language)?.value;
  return {
    suppressOtherSpecifiedResiduals: parseFlag(text('suppressOtherSpecifiedResiduals')) ?? null,
    suppressUnspecifiedResiduals: parseFlag(text('suppressUnspecifiedResiduals')) ?? null,
    otherSpecifiedResidualTitle: text('otherSpecifiedResidualTitle') ?? null,
    unspecifiedResidualTitle: text('unspecifiedResidualTitle') ?? null,
  };
}

/** Titles in other languages stay. */
export function residualEdits({ uri, properties }: EditedEntity, wanted: Residuals, language: string): Operation[] {
  const shown = residualsOf(properties, language);
  return [...RESIDUAL_FLAGS, ...RESIDUAL_TITLES]
    .filter((name) => shown[name] !== wanted[name])
    .map((name): Operation => {
      const value = wanted[name];
      const isTitle = RESIDUAL_TITLES.some((title) => title === name);
      const lang = residualText(properties, name, language)?.lang ?? (isTitle ? language : '');
      return { op: 'set', uri, property: OWN + name, lang, values: value === null ? [] : [{ value }] };
    });
}
