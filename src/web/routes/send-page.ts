// Sends a page or a failure, as HTML or as the data alone.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { REVALIDATE } from '../../apis/shared/answers.js';
import { baseUrlOf } from '../../apis/shared/base-url.js';
import { failureOf } from '../../apis/shared/failures.js';
import type { Database } from '../../core/database.js';
import { DATA_HEADER, type PageData, type Site } from '../common/page.js';
import { withQuery } from '../common/urls.js';
import { renderDocument } from '../ui/document.js';
import { ASSETS } from './assets.js';
import { indexingOf } from './indexing.js';
import { choicesIn } from './parameters.js';

export type PageBody = Omit<PageData, 'site'>;

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

export function siteOf(request: FastifyRequest): Site {
  const { actor, url, query } = request;
  const baseUrl = baseUrlOf(request);
  return {
    baseUrl,
    basePath: baseUrl.replace(/^https?:\/\/[^/]*/, ''),
    // Two slashes would start another host's address.
    url: url.replace(/^[/\\]+/, '/'),
    script: ASSETS.script,
    user: actor ? { name: actor.name, role: actor.role } : null,
    ...choicesIn(query),
  };
}

export function sendPage(reply: FastifyReply, body: PageBody): FastifyReply {
  const page: PageData = { site: siteOf(reply.request), ...body };
  reply.headers({
    'content-security-policy': POLICY,
    'referrer-policy': 'same-origin',
    'cache-control': page.site.user ? 'no-store' : REVALIDATE,
    vary: `accept, cookie, ${DATA_HEADER}`,
  });
  if (DATA_HEADER in reply.request.headers) return reply.send(page);
  return reply.type('text/html; charset=utf-8').send(renderDocument(page, ASSETS, indexingOf(page)));
}

const FAILURE_TITLES = new Map([
  [400, 'That address has a mistake'],
  [403, 'You may not do that'],
  [404, 'Nothing is here'],
]);

export function sendFailure(database: Database, error: unknown, reply: FastifyReply): FastifyReply {
  const { status, message } = failureOf(database, error, reply.request, reply);
  const { basePath, url } = siteOf(reply.request);
  if (status === 401) return reply.redirect(withQuery(`${basePath}/sign-in`, { next: url }), 303);
  return sendPage(reply, {
    title: FAILURE_TITLES.get(status) ?? 'Something went wrong',
    content: { view: 'failure', status, message },
  });
}
