// Writes ICD entities and definitions in either dialect of iCAT-X.

import type { EntityView } from '../../core/icd/read.js';
import { isoTime } from '../../core/read/summaries.js';
import { type Definitions, findLinearization, type Linearization } from '../../model/icd/definitions.js';
import {
  axiomsOf,
  type Entity,
  type IndexTerm,
  type PostcoordinationRow,
  type Relationship,
} from '../../model/icd/entity.js';
import { ICD } from '../../model/icd/vocabulary.js';
import { compareText } from '../../model/text/compare.js';

/** `spec` is the published specification, and `gateway` WHO's server of today. */
export type IcatDialect = 'spec' | 'gateway';

/** Writes a time in UTC without the closing Z, as both dialects do. */
export function zoneless(time: number): string {
  return isoTime(time).slice(0, -1);
}

function sortedBy<T>(items: T[], keyOf: (item: T) => string | null): T[] {
  return items.length < 2 ? items : items.toSorted((a, b) => compareText(keyOf(a) ?? '', keyOf(b) ?? ''));
}

function inGatewayOrder(entity: Entity): Entity {
  const byAxis = (relationships: Relationship[]): Relationship[] => sortedBy(relationships, ({ axis }) => axis);
  return {
    ...entity,
    parents: entity.parents.toSorted(),
    subclassBaseInclusions: entity.subclassBaseInclusions.toSorted(),
    relatedICFEntity: entity.relatedICFEntity.toSorted(),
    baseIndexTerms: sortedBy(entity.baseIndexTerms, ({ label }) => label),
    baseExclusionTerms: sortedBy(entity.baseExclusionTerms, ({ termId }) => termId),
    linearizations: sortedBy(entity.linearizations, ({ linearizationId }) => linearizationId),
    postcoordinationSpecifications: sortedBy(
      entity.postcoordinationSpecifications,
      ({ linearizationId }) => linearizationId,
    ).map((row) => ({
      ...row,
      requiredAxes: row.requiredAxes.toSorted(),
      allowedAxes: row.allowedAxes.toSorted(),
      notAllowedAxes: row.notAllowedAxes.toSorted(),
    })),
    scaleCustomizations: sortedBy(entity.scaleCustomizations, ({ postcoordinationAxis }) => postcoordinationAxis),
    logicalDefinitions: sortedBy(entity.logicalDefinitions, (each) => each.logicalDefinitionSuperclass).map((each) => ({
      ...each,
      relationships: byAxis(each.relationships),
    })),
    necessaryConditions: byAxis(entity.necessaryConditions),
  };
}

/** A core row fills the plain lists, and a telescopic one the `overwritten` ones. */
function specificationOf(row: PostcoordinationRow, definitions: Definitions): object {
  const isCore = !findLinearization(definitions, row.linearizationId)?.core;
  return {
    linearizationId: row.linearizationId,
    requiredAxes: isCore ? row.requiredAxes : [],
    allowedAxes: isCore ? row.allowedAxes : [],
    notAllowedAxes: isCore ? row.notAllowedAxes : [],
    overwrittenAllowedAxes: isCore ? [] : row.allowedAxes,
    overwrittenRequiredAxes: isCore ? [] : row.requiredAxes,
    overwrittenNotAllowedAxes: isCore ? [] : row.notAllowedAxes,
  };
}

function indexTermOf({ label, indexType, isInclusion, isDeprecated, termId }: IndexTerm, dialect: IcatDialect): object {
  const type = dialect === 'gateway' && indexType !== '' ? `${ICD}IndexType.${indexType}` : indexType;
  return { label, indexType: type, isInclusion, isDeprecated: isDeprecated || undefined, termId };
}

