// Reads a provider's token: whether it is an access token, and the role and the name that it gives its holder.

import type { JWTHeaderParameters, JWTPayload } from 'jose';
import { ROLES, type Role } from '../../model/access.js';

/** This leaves room within the longest user name for a number that makes it unique. */
const MAX_NAME_LENGTH = 56;
/** What Keycloak calls its access tokens in the claim `typ`, and Cognito in `token_use`. */
const ACCESS_TYPES = ['bearer', 'dpop', 'access'];
/** An ID token has these to bind it to a code or an access token. */
const HASH_CLAIMS = ['at_hash', 'c_hash', 's_hash'];
/** These tell of a grant: its scopes, or how the client proved itself to Auth0 or Entra. No ID token has them. */
const GRANT_CLAIMS = ['scope', 'scp', 'gty', 'azpacr', 'appidacr'];
const CLIENT_CLAIMS = ['client_id', 'azp', 'appid', 'cid'];
/** An address comes last, because names are public in the stamps of resources. */
const NAME_CLAIMS = ['preferred_username', 'username', 'upn', 'unique_name', 'nickname', 'name', 'email'];

function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

function clientOf(payload: JWTPayload): string | undefined {
  return CLIENT_CLAIMS.map((name) => payload[name]).find(isText);
}

/**
 * A provider signs ID and logout tokens with the same keys, and may give them the same audience. RFC 9068 and Keycloak
 * state a token's type. Entra and Auth0's default profile do not, so there the claims decide.
 */
export function isAccessToken(header: JWTHeaderParameters, payload: JWTPayload): boolean {
  const hasAny = (names: string[]): boolean => names.some((name) => name in payload);
  if ('events' in payload) return false;
  const mediaType = String(header.typ).toLowerCase();
  if (mediaType.endsWith('+jwt')) return /(^|[/-])at\+jwt$/.test(mediaType);
  const statedType = [payload.typ, payload.token_use].find(isText)?.toLowerCase();
  if (statedType !== undefined && statedType !== 'jwt') return ACCESS_TYPES.includes(statedType);
  if (hasAny(HASH_CLAIMS)) return false;
  if (hasAny(GRANT_CLAIMS)) return true;
  if ('nonce' in payload) return false;
  // An ID token is addressed to the client that asked for it.
  const client = clientOf(payload);
  return client !== undefined && ('client_id' in payload || ![payload.aud].flat().includes(client));
}

/** The path has dots between its levels, but a name at any level may hold dots too, as URLs and client ids do. */
function claimAt(holder: unknown, path: string): unknown {
  if (!(holder instanceof Object)) return undefined;
  for (const [name, value] of Object.entries(holder)) {
    if (name === path) return value;
    const below = path.startsWith(`${name}.`) ? claimAt(value, path.slice(name.length + 1)) : undefined;
    if (below !== undefined) return below;
  }
  return undefined;
}

/** The highest of our roles that the token names, in a list or in a text with spaces between them. */
export function roleIn(payload: JWTPayload, path: string): Role {
  const claim = claimAt(payload, path);
  const names = typeof claim === 'string' ? claim.split(' ') : claim;
  if (!Array.isArray(names)) return 'guest';
  return ROLES.findLast((role) => names.includes(role)) ?? 'guest';
}

/** The client, if it holds the token for itself and not for a person. Entra's subject is then the client's object id. */
function actingClient(payload: JWTPayload): string | undefined {
  const client = clientOf(payload);
  const { sub, oid, gty } = payload;
  return sub === client || sub === oid || sub === `${client}@clients` || gty === 'client-credentials'
    ? client
    : undefined;
}

function asUserName(text: string): string {
  const allowed = text
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N}._-]+/gu, '-')
    .replace(/^[^\p{L}\p{N}]+/u, '');
  return [...allowed].slice(0, MAX_NAME_LENGTH).join('');
}

/** Auth0 puts a person's details into an access token under a URL of the operator's, such as `https://x.example/email`. */
export function nameIn(payload: JWTPayload, path: string | undefined): string {
  const underUrl = (name: string): unknown =>
    Object.entries(payload).find(([claim]) => claim.endsWith(`/${name}`))?.[1];
  const candidates = [
    path === undefined ? undefined : claimAt(payload, path),
    ...NAME_CLAIMS.map((name) => payload[name] ?? underUrl(name)),
    actingClient(payload),
    payload.sub,
  ];
  return candidates.filter(isText).map(asUserName).find(isText) ?? 'user';
}
