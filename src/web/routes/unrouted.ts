// Answers addresses that no route has, which may be the IRIs of resources under the base URL.

import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../core/database.js';
import { readResource } from '../../core/read/resources.js';
import { notFound, TermariumError } from '../../model/errors.js';
import { unique } from '../../model/iterables.js';
import { withQuery } from '../common/urls.js';
import { wantedFormat } from './rdf.js';
import { sendFailure, siteOf } from './send-page.js';
import { identifyVisitor } from './session.js';

export function orAbsent(error: unknown): undefined {
  if (error instanceof TermariumError && error.code === 'not-found') return undefined;
  throw error;
}

/** Clients percent-encode an IRI's letters, and keep its fragment to themselves. */
function spellingsOf(url: string): string[] {
  const letters = url.replace(/(?:%[89a-f][0-9a-f])+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll('%', ''), 'hex').toString(),
  );
  return unique([url, letters]).flatMap((each) => [each, `${each}#`, `${each}/`]);
}

/** Redirects to the resource, or gives a browser the page for "not found". False if it has not answered. */
export async function answerUnrouted(
  database: Database,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<boolean> {
  if ((request.method !== 'GET' && request.method !== 'HEAD') || request.url.startsWith('/api/')) return false;
  request.actor = await identifyVisitor(database, request);
  const { baseUrl } = siteOf(request);
  for (const uri of spellingsOf(baseUrl + request.url)) {
    if (!(await readResource(database, request.actor, { uri }).catch(orAbsent))) continue;
    reply
      .header('vary', 'accept')
      .redirect(withQuery(`${baseUrl}/concept`, { uri, format: wantedFormat(request) }), 303);
    return true;
  }
  if (!request.headers.accept?.includes('text/html')) return false;
  sendFailure(database, notFound('No page and no concept has this address'), reply);
  return true;
}
