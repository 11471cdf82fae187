// Defines the schema of an import's report.

import { z } from 'zod';
import { CLASH_REASONS, COLUMN_VERDICTS, type ImportReport, LAYOUTS } from '../../model/import/report.js';
import { KINDS } from '../../model/resource.js';
import { value } from './shapes.js';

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
  reasons: z.array(z.string()).optional().describe('Why it was read as it was, where the headers do not say'),
  tree: z
    .object({
      concepts: count,
      tops: count.describe("How many have no parent among the table's rows"),
      depth: count,
      start: z.array(z.object({ label: z.string(), depth: count, children: count })).describe('The first branches'),
    })
    .optional(),
});

const shownValues = z.array(z.object({ text: z.string(), lang: z.string().optional(), uri: z.string().optional() }));

const listed = z.object({
  uri: z.string(),
  kind: z.enum(KINDS),
  label: z.string().nullable(),
  differences: z
    .array(z.object({ property: z.string(), removed: shownValues, added: shownValues }))
    .describe('The property `position` stands for a new place among the children of the resource in `added`'),
});

const changeList = z
  .object({
    total: count,
    concepts: count.describe('How many of the total are concepts'),
    items: z.array(listed.extend({ usedBy: z.array(z.string()).optional() })).describe('The first 100, concepts first'),
  })
  .meta({ id: 'ImportChangeList' });

const authors = z.array(z.string());

const clash = listed.extend({
  reason: z.enum(CLASH_REASONS),
  authors,
  operations: z
    .array(
      z.union([
        z.object({ op: z.enum(['add', 'remove']), uri: z.string(), property: z.string(), values: z.array(value) }),
        z.object({ op: z.enum(['delete', 'restore']), uri: z.string() }),
      ]),
    )
    .describe("To take the file's side, send these to `POST /changes`"),
});

const localWork = z
  .object({
    kept: z.boolean().describe('Whether it stays. If not, the file overwrites it'),
    total: count,
    items: z
      .array(listed.extend({ action: z.enum(['created', 'updated', 'deleted']), authors }))
      .describe('The first 100'),
    clashes: z.object({ total: count, items: z.array(clash).describe('The first 1,000') }),
  })
  .meta({ id: 'ImportLocalWork' });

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
    replaced: z.boolean().describe('Whether the file took the place of an earlier edition'),
    dryRun: z.boolean(),
    change: z.int().nullable().describe('Its id in the history; null if nothing was stored'),
    warnings: z.array(z.object({ code: z.string(), message: z.string(), count, examples: z.array(z.string()) })),
    intoSchemes: z.array(z.object({ id: z.string(), uri: z.string() })),
    sheets: z.array(sheet).describe('How each table and its columns were read'),
    changes,
    ifReplaced: changes.optional().describe('Of a dry run without `replace`: what `replace` would do'),
    localWork: localWork.optional().describe('Work done here since the last edition that the file would take back'),
    localWorkIfReplaced: localWork.optional().describe('Beside `ifReplaced`: the same for `replace`'),
  })
  .meta({ id: 'ImportReport' });
