// These routes import and export files.

import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../../core/database.js';
import { EXPORT_FORMATS, planExport } from '../../../core/export/plan.js';
import { listImports } from '../../../core/import/report/past-imports.js';
import { exportInBackground } from '../../../core/jobs/jobs.js';
import { importUpload } from '../../../core/jobs/upload.js';
import { invalid } from '../../../model/errors.js';
import { columnChoices } from '../../../model/import/options.js';
import type { ImportProgress, ImportReport } from '../../../model/import/report.js';
import type { Api } from '../../shared/api.js';
import { takeFiles } from '../../shared/input-guard.js';
import { sendStream } from '../../shared/streams.js';
import { importReport as report } from '../import-report.js';
import { address, flag, projectCode, wholeNumber } from '../parameters.js';
import { listOf } from '../shapes.js';

const tags = ['Import and export'];

const MAX_FILE_NAME_LENGTH = 255;

export const importQuery = z.strictObject({
  project: projectCode.optional().describe('Created if need be; by default named after the file'),
  name: z.string().min(1).max(MAX_FILE_NAME_LENGTH).optional().describe("The file's name"),
  schemeId: z.string().optional(),
  intoScheme: z.string().optional().describe("The id of the project's scheme that takes a file without one"),
  baseRoot: z
    .string()
    .optional()
    .describe("Without `base`, the IRIs made for a new scheme start with this and the scheme's id"),
  lang: z
    .string()
    .optional()
    .describe("The language of a spreadsheet's text, and the default language of a new project"),
  dryRun: flag.describe('Report what would happen, and change nothing'),
  replace: flag.describe('Take the file as the new edition: also remove what it no longer has'),
  keepLocal: flag.describe(
    'Keep the work that was done here since the last edition, and list where it clashes with the file',
  ),
  keepMissing: flag.describe('With `replace`: keep the resources that the file lacks'),
  force: flag.describe('With `replace`: also remove concepts that are in use'),
  base: z
    .string()
    .optional()
    .describe(
      'What relative IRIs are resolved against, and what the IRIs start with that are made for a file that has none',
    ),
  context: z
    .string()
    .optional()
    .describe('The JSON of the remote context that a JSON-LD file names; never a path or URL'),
  contextLength: wholeNumber
    .optional()
    .describe('For a context too long for `context`: so many bytes of the body are the context, and the file follows'),
  encoding: z.string().optional().describe('For text that is not Unicode, such as `windows-1250`'),
  column: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('How to read a column, by header or letter, such as `Kind=parent` or `C=label@de`; repeatable'),
  headerRow: wholeNumber.optional().describe('The row with the headers; 0 if there is none'),
  sheet: z.string().optional().describe('The one sheet of a workbook to read'),
  delimiter: z.string().optional().describe('What stands between the cells of a CSV file'),
  flat: flag.describe("Read no hierarchy from a table's codes, paths or nesting columns"),
  createParents: flag.describe('Make a concept for each parent that a table names and has no row for'),
});

export function importBody(
  database: Database,
  {
    actor,
    query: { name, column, contextLength, ...options },
    raw,
    headers,
  }: Pick<FastifyRequest, 'actor' | 'raw' | 'headers'> & { query: z.output<typeof importQuery> },
  onProgress?: (progress: ImportProgress) => void,
): Promise<ImportReport> {
  if (name === undefined && options.project === undefined)
    throw invalid('Give "project", or the "name" of the file to name a project after');
  if (headers['content-type']?.startsWith('multipart/')) throw invalid('Send the file itself as the body, not a form');
  return importUpload(
    database,
    actor,
    { name: name ?? 'upload', content: raw, size: Number(headers['content-length'] ?? 0), contextLength },
    { ...options, columns: column === undefined ? undefined : columnChoices([column].flat()) },
    onProgress,
  );
}

function uploadRoute(api: Api, database: Database): void {
  takeFiles(api);
  api.post(
    '/imports',
    {
      schema: {
        tags,
        summary:
          'Import a file, sent as the body: RDF, a spreadsheet or another vocabulary format; it may be gzipped or zipped',
        querystring: importQuery,
        response: { 200: report },
      },
      config: { takesFile: true },
    },
    (request) => importBody(database, request),
  );
}

export function transferRoutes(api: Api, database: Database): void {
  api.register(async (uploads: Api) => uploadRoute(uploads, database));

  api.get(
    '/imports',
    {
      schema: {
        tags,
        summary: "A project's imports with their reports",
        querystring: z.strictObject({ project: projectCode }),
        response: { 200: listOf(z.object({ change: z.int(), at: z.string(), author: z.string(), report })) },
      },
    },
    async ({ actor, query }) => ({ items: await listImports(database, actor, query.project) }),
  );

  api.get(
    '/export',
    {
      schema: {
        tags,
        summary: 'A project or a scheme as RDF, a spreadsheet, MARCXML or JSKOS',
        querystring: z.strictObject({
          project: projectCode.optional(),
          scheme: address.scheme,
          format: z.enum(EXPORT_FORMATS).optional(),
          inferred: flag.describe(
            'Add inverse links, derived schemes and top concepts, and plain forms of SKOS-XL labels',
          ),
          bookkeeping: flag.describe('Add uuids, statuses and stamps'),
        }),
        response: { 200: z.unknown().describe('The file, in the media type of its format') },
      },
    },
    async ({ actor, query }, reply) => {
      const plan = await planExport(database, actor, query);
      reply.header('content-disposition', `attachment; filename="${plan.fileName}"`);
      const type = plan.format === 'xlsx' ? plan.mediaType : `${plan.mediaType}; charset=utf-8`;
      return sendStream(reply, exportInBackground(database, plan), type);
    },
  );
}
