// This route imports a file, and streams its progress as lines of JSON.

import { PassThrough } from 'node:stream';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import type { Api } from '../shared/api.js';
import { failureOf } from '../shared/failures.js';
import { takeFiles } from '../shared/input-guard.js';
import { importBody, importQuery } from './routes/transfer.js';

const schema = {
  tags: ['Import and export'],
  summary: 'Import a file like POST /imports, and follow its progress',
  querystring: importQuery,
  response: {
    200: z
      .unknown()
      .describe('Lines of JSON: `{"progress": {"phase", "fraction"}}`, and last either `{"report"}` or `{"problem"}`'),
  },
};

export function importProgressRoutes(api: Api, database: Database): void {
  api.register(async (uploads: Api) => {
    takeFiles(uploads);
    uploads.post('/imports/stream', { schema, config: { takesFile: true } }, async (request, reply) => {
      let lines: PassThrough | undefined;
      // The answer starts with the first line, so that an early refusal still has its status.
      const emit = (line: object): void => {
        if (!lines) {
          lines = new PassThrough();
          void reply.type('application/x-ndjson').header('x-accel-buffering', 'no').send(lines);
        }
        if (lines.writable) lines.write(`${JSON.stringify(line)}\n`);
      };
      try {
        const report = await importBody(database, request, (progress) => emit({ progress }));
        emit({ report });
      } catch (error) {
        if (!lines) throw error;
        const { status, code, message, details } = failureOf(database, error, request, reply);
        emit({ problem: { status, detail: message, code, ...details } });
      }
      lines?.end();
      return reply;
    });
  });
}
