// Builds absolute links to this server.

import type { FastifyRequest } from 'fastify';

declare module 'fastify' {
  interface FastifyInstance {
    /** The configured public address, without a closing slash. */
    baseUrl: string | undefined;
  }
}

/** What every absolute link starts with: the configured address, else the one that the request came to. */
export function baseUrlOf(request: FastifyRequest): string {
  if (request.server.baseUrl !== undefined) return request.server.baseUrl;
  // The Host header is the client's text, and ends up in IRIs and headers.
  const host = /^[\w.:[\]-]+$/.test(request.host) ? request.host : 'localhost';
  return `${request.protocol === 'https' ? 'https' : 'http'}://${host}`;
}

/** The page of a concept, collection or scheme. */
export function pageUrlOf(request: FastifyRequest, uri: string): string {
  return `${baseUrlOf(request)}/concept?uri=${encodeURIComponent(uri)}`;
}
