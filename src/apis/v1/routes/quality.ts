// These routes check the quality of a project, and repair the findings.

import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { checkInBackground, repairInBackground } from '../../../core/jobs/jobs.js';
import { pageOf } from '../../../core/read/summaries.js';
import { CHECKS, SEVERITIES } from '../../../model/quality.js';
import type { Api } from '../../shared/api.js';
import { commaList, lang, paging, projectCode, wholeNumber } from '../parameters.js';
import { summary, value } from '../shapes.js';

const MAX_CHOSEN_FINDINGS = 10_000;

const tags = ['Quality'];
const check = z.enum(CHECKS);
const severity = z.enum(SEVERITIES);

const repair = z.object({
  description: z.string(),
  operations: z
    .array(z.object({ op: z.enum(['add', 'remove']), uri: z.string(), property: z.string(), values: z.array(value) }))
    .describe('As `POST /changes` takes them'),
});

const report = z
  .object({
    project: z.string().nullable(),
    concepts: z.int(),
    counts: z.object({ error: z.int(), warning: z.int(), info: z.int() }).describe('Of all findings'),
    checks: z
      .array(
        z.object({
          check,
          severity,
          title: z.string(),
          explanation: z.string(),
          findings: z.int(),
          repairable: z.int(),
        }),
      )
      .describe('Those that found something, the worst first'),
    total: z.int().describe('How many findings the filters match'),
    items: z.array(
      z.object({
        id: z.string().describe('The same for as long as the finding stands'),
        check,
        severity,
        message: z.string(),
        resources: z.array(summary).describe('The one at fault first; 100 at most'),
        repair: repair.nullable(),
      }),
    ),
  })
  .meta({ id: 'QualityReport' });

export function qualityRoutes(api: Api, database: Database): void {
  api.get(
    '/quality',
    {
      schema: {
        tags,
        summary: 'Check a project, and list a page of the findings',
        querystring: z.strictObject({
          project: projectCode,
          check: commaList(check)
            .optional()
            .describe(`Comma-separated: ${CHECKS.join(', ')}`),
          severity: commaList(severity)
            .optional()
            .describe(`Comma-separated: ${SEVERITIES.join(', ')}`),
          perCheck: wholeNumber.optional().describe('At most this many findings of each check'),
          lang,
          ...paging,
        }),
        response: { 200: report },
      },
    },
    ({ actor, query }) => checkInBackground(database, actor, { ...query, ...pageOf(query) }),
  );

  api.post(
    '/quality/repairs',
    {
      schema: {
        tags,
        summary: 'Repair findings as one change, which can be undone',
        body: z.strictObject({
          project: projectCode,
          check: z.array(check).optional().describe('Only the findings of these checks'),
          ids: z.array(z.string()).max(MAX_CHOSEN_FINDINGS).optional().describe('Only these findings'),
        }),
        response: {
          200: z.object({
            change: z.int().nullable().describe('Null if there was nothing to repair'),
            repaired: z.int(),
            remaining: z.int().describe('Those that did not fit into one change; ask again for them'),
          }),
        },
      },
    },
    ({ actor, body }) => repairInBackground(database, actor, body),
  );
}
