// Defines the schema of an import's report.

import { z } from 'zod';
import { COLUMN_VERDICTS, type ImportReport, LAYOUTS } from '../../model/import/report.js';
import { KINDS } from '../../model/resource.js';

const count = z.int();

const column = z.object({
  column: z.string().describe('Its letter'),
  header: z.string(),
  readAs: z.string().describe('In the words that the parameter `column` takes'),
  how: z.enum(COLUMN_VERDICTS),
  filled: count,
  example: z.string().nullable(),
});

const sheet = z.object({
  name: z.string(),
  layout: z.enum(LAYOUTS),
  headerRow: z.int().nullable(),
  rows: count,
  columns: z.array(column),
});

const shownValues = z.array(z.object({ text: z.string(), lang: z.string().optional(), uri: z.string().optional() }));

const changeList = z
  .object({
    total: count,
    concepts: count.describe('How many of the total are concepts'),
    items: z
      .array(
        z.object({
          uri: z.string(),
          kind: z.enum(KINDS),
          label: z.string().nullable(),
          differences: z
            .array(z.object({ property: z.string(), removed: shownValues, added: shownValues }))
            .describe('The property `position` stands for a new place among the children of the resource in `added`'),
          usedBy: z.array(z.string()).optional(),
        }),
      )
      .describe('The first 100, concepts first'),
  })
  .meta({ id: 'ImportChangeList' });

const changes = z
  .object({
    added: changeList,
    changed: changeList,
    moved: changeList,
    removed: changeList,
    kept: changeList.describe('The file lacks them, but they are in use'),
  })
  .meta({ id: 'ImportChanges' });

export const importReport: z.ZodType<ImportReport, ImportReport> = z
  .object({
    project: z.string(),
    file: z.string(),
    format: z.string(),
    triples: count,
    concepts: count,
    collections: count,
    orderedCollections: count,
    schemes: count,
    xlLabels: count,
    blankNodes: count,
    added: count,
    updated: count,
    removed: count,
    replaced: z.boolean().describe('Whether the file took the place of an earlier edition; then it can be undone'),
    dryRun: z.boolean(),
    change: z.int().nullable().describe('Its id in the history; null if nothing was stored'),
    warnings: z.array(z.object({ code: z.string(), message: z.string(), count, examples: z.array(z.string()) })),
    intoSchemes: z.array(z.object({ id: z.string(), uri: z.string() })),
    sheets: z.array(sheet).describe('How each table and its columns were read'),
    changes,
    ifReplaced: changes.optional().describe('Of a dry run without `replace`: what `replace` would do'),
  })
  .meta({ id: 'ImportReport' });
