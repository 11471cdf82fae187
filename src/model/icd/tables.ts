// Converts between an entity's tables and its statements. Each row is a blank node, and the logic is plain OWL.

import { OWL, OWN } from '../rdf/namespaces.js';
import { SUBCLASS_OF } from '../rdf/relations.js';
import { literalsOf, type Nested, type Properties, subtract, type Value } from '../rdf/values.js';
import { type Definitions, type EntityType, findLinearization, type Linearization } from './definitions.js';
import type { Flag } from './entity.js';
import {
  AXIS_STATES,
  type EntityTables,
  type LinearizationRow,
  type LogicalDefinition,
  type PostcoordinationRow,
  parseFlag,
  type Relationship,
  type Scale,
} from './entity.js';
import { IN_LINEARIZATION, PATH_PARENT, SCALE_VALUES } from './vocabulary.js';

const AXIS = `${OWN}axis`;
const CODING_NOTE = `${OWN}codingNote`;
const ROW_FLAGS = ['isIncludedInLinearization', 'isGrouping', 'isAuxiliaryAxisChild'] as const;

export interface Context {
  definitions: Definitions;
  type: EntityType;
}

/** How the rows of one table are stored. `read` gives nothing for a blank node of another shape. */
export interface Codec<Row> {
  property: string;
  read(properties: Properties, context: Context): Row | undefined;
  write(row: Row, context: Context): Properties;
}

export function linkIn(properties: Properties, name: string): string | undefined {
  return properties[name]?.find((value) => 'uri' in value)?.uri;
}

function listIn(properties: Properties, name: string): Value[] {
  return properties[name]?.find((value) => 'list' in value)?.list ?? [];
}

function urisIn(properties: Properties, name: string): string[] {
  return listIn(properties, name).flatMap((item) => ('uri' in item ? item.uri : []));
}

function listOf(name: string, uris: string[]): Properties {
  return uris.length === 0 ? {} : { [name]: [{ list: uris.map((uri) => ({ uri })) }] };
}

/** A row of a linearization that is no longer defined goes by its IRI. */
function linearizationIdIn(properties: Properties, { definitions }: Context): string | undefined {
  const uri = linkIn(properties, IN_LINEARIZATION);
  return uri && (findLinearization(definitions, uri)?.id ?? uri);
}

function linkToLinearization(id: string, { definitions }: Context): Properties {
  return { [IN_LINEARIZATION]: [{ uri: findLinearization(definitions, id)?.uri ?? id }] };
}

const linearizations: Codec<LinearizationRow> = {
  property: `${OWN}linearization`,
  read(properties, context): LinearizationRow | undefined {
    const linearizationId = linearizationIdIn(properties, context);
    const flag = (name: (typeof ROW_FLAGS)[number]): Flag =>
      parseFlag(literalsOf(properties, OWN + name)[0]?.value) ?? 'UNKNOWN';
    if (linearizationId === undefined) return undefined;
    return {
      isAuxiliaryAxisChild: flag('isAuxiliaryAxisChild'),
      isGrouping: flag('isGrouping'),
      isIncludedInLinearization: flag('isIncludedInLinearization'),
      linearizationPathParent: linkIn(properties, PATH_PARENT) ?? '',
      linearizationId,
      codingNote: literalsOf(properties, CODING_NOTE)[0]?.value ?? null,
    };
  },
  write: (row, context) => ({
    ...linkToLinearization(row.linearizationId, context),
    ...Object.fromEntries(ROW_FLAGS.map((name) => [OWN + name, [{ value: row[name] }]])),
    ...(row.linearizationPathParent !== '' && { [PATH_PARENT]: [{ uri: row.linearizationPathParent }] }),
    ...(row.codingNote !== null && { [CODING_NOTE]: [{ value: row.codingNote }] }),
  }),
};

/** In a core row, every axis that is not named is not allowed. */
function withImpliedAxes(row: PostcoordinationRow, { definitions, type }: Context): PostcoordinationRow {
  if (findLinearization(definitions, row.linearizationId)?.core !== null) return row;
  const named = AXIS_STATES.flatMap((state) => row[state]);
  return {
    ...row,
    notAllowedAxes:
      named.length === 0 ? type.axes : [...row.notAllowedAxes, ...type.axes.filter((axis) => !named.includes(axis))],
  };
}

