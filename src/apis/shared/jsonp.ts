// Sends JSON, or JSONP for pages that predate CORS.

import type { FastifyReply } from 'fastify';
import { invalid } from '../../model/errors.js';
import { JSON_TYPE } from './answers.js';

const MAX_CALLBACK_LENGTH = 200;

/** With `callback`, the answer is a script that calls that function. */
export function sendJsonOrScript(
  reply: FastifyReply,
  answer: unknown,
  callback: string | undefined,
  type: string = JSON_TYPE,
): FastifyReply {
  const json = JSON.stringify(answer);
  if (!callback) return reply.type(type).send(json);
  if (!/^[A-Za-z_$][\w$]*(\.[\w$]+|\[\d+\])*$/.test(callback) || callback.length > MAX_CALLBACK_LENGTH)
    throw invalid('callback: it must be the name of a function');
  return reply.type('application/javascript; charset=utf-8').send(`/**/${callback}(${json});`);
}
