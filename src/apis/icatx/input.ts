// Reads the bodies of iCAT-X requests in every spelling of both dialects. An absent key leaves its part alone; null, ""
// and [] clear it.

import { z } from 'zod';
import { flag, rowFlag } from '../../formats/icd/flags.js';
import { invalid } from '../../model/errors.js';
import { type EntityChanges, INDEX_TYPES, type PostcoordinationRow } from '../../model/icd/entity.js';
import { unique } from '../../model/iterables.js';

const MAX_LIST_LENGTH = 10_000;
const MAX_NEW_PARENTS = 100;

const yesOrNo = z.union([z.boolean(), z.stringbool()]);
const text = z.string().nullish();

function listOf<T>(item: z.ZodType<T>): z.ZodType<T[] | undefined> {
  return z
    .union([z.array(item).max(MAX_LIST_LENGTH), z.null(), z.literal('')], { error: ({ errors }) => describe(errors) })
    .transform((list) => list || [])
    .optional();
}

/** A list with one bad item is reported by that item, not as a mismatch with null. */
function describe(errors: unknown): string | undefined {
  const [issue] =
    z.array(z.array(z.object({ path: z.array(z.unknown()), message: z.string() }))).safeParse(errors).data?.[0] ?? [];
  return issue && (issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message);
}

/** The published example has an index type in the place of an id. */
const termId = text.transform((id) => (!id || id.includes('#IndexType.') ? null : id));
const labelled = z.object({ label: text.transform((label) => label || null), termId });
const term = z.union([
  labelled,
  z
    .string()
    .nullable()
    .transform((label) => ({ label: label || null, termId: null })),
]);