const postcoordinationSpecifications: Codec<PostcoordinationRow> = {
  property: `${OWN}postcoordination`,
  read(properties, context): PostcoordinationRow | undefined {
    const linearizationId = linearizationIdIn(properties, context);
    if (linearizationId === undefined) return undefined;
    const requiredAxes = urisIn(properties, `${OWN}requiredAxes`);
    const allowedAxes = urisIn(properties, `${OWN}allowedAxes`);
    const notAllowedAxes = urisIn(properties, `${OWN}notAllowedAxes`);
    return withImpliedAxes({ linearizationId, requiredAxes, allowedAxes, notAllowedAxes }, context);
  },
  write(row, context): Properties {
    const implied = withImpliedAxes({ ...row, notAllowedAxes: [] }, context).notAllowedAxes;
    const states = AXIS_STATES.filter((state) => state !== 'notAllowedAxes' || implied.join() !== row[state].join());
    return Object.assign(
      linkToLinearization(row.linearizationId, context),
      ...states.map((state) => listOf(OWN + state, row[state])),
    );
  },
};

const scaleCustomizations: Codec<Scale> = {
  property: `${OWN}scale`,
  read(properties): Scale | undefined {
    const axis = linkIn(properties, AXIS);
    return axis === undefined
      ? undefined
      : { postcoordinationScaleValues: urisIn(properties, SCALE_VALUES), postcoordinationAxis: axis };
  },
  write: (scale) => ({
    [AXIS]: [{ uri: scale.postcoordinationAxis }],
    ...listOf(SCALE_VALUES, scale.postcoordinationScaleValues),
  }),
};

function relationshipIn(properties: Properties): Relationship | undefined {
  const axis = linkIn(properties, 'owl:onProperty');
  const filler = linkIn(properties, 'owl:someValuesFrom');
  return axis === undefined || filler === undefined ? undefined : { axis, filler };
}

function restrictionOf({ axis, filler }: Relationship): Properties {
  return {
    'rdf:type': [{ uri: `${OWL}Restriction` }],
    'owl:onProperty': [{ uri: axis }],
    'owl:someValuesFrom': [{ uri: filler }],
  };
}

const logicalDefinitions: Codec<LogicalDefinition> = {
  property: 'owl:equivalentClass',
  read(properties): LogicalDefinition | undefined {
    const items = listIn(properties, 'owl:intersectionOf');
    const superclass = items.find((item) => 'uri' in item)?.uri;
    const relationships = items.flatMap((item) =>
      'properties' in item ? (relationshipIn(item.properties) ?? []) : [],
    );
    return superclass !== undefined && relationships.length === items.length - 1
      ? { logicalDefinitionSuperclass: superclass, relationships }
      : undefined;
  },
  write: ({ logicalDefinitionSuperclass: uri, relationships }) => ({
    'rdf:type': [{ uri: `${OWL}Class` }],
    'owl:intersectionOf': [{ list: [{ uri }, ...relationships.map((each) => ({ properties: restrictionOf(each) }))] }],
  }),
};

export const CODECS: { [Name in keyof EntityTables]: Codec<EntityTables[Name][number]> } = {
  linearizations,
  postcoordinationSpecifications,
  scaleCustomizations,
  logicalDefinitions,
  necessaryConditions: { property: SUBCLASS_OF, read: relationshipIn, write: restrictionOf },
};

export function nestedIn(properties: Properties, name: string): Nested[] {
  return properties[name]?.filter((value) => 'properties' in value) ?? [];
}

export function storedRows<Row>(properties: Properties, codec: Codec<Row>, context: Context): Row[] {
  return nestedIn(properties, codec.property).flatMap((value) => codec.read(value.properties, context) ?? []);
}

/** The given statements, without the rows of linearizations that `stored` already has a row for. */
export function withoutStoredRows(given: Properties, stored: Properties): Properties {
  const { property } = linearizations;
  const storedIris = new Set(nestedIn(stored, property).map((row) => linkIn(row.properties, IN_LINEARIZATION)));
  const repeated = nestedIn(given, property).filter((row) => storedIris.has(linkIn(row.properties, IN_LINEARIZATION)));
  return subtract(given, { [property]: repeated });
}

