// Compresses the answers to reads with gzip, for clients that ask for that.

import { pipeline, Readable } from 'node:stream';
import { constants, createGzip, gzip, gzipSync } from 'node:zlib';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';

/** Less than this fits into one packet anyway. */
const LEAST_LENGTH = 1400;
/** Up to here, handing the work to another thread would take longer than doing it. */
const MOST_LENGTH_AT_ONCE = 32 * 2 ** 10;
/** Higher levels take twice the time for a few per cent. */
const level = 4;

const COMPRESSIBLE =
  /^(text\/|image\/svg|application\/([\w.-]+\+)?(json|xml|x-ndjson|javascript|n-triples|n-quads|trig|trix)(;|$))/;

/**
 * Another site can make a browser ask with its user's credentials. The lengths of compressed answers that repeat that
 * site's guesses would then tell it what else they hold.
 */
function isSteeredByOtherSite({ headers }: FastifyRequest): boolean {
  const site = headers['sec-fetch-site'];
  return (site === 'cross-site' || site === 'same-site') && (headers.cookie ?? headers.authorization) !== undefined;
}

function wantsGzip(request: FastifyRequest): boolean {
  const { headers } = request;
  if (headers['accept-encoding'] === undefined || isSteeredByOtherSite(request)) return false;
  return new Negotiator({ headers }).encoding(['gzip', 'identity']) === 'gzip';
}

function isWorthCompressing(reply: FastifyReply, body: unknown): body is string | Buffer | Readable {
  const isText = typeof body === 'string' || Buffer.isBuffer(body);
  if (isText ? body.length < LEAST_LENGTH : !(body instanceof Readable)) return false;
  if (reply.statusCode === 206 || reply.hasHeader('content-encoding')) return false;
  return COMPRESSIBLE.test(String(reply.getHeader('content-type')));
}

function varyByEncoding(reply: FastifyReply): void {
  const earlier = reply.getHeader('vary');
  if (earlier === undefined) reply.header('vary', 'Accept-Encoding');
  else if (!/accept-encoding/i.test(String(earlier))) reply.header('vary', `${earlier}, Accept-Encoding`);
}

/**
 * Keys and tokens come only in answers to writes, which are left alone. The ETag stays as it is, because clients read
 * the revision from it, and compare it with the ETag that a write gave them.
 */
export function compressAnswers(app: FastifyInstance): void {
  app.addHook('onSend', (request, reply, body, done) => {
    if (request.method !== 'GET' && request.method !== 'HEAD') return done(null, body);
    if (reply.statusCode === 304) varyByEncoding(reply);
    if (!isWorthCompressing(reply, body)) return done(null, body);
    varyByEncoding(reply);
    if (!wantsGzip(request)) return done(null, body);
    reply.header('content-encoding', 'gzip').removeHeader('content-length');
    if (body instanceof Readable) {
      // Each piece leaves as soon as it is made. A failure of either stream ends the other, where Fastify hears of it.
      const compressed = createGzip({ level, flush: constants.Z_SYNC_FLUSH });
      pipeline(body, compressed, () => undefined);
      return done(null, compressed);
    }
    if (body.length <= MOST_LENGTH_AT_ONCE) return done(null, gzipSync(body, { level }));
    return gzip(body, { level }, (error, compressed) => (error ? done(error) : done(null, compressed)));
  });
}
