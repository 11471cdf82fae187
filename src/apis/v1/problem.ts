// Sends errors as the problem details of RFC 9457.

import { STATUS_CODES } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { failureOf } from '../shared/failures.js';

export const PROBLEM_TYPE = 'application/problem+json';

export const problem = z
  .looseObject({ type: z.string(), title: z.string(), status: z.int(), detail: z.string(), code: z.string() })
  .meta({
    id: 'Problem',
    description: 'An error, as RFC 9457 describes. `code` is stable; further members depend on it.',
  });

export function sendProblem(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, message, details } = failureOf(database, error, request, reply);
  const detail = status === 415 ? `${message}; send application/json` : message;
  reply
    .type(PROBLEM_TYPE)
    .send(JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail, code, ...details }));
}
