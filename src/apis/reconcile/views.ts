// Answers the addresses that a client makes from the manifest's templates for links and previews.
//
// A client should encode the id as a URI component. OpenRefine 3.6 encodes the filled template as a whole instead, so
// `&` and `+` arrive as they are, and the browser keeps `#` and all after it to itself. The id therefore comes last in
// a template and is read to the end of the address, and a script in the page asks again with the part after `#`.

import { hash } from 'node:crypto';
import { unescape as decode } from 'node:querystring';
import escapeHtml from 'escape-html';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalid } from '../../model/errors.js';
import { PLAIN_PAGE_POLICY } from '../shared/answers.js';
import { pageUrlOf } from '../shared/base-url.js';
import { cardOf, type Preview, previewOf } from './preview.js';
import { conceptsAt, type Service, withLanguage } from './service.js';

const SCRIPT = `const { href } = location;
const next = href.includes('#') ? href.replaceAll('#', '%23') : document.body.dataset.next;
if (next) location.replace(next);`;
const POLICY = `${PLAIN_PAGE_POLICY}; script-src 'sha256-${hash('sha256', SCRIPT, 'base64')}'`;

/** One way to read an address. */
interface Reading {
  id: string;
  lang: string | undefined;
}

interface Address {
  /** The id runs to the end of the address, or it is a parameter like any other. */
  readings: [toTheEnd: Reading, asParameter: Reading];
  /** Whether the browser may have kept a part of the id. */
  mayBeCut: boolean;
}

function addressOf({ url }: FastifyRequest): Address {
  const query = url.slice(url.indexOf('?') + 1);
  const [, before, rest] = /^((?:.*?&)??)id=(.*)$/s.exec(query) ?? [];
  if (!rest) throw invalid('id: give the URI of a concept');
  const all = new URLSearchParams(query);
  const toTheEnd = { id: decode(rest), lang: new URLSearchParams(before).get('lang') ?? undefined };
  return {
    readings: [toTheEnd, { id: all.get('id') ?? '', lang: all.get('lang') ?? undefined }],
    // Every URI has a colon, which a client that encodes the id does not leave as it is.
    mayBeCut: rest.includes(':') && !toTheEnd.id.includes('#'),
  };
}

/** The first reading that names a concept of the service, or else the first of all. */
async function lookUp(service: Service, { readings }: Address): Promise<Reading & { concept?: number }> {
  const concepts = await conceptsAt(
    service,
    readings.map(({ id }) => id),
  );
  const reading = readings.find(({ id }) => concepts.has(id)) ?? readings[0];
  return { ...reading, concept: concepts.get(reading.id) };
}

function absent(id: string): Preview {
  return { name: 'Not found', html: cardOf('Not found', [`There is no concept ${escapeHtml(id)}`]) };
}

/** The page goes on to `next`, unless it first has to ask again with the whole id. */
function sendPage(reply: FastifyReply, { name, html }: Preview, next = ''): FastifyReply {
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><title>${escapeHtml(name)}</title>
<body style="margin:0" data-next="${escapeHtml(next)}"><script>${SCRIPT}</script>${html}</body></html>`;
  return reply.type('text/html; charset=utf-8').header('content-security-policy', POLICY).send(page);
}

/** Sends the preview, or with `leadsOn` takes the reader to the concept's own page. */
export async function sendView(
  service: Service,
  reply: FastifyReply,
  { leadsOn }: { leadsOn: boolean },
): Promise<FastifyReply> {
  const address = addressOf(reply.request);
  const { id, lang, concept } = await lookUp(service, address);
  const pageUrl = pageUrlOf(reply.request, id);
  if (leadsOn && !address.mayBeCut) return reply.redirect(pageUrl, 303);
  const next = leadsOn ? pageUrl : undefined;
  if (concept === undefined) return sendPage(reply.code(404), absent(id), next);
  return sendPage(reply, await previewOf(withLanguage(service, lang), concept, pageUrl), next);
}
