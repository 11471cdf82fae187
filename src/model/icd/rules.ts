// Finds the faults that a change may not add to an iCAT-X entity.

import { repeats } from '../iterables.js';
import { cycleTest, withAncestors } from '../tree/cycles.js';
import { findLinearization, offeredAxes } from './definitions.js';
import { AXIS_STATES, type Entity, type Relationship } from './entity.js';
import { type Context, isAxisOpen } from './tables.js';

/** What the rules need to know of the rest of the project. */
export interface RuleContext extends Context {
  uri: string;
  exists(uri: string): boolean;
  /** The entity that is being judged has none here, since its links are about to be replaced. */
  parentsOf(uri: string): string[];
  /** By axis, where the project has configured one. */
  topClasses: Readonly<Record<string, string>>;
}

type Rule = (entity: Entity, context: RuleContext) => string[];

const titleIsSet: Rule = ({ title }) => (title.label?.trim() ? [] : ['languageTerms.title: it cannot be blank']);

const parentsFit: Rule = ({ parents }, { uri, exists, parentsOf }) =>
  parents.flatMap((parent) => {
    if (parent === uri) return 'parents: an entity cannot be its own parent';
    if (!exists(parent)) return `parents: there is no entity ${parent}`;
    return cycleTest(parent, parentsOf)(uri)
      ? `parents: ${parent} lies below this entity, so that would close a cycle`
      : [];
  });

const referencesExist: Rule = ({ subclassBaseInclusions, baseExclusionTerms }, { exists }) => [
  ...subclassBaseInclusions
    .filter((uri) => !exists(uri))
    .map((uri) => `languageTerms.subclassBaseInclusions: there is no entity ${uri}`),
  ...baseExclusionTerms
    .filter(({ foundationReference }) => !exists(foundationReference))
    .map(
      ({ foundationReference: uri }) =>
        `languageTerms.baseExclusionTerms.foundationReference: ${uri.trim() ? `there is no entity ${uri}` : 'every exclusion needs one'}`,
    ),
];

const listedTermsHaveLabels: Rule = ({ baseIndexTerms, relatedImpairments }) => [
  ...baseIndexTerms
    .filter(({ label }) => !label?.trim())
    .map(() => 'languageTerms.baseIndexTerms.label: it cannot be blank'),
  ...relatedImpairments.filter(({ label }) => !label?.trim()).map(() => 'relatedImpairments.label: it cannot be blank'),
];

const linearizationsAreKnown: Rule = (entity, { definitions }) =>
  (['linearizations', 'postcoordinationSpecifications'] as const).flatMap((table) => {
    const ids = entity[table].map(({ linearizationId }) => linearizationId);
    return [
      ...ids
        .filter((id) => !findLinearization(definitions, id))
        .map((id) => `${table}.linearizationId: "${id}" is not defined`),
      ...repeats(ids).map((id) => `${table}.linearizationId: ${id} has two rows`),
    ];
  });

const pathParentsAreParents: Rule = ({ linearizations, parents }) =>
  linearizations
    .filter(({ linearizationPathParent: parent }) => parent !== '' && !parents.includes(parent))
    .map(
      (row) =>
        `linearizations.linearizationPathParent: in ${row.linearizationId} it is ${row.linearizationPathParent}, which is not among the parents`,
    );

const axesAreOffered: Rule = ({ postcoordinationSpecifications }, { type }) => {
  const offered = offeredAxes(type);
  return postcoordinationSpecifications.flatMap((row) => {
    const named = AXIS_STATES.flatMap((state) => row[state]);
    const field = `postcoordinationSpecifications (${row.linearizationId})`;
    return [
      ...named
        .filter((axis) => !offered.has(axis))
        .map((axis) => `${field}: the axis ${axis} is not on offer for the entity type ${type.id}`),
      ...repeats(named).map((axis) => `${field}: the axis ${axis} is in two states`),
    ];
  });
};

