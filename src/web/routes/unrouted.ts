// Answers addresses that no route has, which may be the IRIs of resources under the base URL.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { sendStream } from '../../apis/shared/streams.js';
import type { Database } from '../../core/database.js';
import { type Addressed, documentRdf, type HashDocument, lookUpAddress } from '../../core/linked-data/addresses.js';
import { notFound, TermariumError } from '../../model/errors.js';
import { FRAGMENT_PARAMETER } from '../common/page.js';
import { withQuery } from '../common/urls.js';
import { prepareRdf, wantedFormat } from './rdf.js';
import { sendFailure, sendPage, siteOf } from './send-page.js';
import { identifyVisitor } from './session.js';

export function orAbsent(error: unknown): undefined {
  if (error instanceof TermariumError && error.code === 'not-found') return undefined;
  throw error;
}

const HANDED_ON_FRAGMENT = new RegExp(`[?&]${FRAGMENT_PARAMETER}=`);

async function addressedBy(database: Database, request: FastifyRequest): Promise<Addressed | undefined> {
  const { actor, url } = request;
  const { baseUrl } = siteOf(request);
  const asItIs = await lookUpAddress(database, actor, baseUrl, url);
  if (asItIs || !HANDED_ON_FRAGMENT.test(url)) return asItIs;
  return lookUpAddress(database, actor, baseUrl, url.replace(HANDED_ON_FRAGMENT, '#'));
}

function sendDocument(database: Database, reply: FastifyReply, document: HashDocument): FastifyReply {
  const format = wantedFormat(reply.request);
  if (!format) return sendPage(reply, { title: document.address, content: { view: 'hash-document', ...document } });
  return sendStream(reply, documentRdf(database, reply.request.actor, document, format), prepareRdf(reply, format));
}

/** Leads to what the address names, or gives a browser the page for "not found". False if it has not answered. */
export async function answerUnrouted(
  database: Database,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<boolean> {
  if ((request.method !== 'GET' && request.method !== 'HEAD') || request.url.startsWith('/api/')) return false;
  request.actor = await identifyVisitor(database, request);
  const addressed = await addressedBy(database, request);
  if (!addressed) {
    if (!request.headers.accept?.includes('text/html')) return false;
    sendFailure(database, notFound('No page and no concept has this address'), reply);
  } else if ('document' in addressed) {
    sendDocument(database, reply, addressed.document);
  } else {
    const query = { uri: addressed.uri, format: wantedFormat(request) };
    reply.header('vary', 'accept').redirect(withQuery(`${siteOf(request).baseUrl}/concept`, query), 303);
  }
  return true;
}
