// Sends JSON, or JSONP for pages that predate CORS.

import type { FastifyReply } from 'fastify';
import { invalid } from '../../model/errors.js';
import { JSON_TYPE } from './answers.js';
import { sendStream } from './streams.js';

const MAX_CALLBACK_LENGTH = 200;
const SCRIPT_TYPE = 'application/javascript; charset=utf-8';

/** What a script has before its JSON. */
function callOf(callback: string): string {
  if (!/^[A-Za-z_$][\w$]*(\.[\w$]+|\[\d+\])*$/.test(callback) || callback.length > MAX_CALLBACK_LENGTH)
    throw invalid('callback: it must be the name of a function');
  return `/**/${callback}(`;
}

/** With `callback`, the answer is a script that calls that function. */
export function sendJsonOrScript(
  reply: FastifyReply,
  answer: unknown,
  callback: string | undefined,
  type: string = JSON_TYPE,
): FastifyReply {
  const json = JSON.stringify(answer);
  if (!callback) return reply.type(type).send(json);
  return reply.type(SCRIPT_TYPE).send(`${callOf(callback)}${json});`);
}

/** The same for JSON that comes in pieces. */
export function streamJsonOrScript(
  reply: FastifyReply,
  json: AsyncIterable<string>,
  callback: string | undefined,
): FastifyReply {
  async function* script(start: string): AsyncGenerator<string> {
    yield start;
    yield* json;
    yield ');';
  }
  return callback ? sendStream(reply, script(callOf(callback)), SCRIPT_TYPE) : sendStream(reply, json);
}
