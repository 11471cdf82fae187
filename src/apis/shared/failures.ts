// Maps any error to a status and a message, which each API then gives its own shape.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { hasZodFastifySchemaValidationErrors } from 'fastify-type-provider-zod';
import { type Database, explain } from '../../core/database.js';
import { type ErrorCode, type ErrorDetails, messageOf, systemCodeOf, TermariumError } from '../../model/errors.js';

const STATUSES: Record<ErrorCode, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  'read-only': 405,
  conflict: 409,
  'in-use': 409,
  stale: 412,
  'too-large': 413,
  'too-many': 429,
  unavailable: 503,
};

/** What went wrong, before an API gives it its own shape. */
export interface Failure {
  status: number;
  code: ErrorCode | 'internal';
  message: string;
  details: ErrorDetails;
}

/** A refusal that only HTTP has a word for. */
export class HttpError extends Error {
  readonly statusCode: number;
  /** For a 405, the methods that would do. */
  readonly allowed: readonly string[];

  constructor(statusCode: number, message: string, allowed: readonly string[] = []) {
    super(message);
    this.statusCode = statusCode;
    this.allowed = allowed;
  }
}

const MAX_REPORTED = 10;
const RETRY_AFTER_SECONDS = 5;

/** Turns the JSON pointer of a schema violation into a dotted path such as `body.labels.0`. */
function placeOf(pointer: string, partOfRequest: string | undefined): string {
  const path = (partOfRequest === 'body' ? 'body' : '') + pointer.replaceAll('/', '.');
  return path.replace(/^\.|\.$/g, '') || 'query';
}

/** Fastify's own refusals (unreadable JSON, a body too large, an unknown media type) carry their status. */
function statusOf(error: unknown): number {
  if (error instanceof Error && 'statusCode' in error) return Number(error.statusCode);
  const hasClientHungUp = systemCodeOf(error) === 'ECONNRESET';
  return hasClientHungUp ? 400 : 500;
}

function classify(error: unknown): Failure {
  if (error instanceof TermariumError)
    return { status: STATUSES[error.code], code: error.code, message: error.message, details: error.details };
  if (hasZodFastifySchemaValidationErrors(error)) {
    const errors = error.validation.slice(0, MAX_REPORTED).map(({ instancePath, message }) => ({
      place: placeOf(instancePath, error.validationContext),
      message,
    }));
    return {
      status: 400,
      code: 'invalid',
      message: errors.map(({ place, message }) => `${place}: ${message}`).join('; '),
      details: { errors },
    };
  }
  const status = statusOf(error);
  if (status === 415)
    return { status, code: 'invalid', message: 'Content-Type: this route does not take that media type', details: {} };
  if (status < 500)
    return { status, code: status === 413 ? 'too-large' : 'invalid', message: messageOf(error), details: {} };
  return { status: 500, code: 'internal', message: 'The server failed; its log has the cause', details: {} };
}

/** The one mapping from errors to HTTP. It sets the status and headers, and logs what is the server's fault. */
export function failureOf(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): Failure {
  const failure = classify(request.raw.errored === error ? error : explain(database, error));
  if (failure.status >= 500) request.log.error({ err: error }, 'request failed');
  if (failure.status === 401) reply.header('www-authenticate', 'Bearer');
  if (failure.status === 405)
    reply.header('allow', error instanceof HttpError ? error.allowed.join(', ') : 'GET, HEAD');
  if (failure.status === 429 || failure.status === 503)
    reply.header('retry-after', String(failure.details.retryAfter ?? RETRY_AFTER_SECONDS));
  // A stream that fails before its first piece has set these already.
  reply.code(failure.status).removeHeader('content-disposition').removeHeader('content-encoding');
  return failure;
}