const indexTerm = labelled.extend({
  indexType: text
    .transform((type) => type?.replace(/^.*#IndexType\./, '').replace(/^./, (first) => first.toUpperCase()) ?? '')
    .pipe(z.enum(INDEX_TYPES)),
  isInclusion: yesOrNo.nullish().transform(Boolean),
  isDeprecated: yesOrNo.nullish().transform(Boolean),
});

const iris = listOf(z.string());

const linearizationRow = z.object({
  isAuxiliaryAxisChild: rowFlag,
  isGrouping: rowFlag,
  isIncludedInLinearization: rowFlag,
  linearizationPathParent: text.transform((uri) => uri ?? ''),
  linearizationId: z.string(),
  codingNote: text.transform((note) => note ?? null),
});

const postcoordinationRow = z
  .object({
    linearizationId: z.string(),
    requiredAxes: iris,
    allowedAxes: iris,
    notAllowedAxes: iris,
    overwrittenRequiredAxes: iris,
    overwrittenAllowedAxes: iris,
    overwrittenNotAllowedAxes: iris,
  })
  .transform((row): PostcoordinationRow => {
    const both = (...lists: (string[] | undefined)[]): string[] => unique(lists.flatMap((list) => list ?? []));
    return {
      linearizationId: row.linearizationId,
      requiredAxes: both(row.requiredAxes, row.overwrittenRequiredAxes),
      allowedAxes: both(row.allowedAxes, row.overwrittenAllowedAxes),
      notAllowedAxes: both(row.notAllowedAxes, row.overwrittenNotAllowedAxes),
    };
  });

const relationship = z.object({ axis: z.string(), filler: z.string() });
const logic = z.object({
  logicalDefinitions: listOf(
    z.object({
      logicalDefinitionSuperclass: z.string(),
      relationships: listOf(relationship).transform((list) => list ?? []),
    }),
  ),
  necessaryConditions: listOf(relationship),
});

const suppression = z.union([z.literal('').transform(() => null), flag]).nullish();
const residualTitle = z
  .union([z.object({ label: text }).transform(({ label }) => label ?? null), z.string()])
  .nullish();

const SECTIONS = {
  languageTerms: z.object({
    title: term.optional(),
    definition: term.optional(),
    longDefinition: term.optional(),
    fullySpecifiedName: term.optional(),
    diagnosticCriteria: term.optional(),
    baseIndexTerms: listOf(indexTerm),
    subclassBaseInclusions: iris,
    baseExclusionTerms: listOf(labelled.extend({ foundationReference: text.transform((uri) => uri ?? '') })),
    isObsolete: yesOrNo.nullish(),
  }),
  entityLinearizations: z.object({
    suppressOtherSpecifiedResiduals: suppression,
    suppressUnspecifiedResiduals: suppression,
    unspecifiedResidualTitle: residualTitle,
    otherSpecifiedResidualTitle: residualTitle,
    linearizations: listOf(linearizationRow),
  }),
  postcoordination: z.object({
    postcoordinationSpecifications: listOf(postcoordinationRow),
    scaleCustomizations: listOf(
      z.object({
        postcoordinationScaleValues: iris.transform((list) => unique(list ?? [])),
        postcoordinationAxis: z.string(),
      }),
    ),
  }),
  logicalConditions: logic.extend({
    jsonRepresentation: logic.nullish(),
    logicalConditionsSimplified: logic.nullish(),
  }),
};

export const entityBody = z.object({
  entityIRI: z.string().optional(),
  entityUri: z.string().optional(),
  entityURI: z.string().optional(),
  isObsolete: yesOrNo.nullish(),
  languageTerms: SECTIONS.languageTerms.optional(),
  diagnosticCriteria: term.optional(),
  relatedImpairments: listOf(term),
  entityLinearizations: SECTIONS.entityLinearizations.nullish(),
  postcoordination: SECTIONS.postcoordination.nullish(),
  logicalConditions: SECTIONS.logicalConditions.nullish(),
  logicalConditionsSimplified: logic.nullish(),
  parents: iris,
  relatedICFEntity: iris,
});

type EntityBody = z.output<typeof entityBody>;

/** These name the entity or follow from its parts, so they change nothing. */
const INERT_KEYS = [
  'entityIRI',
  'entityUri',
  'entityURI',
  'lastModified',
  'logicalConditionsOwl',
  'functionalRepresentation',
];
const SHAPES = new Map(Object.entries(SECTIONS).map(([name, { shape }]) => [name, shape]));

function keysIn(sent: unknown, shape: object, prefix: string): { path: string; isKnown: boolean }[] {
  if (!(sent instanceof Object) || Array.isArray(sent)) return [];
  return Object.entries(sent).flatMap(([key, value]) => {
    const section = prefix === '' && value !== null ? SHAPES.get(key) : undefined;
    if (section) return keysIn(value, section, `${key}.`);
    return INERT_KEYS.includes(key) ? [] : { path: prefix + key, isKnown: Object.hasOwn(shape, key) };
  });
}

/** Unknown keys are passed over, as clients send more than we keep. A body that has nothing else is a mistake. */
export function checkUnderstood(sent: unknown): void {
  const keys = keysIn(sent, entityBody.shape, '');
  if (keys[0] && !keys.some(({ isKnown }) => isKnown))
    throw invalid(`body.${keys[0].path}: an entity has no such part, and the body names no other`);
}

function logicIn({ logicalConditions, logicalConditionsSimplified }: EntityBody): EntityChanges {
  const given = [
    logicalConditions?.jsonRepresentation,
    logicalConditions?.logicalConditionsSimplified,
    logicalConditionsSimplified,
  ].find((each) => each !== undefined);
  if (given === null || logicalConditions === null) return { logicalDefinitions: [], necessaryConditions: [] };
  const { logicalDefinitions, necessaryConditions } = given ?? logicalConditions ?? {};
  return { logicalDefinitions, necessaryConditions };
}

const NO_RESIDUALS = {
  suppressOtherSpecifiedResiduals: null,
  suppressUnspecifiedResiduals: null,
  unspecifiedResidualTitle: null,
  otherSpecifiedResidualTitle: null,
};

export function changesIn(body: EntityBody): EntityChanges {
  const { isObsolete, ...terms } = body.languageTerms ?? {};
  const obsolete = body.isObsolete === undefined ? isObsolete : body.isObsolete;
  return {
    ...terms,
    ...(body.entityLinearizations === null ? NO_RESIDUALS : body.entityLinearizations),
    ...(body.postcoordination === null ? { scaleCustomizations: [] } : body.postcoordination),
    ...logicIn(body),
    // No answer has it among the terms, so a client that puts it there means it.
    diagnosticCriteria: body.languageTerms?.diagnosticCriteria ?? body.diagnosticCriteria,
    relatedImpairments: body.relatedImpairments,
    isObsolete: obsolete === null ? false : obsolete,
    parents: body.parents,
    relatedICFEntity: body.relatedICFEntity,
  };
}

const title = z.union([z.string(), z.object({ label: z.string() }).transform(({ label }) => label)]).nullish();
const parents = z.union([z.string(), z.array(z.string()).max(MAX_NEW_PARENTS)]).nullish();

export const newEntityBody = z.object({
  title,
  entityName: title,
  parent: parents,
  parents,
  entityParents: parents,
  languageTag: text,
});