function oncePerLinearization<Row extends { linearizationId: string }>(rows: Row[]): Row[] {
  return rows.length < 2 ? rows : [...new Map(rows.map((row) => [row.linearizationId, row])).values()];
}

/** Every core linearization has a row; a telescopic one only if it differs from its core. */
function shownPostcoordination(stored: PostcoordinationRow[], context: Context): PostcoordinationRow[] {
  const rows = oncePerLinearization(stored).filter((row) => AXIS_STATES.some((state) => row[state].length > 0));
  const missing = context.definitions.linearizations.filter(
    ({ id, core }) => core === null && !rows.some((row) => row.linearizationId === id),
  );
  return [
    ...rows,
    ...missing.map(({ id }) => ({
      linearizationId: id,
      requiredAxes: [],
      allowedAxes: [],
      notAllowedAxes: context.type.axes,
    })),
  ];
}

/** Whether any row allows or requires the axis, or a composite axis that admits it. */
export function isAxisOpen(axis: string, rows: PostcoordinationRow[], { subAxes }: EntityType): boolean {
  return rows.some((row) =>
    [...row.requiredAxes, ...row.allowedAxes].some((open) => open === axis || subAxes[open]?.includes(axis)),
  );
}

/** A scale is kept but not shown while no row allows its axis. */
export function tablesOf(properties: Properties, context: Context): EntityTables {
  const rows = shownPostcoordination(storedRows(properties, postcoordinationSpecifications, context), context);
  return {
    linearizations: oncePerLinearization(storedRows(properties, linearizations, context)),
    postcoordinationSpecifications: rows,
    scaleCustomizations: storedRows(properties, scaleCustomizations, context).filter((scale) =>
      isAxisOpen(scale.postcoordinationAxis, rows, context.type),
    ),
    logicalDefinitions: storedRows(properties, logicalDefinitions, context),
    necessaryConditions: storedRows(properties, CODECS.necessaryConditions, context),
  };
}

export function defaultRow({ id, core }: Pick<Linearization, 'id' | 'core'>): LinearizationRow {
  const flag = core === null ? 'FALSE' : 'FOLLOW_BASE_LINEARIZATION';
  const isIncludedInLinearization = core === null ? 'UNKNOWN' : flag;
  return {
    isAuxiliaryAxisChild: flag,
    isGrouping: flag,
    isIncludedInLinearization,
    linearizationPathParent: '',
    linearizationId: id,
    codingNote: '',
  };
}

/** The rows that are sent, and then those that stay. */
function mergedRows<Row extends { linearizationId: string }>(current: Row[], sent: Row[]): Row[] {
  const named = new Set(sent.map(({ linearizationId }) => linearizationId));
  if (current.every(({ linearizationId }) => named.has(linearizationId))) return sent;
  return oncePerLinearization([...current, ...sent]);
}

function withKnownIds<Row extends { linearizationId: string }>(rows: Row[], { definitions }: Context): Row[] {
  return rows.map((row) => ({
    ...row,
    linearizationId: findLinearization(definitions, row.linearizationId)?.id ?? row.linearizationId,
  }));
}

function repeatedRows<Row extends { linearizationId: string }>(rows: Row[]): Row[] {
  return rows.filter((row, index) => rows.findIndex((other) => other.linearizationId === row.linearizationId) < index);
}

/**
 * Applies the changes. Absent parts stay, and so do rows that are not named. Repeated rows stay in, for the rules to
 * refuse.
 */
export function changedTables<Content extends EntityTables>(
  content: Content,
  changes: Partial<EntityTables>,
  context: Context,
): Content {
  const rows = withKnownIds(changes.linearizations ?? [], context);
  const specifications = withKnownIds(changes.postcoordinationSpecifications ?? [], context).map((row) =>
    withImpliedAxes(row, context),
  );
  return {
    ...content,
    ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)),
    linearizations: [...mergedRows(content.linearizations, rows), ...repeatedRows(rows)],
    postcoordinationSpecifications: [
      ...shownPostcoordination(mergedRows(content.postcoordinationSpecifications, specifications), context),
      ...repeatedRows(specifications),
    ],
  };
}

/** The IRI of the linearization that a row is for; undefined for any other blank node. */
export function linearizationOf(row: Properties): string | undefined {
  return linkIn(row, IN_LINEARIZATION);
}
