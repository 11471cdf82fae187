// Decides how an API takes its bodies, and refuses input that no route can take.

import { isUtf8 } from 'node:buffer';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { invalid } from '../../model/errors.js';

const MAX_DEPTH = 64;
const MAX_SHOWN_PATH_LENGTH = 80;

function check(value: unknown, place: string, depth: number): void {
  if (typeof value === 'string') {
    // The databases would store or compare these differently from each other.
    if (value.includes('\0') || !value.isWellFormed())
      throw invalid(`${place}: the text holds a NUL character or half a surrogate pair`);
  } else if (typeof value === 'object' && value !== null) {
    if (depth > MAX_DEPTH)
      throw invalid(`${place.slice(0, MAX_SHOWN_PATH_LENGTH)}…: JSON may nest ${MAX_DEPTH} levels at most`);
    for (const [key, member] of Object.entries(value)) {
      check(key, place, depth);
      check(member, `${place}.${key}`, depth + 1);
    }
  }
}

export function checkText(value: unknown, place: string): void {
  check(value, place, 0);
}

/** Makes these the only media types of bodies, and hands them to the routes as text. */
export function takeText(api: FastifyInstance, mediaTypes: string[]): void {
  api.removeAllContentTypeParsers();
  api.addContentTypeParser(mediaTypes, { parseAs: 'buffer' }, async (_request: FastifyRequest, body: Buffer) => {
    if (!isUtf8(body)) throw invalid('body: it is not UTF-8');
    return body.toString();
  });
}

/** Refuses what no route can take, before any schema has to look at it. */
export function guardInput(api: FastifyInstance): void {
  api.addHook('onRequest', ({ headers }, _reply, done) => {
    // Many clients name a media type on every request, also on one without a body.
    if (!Number(headers['content-length']) && !headers['transfer-encoding']) headers['content-type'] = undefined;
    done();
  });
  api.addHook('preValidation', (request, _reply, done) => {
    // In a URL such characters can only be percent-encoded.
    if (request.url.includes('%00')) throw invalid('The URL holds a NUL character');
    if (request.method === 'POST' || request.method === 'PATCH') request.body ??= {};
    check(request.body, 'body', 0);
    done();
  });
}

/** Leaves a body of any media type unread, for the routes to stream. */
export function takeFiles(api: FastifyInstance): void {
  api.removeAllContentTypeParsers();
  api.addContentTypeParser('*', (_request, _payload, done) => done(null));
}
