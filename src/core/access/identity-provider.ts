// Authenticates the bearer tokens of an OpenID Connect provider.

import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { z } from 'zod';
import { OPERATOR, ROLES, type Role, type User } from '../../model/access.js';
import { invalid, messageOf, required, TermariumError } from '../../model/errors.js';
import { ACCOUNTS_LOCK } from '../../store/db/locks.js';
import {
  type Account,
  accountBySubject,
  findAccount,
  insertAccount,
  updateAccount,
} from '../../store/records/accounts.js';
import type { Database } from '../database.js';
import { recordUser } from './administration.js';
import { userOf } from './credentials.js';
import { institutionFor } from './institutions.js';

export interface OidcOptions {
  /** Exactly as in the tokens' `iss`. */
  issuer: string;
  /** A token's `aud` must hold this. */
  audience: string;
  /** Where a token lists its roles, with dots between the levels. `realm_access.roles` by default, as in Keycloak. */
  roleClaim?: string;
  /** The code of the institution that these users belong to. By default the first. */
  institution?: string;
}

/** Who the administration history says gave a token's subject its account or its role. */
const AUTHOR = '(identity provider)';
const TIMEOUT_MS = 5000;
const CLOCK_TOLERANCE_SECONDS = 5;
/** This leaves room within the longest user name for a number that makes it unique. */
const MAX_NAME_LENGTH = 56;
/** The errors of `jose` that blame the provider, and not the token. */
const PROVIDER_ERRORS = ['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID'];

const discovery = z.object({ issuer: z.string(), jwks_uri: z.url() });

function unreachable(cause: unknown): TermariumError {
  return new TermariumError('unavailable', `The identity provider cannot be used: ${messageOf(cause)}`);
}

/** The path has dots between its levels, but a claim's own name may hold dots too. */
function claimAt(payload: JWTPayload, path: string): unknown {
  const descend = (value: unknown, key: string): unknown =>
    value instanceof Object ? Reflect.get(value, key) : undefined;
  return payload[path] ?? path.split('.').reduce(descend, payload);
}

/** The highest of our roles that the token names, in a list or in a text with spaces between them. */
function roleIn(payload: JWTPayload, path: string): Role {
  const claim = claimAt(payload, path);
  const names = typeof claim === 'string' ? claim.split(' ') : claim;
  if (!Array.isArray(names)) return 'guest';
  return ROLES.findLast((role) => names.includes(role)) ?? 'guest';
}

function nameIn({ preferred_username, client_id, azp, sub }: JWTPayload): string {
  const given = [preferred_username, client_id, azp, sub].find((name) => typeof name === 'string') ?? '';
  return (
    String(given)
      .replace(/[^\p{L}\p{M}\p{N}._-]+/gu, '-')
      .replace(/^[^\p{L}\p{N}]+/u, '')
      .slice(0, MAX_NAME_LENGTH) || 'user'
  );
}

/** A token's subject gets an account on first use, and takes its role from each token anew. */
export class IdentityProvider {
  private readonly database: Database;
  private readonly options: OidcOptions;
  private keys: Promise<JWTVerifyGetKey> | undefined;

  constructor(database: Database, options: OidcOptions) {
    if (!/^https?:\/\//.test(options.issuer) || !URL.canParse(options.issuer))
      throw invalid(`OIDC issuer: "${options.issuer}" is not a URL`);
    if (!options.audience)
      throw invalid('OIDC audience: it is needed with an issuer, or tokens for other services would be taken');
    this.database = database;
    this.options = options;
  }

  async authenticate(token: string): Promise<User> {
    const payload = await this.verified(token);
    const subject = `${payload.iss} ${payload.sub}`;
    const role = roleIn(payload, this.options.roleClaim ?? 'realm_access.roles');
    const known = await accountBySubject(this.database.reader, subject);
    const account = known?.role === role || known?.disabled ? known : await this.enrol(subject, nameIn(payload), role);
    if (account.disabled) throw new TermariumError('unauthenticated', `The user "${account.name}" is disabled`);
    return userOf(account);
  }

  private async discover(): Promise<JWTVerifyGetKey> {
    const { issuer } = this.options;
    const response = await fetch(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (!response.ok) throw new Error(`its configuration answers ${response.status}`);
    const found = discovery.parse(await response.json());
    if (found.issuer !== issuer) throw new Error(`it calls itself ${found.issuer}`);
    return createRemoteJWKSet(new URL(found.jwks_uri), { timeoutDuration: TIMEOUT_MS });
  }

  private async verified(token: string): Promise<JWTPayload> {
    const { issuer, audience } = this.options;
    const key: JWTVerifyGetKey = async (...signed) => {
      this.keys ??= this.discover().catch((error: unknown) => {
        this.keys = undefined;
        throw error;
      });
      return (await this.keys)(...signed);
    };
    try {
      const { payload } = await jwtVerify(token, key, {
        issuer,
        audience,
        requiredClaims: ['sub', 'exp'],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
      });
      return payload;
    } catch (error) {
      const isTokenAtFault = error instanceof errors.JOSEError && !PROVIDER_ERRORS.includes(error.code);
      throw isTokenAtFault
        ? new TermariumError('unauthenticated', `The token is not valid: ${error.message}`)
        : unreachable(error);
    }
  }

  /** A name that a local user has already gets a number, so that nobody takes over another's account. */
  private enrol(subject: string, wantedName: string, role: Role): Promise<Account> {
    return this.database.write(async (tx) => {
      await tx.dialect.lock(tx.db, ACCOUNTS_LOCK);
      const known = await accountBySubject(tx, subject);
      if (known) await updateAccount(tx, { ...known, role });
      else {
        let name = wantedName;
        for (let number = 2; await findAccount(tx, name); number++) name = `${wantedName}-${number}`;
        const { id } = await institutionFor(tx, OPERATOR, this.options.institution);
        await insertAccount(tx, { name, role, subject, email: null, institution: id, passwordHash: null });
      }
      const account = required(await accountBySubject(tx, subject), 'account');
      await recordUser(tx, AUTHOR, { before: known, after: account });
      return account;
    });
  }
}
