// Sends errors as the problem details of RFC 9457.

import { STATUS_CODES } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Database } from '../../core/database.js';
import type { ErrorDetails } from '../../model/errors.js';
import { failureOf } from '../shared/failures.js';

export const PROBLEM_TYPE = 'application/problem+json';

export const problem = z
  .looseObject({ type: z.string(), title: z.string(), status: z.int(), detail: z.string(), code: z.string() })
  .meta({
    id: 'Problem',
    description: 'An error, as RFC 9457 describes. `code` is stable; further members depend on it.',
  });

/** What this API, unlike others, lets the sender do about it. */
function adviceFor(status: number, { canForce }: ErrorDetails): string {
  if (status === 415) return '; send application/json';
  return canForce ? '; deprecate it instead, or delete it with "force"' : '';
}

export function sendProblem(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, message, details } = failureOf(database, error, request, reply);
  const detail = message + adviceFor(status, details);
  reply
    .type(PROBLEM_TYPE)
    .send(JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail, code, ...details }));
}
