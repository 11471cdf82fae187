// Defines a concept as iCAT-X sees it: an entity with terms, tables and residuals.

export const FLAGS = ['TRUE', 'FALSE', 'UNKNOWN', 'FOLLOW_BASE_LINEARIZATION'] as const;
export type Flag = (typeof FLAGS)[number];

export function parseFlag(text: string | undefined): Flag | undefined {
  return FLAGS.find((flag) => flag === text?.toUpperCase());
}

/** Both are null for a term that is not set. In a change, a null id asks for a new one. */
export interface IcdTerm {
  label: string | null;
  termId: string | null;
}

export const INDEX_TYPES = ['Synonym', 'Narrower', ''] as const;

export interface IndexTerm extends IcdTerm {
  indexType: (typeof INDEX_TYPES)[number];
  isInclusion: boolean;
  isDeprecated: boolean;
}

export interface Exclusion extends IcdTerm {
  foundationReference: string;
}

export interface LinearizationRow {
  linearizationId: string;
  isIncludedInLinearization: Flag;
  isGrouping: Flag;
  isAuxiliaryAxisChild: Flag;
  /** `''` if none is chosen. */
  linearizationPathParent: string;
  codingNote: string | null;
}

export const AXIS_STATES = ['requiredAxes', 'allowedAxes', 'notAllowedAxes'] as const;

/** An axis that a telescopic row does not name is as the core row has it. */
export interface PostcoordinationRow extends Record<(typeof AXIS_STATES)[number], string[]> {
  linearizationId: string;
}

export interface Scale {
  postcoordinationAxis: string;
  postcoordinationScaleValues: string[];
}

export interface Relationship {
  axis: string;
  filler: string;
}

export interface LogicalDefinition {
  logicalDefinitionSuperclass: string;
  relationships: Relationship[];
}

export const SINGLE_TERMS = [
  'title',
  'definition',
  'longDefinition',
  'fullySpecifiedName',
  'diagnosticCriteria',
] as const;
type SingleTerm = (typeof SINGLE_TERMS)[number];

export interface Terms extends Record<SingleTerm, IcdTerm> {
  baseIndexTerms: IndexTerm[];
  baseExclusionTerms: Exclusion[];
  relatedImpairments: IcdTerm[];
}

export interface Residuals {
  suppressOtherSpecifiedResiduals: Flag | null;
  suppressUnspecifiedResiduals: Flag | null;
  otherSpecifiedResidualTitle: string | null;
  unspecifiedResidualTitle: string | null;
}

export interface EntityTables {
  linearizations: LinearizationRow[];
  postcoordinationSpecifications: PostcoordinationRow[];
  scaleCustomizations: Scale[];
  logicalDefinitions: LogicalDefinition[];
  necessaryConditions: Relationship[];
}

/** A concept as iCAT-X sees it, under WHO's field names. */
export interface Entity extends Terms, Residuals, EntityTables {
  isObsolete: boolean;
  parents: string[];
  subclassBaseInclusions: string[];
  relatedICFEntity: string[];
}

/** A part that is absent stays, and so do the linearization and postcoordination rows that are not named. */
export type EntityChanges = Partial<Entity>;

/** The axioms in OWL functional syntax, definitions first. */
export function axiomsOf(
  uri: string,
  { logicalDefinitions, necessaryConditions }: Pick<EntityTables, 'logicalDefinitions' | 'necessaryConditions'>,
): string[] {
  const some = ({ axis, filler }: Relationship): string => `ObjectSomeValuesFrom(<${axis}> <${filler}>)`;
  return [
    ...logicalDefinitions.map(
      ({ logicalDefinitionSuperclass: superclass, relationships }) =>
        `EquivalentClasses(<${uri}> ObjectIntersectionOf(${[`<${superclass}>`, ...relationships.map(some)].join(' ')}))`,
    ),
    ...necessaryConditions.map((condition) => `SubClassOf(<${uri}> ${some(condition)})`),
  ];
}
