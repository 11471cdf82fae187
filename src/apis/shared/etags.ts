// Makes ETags, and reads the conditional headers that hold them.

import { hash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';

const DIGEST_LENGTH = 16;

/**
 * An ETag holds the revision and a digest of the answer. `If-Match` compares only the revision, and `If-None-Match`
 * both. So a neighbour's new label invalidates a cached copy, but does not make an edit fail.
 */
export function etagFor(revision: number, body: string): string {
  return `"${revision}-${hash('sha1', body, 'base64url').slice(0, DIGEST_LENGTH)}"`;
}

/** A proxy that compresses an answer makes its tag weak, or adds the coding to it. */
const ADDED_CODING = /[-;](gzip|br|deflate|zstd)(?="?$)/;

/** A digest may itself end like a coding, so a tag counts both with and without that. */
function tagsIn(header: string): string[] {
  const tags = header.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
  return tags.flatMap((tag) => {
    if (!ADDED_CODING.test(tag)) return tag;
    return [tag, tag.replace(ADDED_CODING, '')];
  });
}

/** Whether a list of tags, with or without their quotes, names this one. */
export function matchesTag(header: string, etag: string): boolean {
  return tagsIn(header).some((tag) => tag === '*' || tag === etag || `"${tag}"` === etag);
}

export function isCached({ headers }: FastifyRequest, etag: string): boolean {
  return matchesTag(headers['if-none-match'] ?? '', etag);
}

/** The revisions that `If-Match` accepts; undefined if any will do. A bare revision number works too. */
export function expectedRevisions({ headers }: FastifyRequest): number[] | undefined {
  const header = headers['if-match'];
  if (header === undefined || header.trim() === '*') return undefined;
  return tagsIn(header)
    .flatMap((tag) => /^"?(\d{1,15})(?:-[\w-]*)?"?$/.exec(tag)?.[1] ?? [])
    .map(Number);
}
