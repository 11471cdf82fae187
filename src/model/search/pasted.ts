// Reads a text that may be a pasted URI, or the end of one.

import { unique } from '../iterables.js';
import { hasScheme } from '../rdf/uri.js';

export interface Pasted {
  /** The URIs that the text may stand for as a whole. */
  uris: string[];
  /** The last segments of the URIs that may end in the text. */
  segments: string[];
  /** A text of letters alone is more likely a word than the end of a URI. */
  isWord: boolean;
  fits(uri: string): boolean;
}

function withoutClosing(uri: string): string {
  return uri.replace(/[/#]+$/, '');
}

/** The address of one of our pages names the concept in a parameter. */
function urisIn(text: string): string[] {
  if (!hasScheme(text)) return [];
  const named = URL.canParse(text) ? new URL(text).searchParams.get('uri') : null;
  const uris = named === null ? [text] : [text, named];
  // Browsers show an address with https, and servers add or drop a last slash.
  return uris
    .flatMap((uri) => [
      uri,
      uri.startsWith('https:') ? uri.replace('https:', 'http:') : uri.replace(/^http:/, 'https:'),
    ])
    .flatMap((uri) => [uri, uri.endsWith('/') ? uri.slice(0, -1) : `${uri}/`]);
}

/** Undefined for a text with spaces. */
export function pastedIn(typed: string): Pasted | undefined {
  const text = typed.trim().replace(/^<(.*)>$/, '$1');
  if (/\s/.test(text) || withoutClosing(text) === '') return undefined;
  const uris = unique(urisIn(text));
  const escaped = encodeURIComponent(text.toWellFormed());
  const fullyEscaped = escaped.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  const ends = unique([text, escaped, fullyEscaped].map(withoutClosing));
  return {
    uris,
    segments: unique(ends.map((end) => end.split(/[/#:]/).at(-1) ?? end)),
    isWord: /^\p{L}+$/u.test(text),
    fits: (uri) => uris.includes(uri) || ends.some((end) => withoutClosing(uri).endsWith(end)),
  };
}
