// Chooses a media type by the header `Accept`.

import Negotiator from 'negotiator';

const PARAMETERS_BUT_WEIGHT = /;\s*(?!q=)[\w-]+=("[^"]*"|[^;,]*)/gi;

/** The offers are in our order of preference. A profile or a character set does not make a media type another one. */
export function preferredType(accept: string | undefined, offers: string[]): string | undefined {
  if (!accept || accept === '*/*') return offers[0];
  return new Negotiator({ headers: { accept: accept.replace(PARAMETERS_BUT_WEIGHT, '') } }).mediaType(offers);
}
