// Defines the schemas of Atramhasis's bodies and answers.

import { z } from 'zod';
import { MATCH_TYPES } from '../../formats/atramhasis/values.js';

const markup = z.literal('HTML').nullable().optional();

export const ref = z
  .object({
    id: z.string(),
    type: z.enum(['concept', 'collection']),
    uri: z.string(),
    label: z.string().nullable(),
    '@context': z.string().optional(),
  })
  .meta({ id: 'AtramhasisRef' });
export type Ref = z.output<typeof ref>;

const texts = {
  labels: z.array(z.object({ label: z.string(), type: z.string(), language: z.string() })),
  notes: z.array(z.object({ note: z.string(), type: z.string(), language: z.string(), markup })),
  sources: z.array(z.object({ citation: z.string(), markup })),
};
export type Texts = z.output<z.ZodObject<typeof texts>>;

function relations<T extends z.ZodType>(
  list: T,
): Record<'broader' | 'narrower' | 'related' | 'members' | 'member_of' | 'subordinate_arrays' | 'superordinates', T> {
  return {
    broader: list,
    narrower: list,
    related: list,
    members: list,
    member_of: list,
    subordinate_arrays: list,
    superordinates: list,
  };
}

const matches = z.partialRecord(z.enum(MATCH_TYPES), z.array(z.string()));

export const item = ref
  .extend({
    ...texts,
    ...relations(z.array(ref).optional()),
    matches: matches.optional(),
    infer_concept_relations: z.boolean().optional(),
    concept_scheme: z
      .object({ uri: z.string(), labels: texts.labels })
      .optional()
      .describe('Only in the answer to a write'),
  })
  .meta({ id: 'AtramhasisItem' });
export type Item = z.output<typeof item>;

export const scheme = z
  .object({
    id: z.string(),
    uri: z.string(),
    label: z.string(),
    subject: z.array(z.string()),
    ...texts,
    languages: z.array(z.string()),
  })
  .meta({ id: 'AtramhasisScheme' });

const givenId = z.union([z.string(), z.int()]).nullish();

/** Missing parts of notes, sources and references pass here, because `checkComplete` reports them in another shape. */
export const textsBody = z.object({
  labels: z.array(z.object({ label: z.string(), type: z.string(), language: z.string() })),
  notes: z
    .array(z.object({ note: z.string().nullish(), type: z.string().nullish(), language: z.string().nullish() }))
    .default([]),
  sources: z.array(z.object({ citation: z.string().nullish() })).default([]),
});
export type TextsBody = z.output<typeof textsBody>;

export const itemBody = textsBody.extend({
  type: z.enum(['concept', 'collection']),
  id: givenId,
  ...relations(z.array(z.object({ id: givenId })).default([])),
  matches: matches.optional(),
  infer_concept_relations: z.boolean().optional(),
});
export type ItemBody = z.output<typeof itemBody>;

export const failure = z.looseObject({ message: z.string() }).meta({ id: 'AtramhasisError' });