export function entityOf({ resource, definitions, entity: stored }: EntityView, dialect: IcatDialect): object {
  const isGateway = dialect === 'gateway';
  const entity = isGateway ? inGatewayOrder(stored) : stored;
  const {
    title,
    definition,
    longDefinition,
    fullySpecifiedName,
    subclassBaseInclusions,
    baseExclusionTerms,
    logicalDefinitions,
    necessaryConditions,
  } = entity;
  const ofGateway = <T>(value: T): T | undefined => (isGateway ? value : undefined);
  // The specification has no place for these parts, so there they show only when the entity has them.
  const further = <T>(value: T, isFilled: boolean): T | undefined => (isGateway || isFilled ? value : undefined);
  return {
    entityIRI: isGateway ? undefined : resource.uri,
    entityUri: ofGateway(resource.uri),
    isObsolete: ofGateway(entity.isObsolete),
    lastModified: ofGateway(zoneless(resource.changedAt)),
    languageTerms: {
      title,
      definition,
      longDefinition,
      fullySpecifiedName,
      baseIndexTerms: entity.baseIndexTerms.map((term) => indexTermOf(term, dialect)),
      subclassBaseInclusions,
      baseExclusionTerms,
      isObsolete: isGateway ? undefined : entity.isObsolete,
    },
    diagnosticCriteria: further(entity.diagnosticCriteria, entity.diagnosticCriteria.label !== null),
    relatedImpairments: further(entity.relatedImpairments, entity.relatedImpairments.length > 0),
    entityLinearizations: {
      suppressOtherSpecifiedResiduals: entity.suppressOtherSpecifiedResiduals,
      suppressUnspecifiedResiduals: entity.suppressUnspecifiedResiduals,
      unspecifiedResidualTitle: { label: entity.unspecifiedResidualTitle },
      otherSpecifiedResidualTitle: { label: entity.otherSpecifiedResidualTitle },
      linearizations: isGateway
        ? entity.linearizations
        : entity.linearizations.map((row) => ({
            ...row,
            linearizationId: findLinearization(definitions, row.linearizationId)?.uri ?? row.linearizationId,
          })),
    },
    postcoordination: {
      postcoordinationSpecifications: entity.postcoordinationSpecifications.map((row) =>
        specificationOf(row, definitions),
      ),
      scaleCustomizations: entity.scaleCustomizations,
    },
    logicalConditions: {
      jsonRepresentation: { logicalDefinitions, necessaryConditions },
      functionalRepresentation: { owlSyntax: 'OWLFunctionalSyntax', axioms: axiomsOf(resource.uri, entity) },
    },
    parents: entity.parents,
    relatedICFEntity: further(entity.relatedICFEntity, entity.relatedICFEntity.length > 0),
  };
}

export function linearizationOf(
  { id, uri, oldId, description, label, root, core, sortingCode }: Linearization,
  dialect: IcatDialect,
): object {
  const names =
    dialect === 'gateway'
      ? { linearizationId: id, linearizationUri: uri, description, displayLabel: label, oldId }
      : { Id: id, whoficEntityIri: uri, Description: description, DisplayLabel: label, oldId: null };
  return {
    ...names,
    rootId: root,
    sortingCode,
    linearizationMode: core === null ? 'LinMode.Basic' : 'LinMode.TelescopicFromAnotherLinearization',
    coreLinId: core,
  };
}

/** Top classes are a project's setting, so here they are unknown. */
export function axesOf({ axes, entityTypes }: Definitions): object[] {
  return axes.map(({ uri, tableLabel, scaleLabel }) => {
    const composite = entityTypes.filter(({ subAxes }) => Object.hasOwn(subAxes, uri));
    return {
      axisIdentifier: uri,
      availableForEntityTypes: entityTypes
        .filter((type) => type.axes.includes(uri) || Object.values(type.subAxes).flat().includes(uri))
        .map(({ id }) => id),
      tableLabel,
      scaleLabel,
      postCoordinationAxisSortingCode: null,
      postCoordinationSubAxes: Object.fromEntries(composite.map(({ id, subAxes }) => [id, subAxes[uri]])),
      availableScalesTopClass: null,
      allowMultiValue: null,
    };
  });
}
