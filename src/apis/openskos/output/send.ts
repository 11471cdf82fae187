// Sends an answer or an error in the format that the request asks for.

import escapeHtml from 'escape-html';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../../core/database.js';
import { writeRdf } from '../../../formats/rdf/write.js';
import { VCARD } from '../../../model/openskos.js';
import { CORE_PREFIXES, type Prefixes } from '../../../model/rdf/namespaces.js';
import { PLAIN_PAGE_POLICY, REVALIDATE, sendPlainPage, sendTagged } from '../../shared/answers.js';
import { failureOf } from '../../shared/failures.js';
import { sendStream } from '../../shared/streams.js';
import { baseOf, type Call } from '../call.js';
import { captionsOf } from './captions.js';
import { mediaTypeOf, negotiate } from './formats.js';
import { descriptionsOf, HYDRA, type Node } from './graph.js';
import { htmlOf, htmlPage } from './html.js';
import { jsonLdOf } from './jsonld.js';

/** Answers are written with these prefixes. Clients rely on the keys that follow from them. */
export const ANSWER_PREFIXES: Prefixes = {
  ...CORE_PREFIXES,
  hydra: HYDRA,
  org: 'http://www.w3.org/ns/org#',
  vcard: VCARD,
};

async function piecesOf(call: Call, node: Node): Promise<Iterable<string> | AsyncIterable<string>> {
  const prefixes = { ...call.configuredPrefixes, ...ANSWER_PREFIXES };
  if (call.format === 'jsonld') return jsonLdOf(node, prefixes);
  if (call.format === 'html') return htmlOf(node, prefixes, call.base, call.address, await captionsOf(call, node));
  return writeRdf(descriptionsOf(node), call.format, prefixes);
}

function hasLaterLinks({ properties }: Node): boolean {
  return Object.values(properties).some((values) =>
    values.some((value) => 'later' in value || ('node' in value && hasLaterLinks(value.node))),
  );
}

export async function sendNode(call: Call, reply: FastifyReply, node: Node, revision = 0): Promise<FastifyReply> {
  if (call.format === 'html') reply.header('content-security-policy', PLAIN_PAGE_POLICY);
  const type = `${mediaTypeOf(call.format)}; charset=utf-8`;
  const pieces = await piecesOf(call, node);
  if (hasLaterLinks(node)) return sendStream(reply.header('cache-control', REVALIDATE), pieces, type);
  let text = '';
  for await (const piece of pieces) text += piece;
  return sendTagged(reply, revision, text, type);
}

const CODES_BY_STATUS = new Map([
  [405, 'method-not-allowed'],
  [406, 'not-acceptable'],
  [415, 'unsupported-media-type'],
]);

function wantsHtml(request: FastifyRequest): boolean {
  try {
    return negotiate(request) === 'html';
  } catch {
    return false;
  }
}

export function sendError(database: Database, error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, message, details } = failureOf(database, error, request, reply);
  if (wantsHtml(request)) {
    sendPlainPage(reply, htmlPage(baseOf(request), `Error ${status}`, `<p>${escapeHtml(message)}</p>`));
    return;
  }
  const finerCode = code === 'invalid' ? CODES_BY_STATUS.get(status) : undefined;
  reply.send({ ...details, status, code: finerCode ?? code, description: message });
}
