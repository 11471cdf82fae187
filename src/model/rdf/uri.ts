// Checks IRIs and takes them apart.

import { invalid } from '../errors.js';

/** In UTF-8 bytes: what fits in a PostgreSQL index entry. */
export const MAX_URI_BYTES = 2000;

/** The most that one UTF-16 code unit takes in UTF-8. */
const MAX_BYTES_PER_UNIT = 3;

const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what an IRI may not hold
const FORBIDDEN = /[\u0000-\u0020<>"{}|^`\\]/g;
/** Imports give labels of this form, and exports name nested nodes with others. */
const BLANK_LABEL = /^_:b[a-z0-9]+$/;

export function isBlank(uri: string): boolean {
  return uri.startsWith('_:');
}

export function hasScheme(uri: string): boolean {
  return SCHEME.test(uri);
}

export function escapeForbidden(uri: string): string {
  return uri.replace(FORBIDDEN, encodeURIComponent);
}

export function fitsIndex(uri: string): boolean {
  return uri.length * MAX_BYTES_PER_UNIT <= MAX_URI_BYTES || new TextEncoder().encode(uri).length <= MAX_URI_BYTES;
}

export function isIri(text: string): boolean {
  return hasScheme(text) && escapeForbidden(text) === text;
}

export function checkIri(uri: string, what: string): string {
  if (!isIri(uri)) {
    throw invalid(`${what}: "${uri}" is not an absolute IRI`);
  }
  if (!fitsIndex(uri)) throw invalid(`${what}: an IRI may be ${MAX_URI_BYTES} bytes at most`);
  return uri;
}

/** Accepts an IRI, or the label that an import gave to a blank node. */
export function checkNode(uri: string, what: string): string {
  return BLANK_LABEL.test(uri) && fitsIndex(uri) ? uri : checkIri(uri, what);
}

export function namespaceOf(uri: string): string {
  return uri.slice(0, Math.max(uri.lastIndexOf('/'), uri.lastIndexOf('#')) + 1);
}

/** The last non-empty segment, as written. */
export function tailOf(uri: string): string {
  let end = uri.length;
  while (end > 0 && '/#'.includes(uri.charAt(end - 1))) end--;
  const trimmed = uri.slice(0, end);
  return trimmed.slice(namespaceOf(trimmed).length || trimmed.lastIndexOf(':') + 1);
}

export function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}

/** What the IRIs start with that are made under a scheme's. */
export function baseUnder(scheme: string): string {
  return /[/#:]$/.test(scheme) ? scheme : `${scheme}${scheme.startsWith('urn:') ? ':' : '/'}`;
}
