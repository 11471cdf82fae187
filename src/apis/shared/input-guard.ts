// Decides how an API takes its bodies, and refuses input that no route can take.

import { isUtf8 } from 'node:buffer';
import { parse as parseForm } from 'node:querystring';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { requireUser } from '../../model/access.js';
import { invalid, TermariumError } from '../../model/errors.js';
import { number } from '../../model/text/plurals.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Whether someone without a key may send a body of any size up to the route's limit. */
    isOpenToAll?: boolean;
  }
}

const MAX_DEPTH = 64;
const MAX_SHOWN_PATH_LENGTH = 80;
/** A schema takes far longer over a value than the parser does, and keeps a message for each that is wrong. */
const MAX_VALUES = 400_000;
const MAX_FORM_FIELDS = 1000;
/** This holds the longest password twice, with every byte escaped. */
const SMALL_BODY_BYTES = 32 * 2 ** 10;

/** The options of a route that signs in, or takes as little from someone without a key. */
export const SMALL_BODY = { bodyLimit: SMALL_BODY_BYTES, config: { isOpenToAll: true } } as const;

/** Walks JSON without making anything for a value that is in order, since a body may have very many. */
class JsonCheck {
  private readonly path: (string | number)[];
  private values = 0;

  constructor(place: string) {
    this.path = [place];
  }

  check(value: unknown): void {
    this.values++;
    if (this.values > MAX_VALUES)
      throw new TermariumError('too-large', `${this.path[0]}: JSON may have ${number(MAX_VALUES)} values at most`);
    if (typeof value === 'string') this.checkString(value);
    else if (typeof value === 'object' && value !== null) this.checkMembers(value);
  }

  /** The databases would store or compare these differently from each other. */
  private checkString(text: string): void {
    if (text.includes('\0') || !text.isWellFormed())
      throw invalid(`${this.path.join('.')}: the text holds a NUL character or half a surrogate pair`);
  }

  private checkMembers(value: object): void {
    if (this.path.length - 1 > MAX_DEPTH)
      throw invalid(
        `${this.path.join('.').slice(0, MAX_SHOWN_PATH_LENGTH)}…: JSON may nest ${MAX_DEPTH} levels at most`,
      );
    for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (typeof key === 'string') this.checkString(key);
      this.path.push(key);
      this.check(member);
      this.path.pop();
    }
  }
}

export function checkText(value: unknown, place: string): void {
  new JsonCheck(place).check(value);
}

export function takeForms(api: FastifyInstance): void {
  api.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    async (_request: FastifyRequest, body: string) => {
      if (body.split('&', MAX_FORM_FIELDS + 1).length > MAX_FORM_FIELDS)
        throw new TermariumError('too-large', `body: a form may have ${number(MAX_FORM_FIELDS)} fields at most`);
      return parseForm(body);
    },
  );
}

/** A route that needs a key would refuse the sender anyway, but only after reading and checking all that was sent. */
function refuseLargeAnonymousBody({ actor, headers, routeOptions, is404 }: FastifyRequest): void {
  if (actor || is404 || routeOptions.config.isOpenToAll) return;
  if (headers['transfer-encoding'] || Number(headers['content-length']) > SMALL_BODY_BYTES) requireUser(actor);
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
  api.addHook('preParsing', (request, _reply, _payload, done) => {
    refuseLargeAnonymousBody(request);
    done();
  });
  api.addHook('preValidation', (request, _reply, done) => {
    // In a URL such characters can only be percent-encoded.
    if (request.url.includes('%00')) throw invalid('The URL holds a NUL character');
    if (request.method === 'POST' || request.method === 'PATCH') request.body ??= {};
    checkText(request.body, 'body');
    done();
  });
}

/** Leaves a body of any media type unread, for the routes to stream. */
export function takeFiles(api: FastifyInstance): void {
  api.removeAllContentTypeParsers();
  api.addContentTypeParser('*', (_request, _payload, done) => done(null));
}
