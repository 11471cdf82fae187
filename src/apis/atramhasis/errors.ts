// Gives errors Atramhasis's shapes. Clients compare the texts, so those are Atramhasis's own too.

import { STATUS_CODES } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../core/database.js';
import { systemCodeOf, TermariumError } from '../../model/errors.js';
import { failureOf } from '../shared/failures.js';

/** A broken rule, as its message under the name of the field. */
export type Offence = Record<string, string>;

export class ValidationError extends TermariumError {
  constructor(message: string, errors: Offence[] | Offence | string[]) {
    super('invalid', message, { errors });
  }
}

/** Some routes of Atramhasis leave their errors to its web framework, which pads the message and adds fields. */
export type ErrorStyle = 'own' | 'framework';

function frameworkFields(status: number): Record<string, string> {
  return { code: `${status} ${STATUS_CODES[status]}`, title: STATUS_CODES[status] ?? '' };
}

const PADDING = '\n'.repeat(5);

export class Missing extends TermariumError {
  constructor(style: ErrorStyle = 'own') {
    const message = 'The resource could not be found.';
    const isOwn = style === 'own';
    super('not-found', isOwn ? message : message + PADDING, isOwn ? {} : frameworkFields(404));
  }
}

export function malformed(): TermariumError {
  const message = 'The server could not comply with the request since it is either malformed or otherwise incorrect.';
  return new TermariumError('invalid', message + PADDING, frameworkFields(400));
}

const BAD_SHAPE = 'Request was not valid for schema.';

export function sendError(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { code, message, details } = failureOf(database, error, request, reply);
  const isBadShape =
    (error instanceof Error && 'validation' in error) || /^FST_ERR_CTP_(INVALID|EMPTY)_JSON/.test(systemCodeOf(error));
  if (isBadShape) reply.send({ message: BAD_SHAPE, errors: message.split('; ') });
  else if (code === 'in-use') reply.send({ message, referenced_in: details.usedBy });
  else if (Array.isArray(details.faults) && code === 'invalid')
    reply.send({
      message: 'Concept could not be validated',
      errors: details.faults.map((fault) => ({ [fault.property]: fault.message })),
    });
  else reply.send({ message, ...(code === 'stale' ? {} : details) });
}