function outsideAxis(axis: string, value: string, { topClasses, parentsOf }: RuleContext): string | undefined {
  const top = Object.hasOwn(topClasses, axis) ? topClasses[axis] : undefined;
  return top === undefined || withAncestors(value, parentsOf).has(top)
    ? undefined
    : `${value} does not lie at or below ${top}, the top class of ${axis}`;
}

const scalesFit: Rule = ({ scaleCustomizations, postcoordinationSpecifications }, context) => [
  ...repeats(scaleCustomizations.map((scale) => scale.postcoordinationAxis)).map(
    (axis) => `scaleCustomizations.postcoordinationAxis: ${axis} has two scales`,
  ),
  ...scaleCustomizations.flatMap(({ postcoordinationAxis: axis, postcoordinationScaleValues: values }) => {
    const field = 'scaleCustomizations.postcoordinationAxis';
    if (!offeredAxes(context.type).has(axis))
      return `${field}: ${axis} is not on offer for the entity type ${context.type.id}`;
    if (!isAxisOpen(axis, postcoordinationSpecifications, context.type))
      return `${field}: no row allows or requires ${axis}`;
    return values
      .flatMap((value) =>
        context.exists(value) ? (outsideAxis(axis, value, context) ?? []) : `there is no entity ${value}`,
      )
      .map((problem) => `scaleCustomizations.postcoordinationScaleValues: ${problem}`);
  }),
];

function relationshipFaults(field: string, relationships: Relationship[], context: RuleContext): string[] {
  return relationships.flatMap(({ axis, filler }) => {
    if (!context.definitions.axes.some(({ uri }) => uri === axis))
      return `${field}.axis: ${axis} is not a configured axis`;
    const problem = outsideAxis(axis, filler, context);
    return problem === undefined ? [] : `${field}.filler: ${problem}`;
  });
}

const logicFits: Rule = ({ logicalDefinitions, necessaryConditions, parents }, context) => [
  ...logicalDefinitions.flatMap(({ logicalDefinitionSuperclass: superclass, relationships }) => [
    ...(parents.some((parent) => withAncestors(parent, context.parentsOf).has(superclass))
      ? []
      : [`logicalDefinitions.logicalDefinitionSuperclass: ${superclass} is not an ancestor of the entity`]),
    ...relationshipFaults('logicalDefinitions.relationships', relationships, context),
  ]),
  ...relationshipFaults('necessaryConditions', necessaryConditions, context),
];

const RULES = [
  titleIsSet,
  parentsFit,
  referencesExist,
  listedTermsHaveLabels,
  linearizationsAreKnown,
  pathParentsAreParents,
  axesAreOffered,
  scalesFit,
  logicFits,
];

/** The entities whose existence or ancestors the rules ask about. */
export function referencesOf(entity: Entity): string[] {
  const relationships = [
    ...entity.necessaryConditions,
    ...entity.logicalDefinitions.flatMap((each) => each.relationships),
  ];
  return [
    ...entity.parents,
    ...entity.subclassBaseInclusions,
    ...entity.baseExclusionTerms.map(({ foundationReference }) => foundationReference),
    ...entity.scaleCustomizations.flatMap(({ postcoordinationScaleValues }) => postcoordinationScaleValues),
    ...relationships.map(({ filler }) => filler),
  ];
}

/** The faults that the change adds, as messages that each name their field. What was wrong before does not count. */
export function addedFaults(before: Entity, after: Entity, context: RuleContext): string[] {
  const faultsOf = (entity: Entity): string[] => RULES.flatMap((rule) => rule(entity, context));
  const earlier = new Set(faultsOf(before));
  const orphaned =
    before.parents.length > 0 && after.parents.length === 0
      ? ['parents: an entity that has parents keeps at least one']
      : [];
  return [...new Set([...orphaned, ...faultsOf(after).filter((fault) => !earlier.has(fault))])];
}
