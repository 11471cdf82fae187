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

const TIMEOUT_MS = 5000;
const discovery = z.object({ issuer: z.string(), jwks_uri: z.url() });

function unreachable(cause: unknown): TermariumError {
  return new TermariumError('unavailable', `The identity provider cannot be used: ${messageOf(cause)}`);
}

/** The highest of our roles that the token names. A claim's own name may hold dots. */
function roleIn(payload: JWTPayload, path: string): Role {
  const claim =
    payload[path] ??
    path
      .split('.')
      .reduce<unknown>((value, key) => (value instanceof Object ? Reflect.get(value, key) : undefined), payload);
  const names = typeof claim === 'string' ? claim.split(' ') : Array.isArray(claim) ? claim : [];
  return ROLES.findLast((role) => names.includes(role)) ?? 'guest';
}

function nameIn({ preferred_username, client_id, azp, sub }: JWTPayload): string {
  const given = [preferred_username, client_id, azp, sub].find((name) => typeof name === 'string') ?? '';
  return (
    String(given)
      .replace(/[^\p{L}\p{M}\p{N}._-]+/gu, '-')
      .replace(/^[^\p{L}\p{N}]+/u, '')
      .slice(0, 56) || 'user'
  );
}

/** Takes bearer JWTs of one OpenID Connect provider. Their holders get an account on first use, and their role from each token. */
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
    const [subject, role] = [
      `${payload.iss} ${payload.sub}`,
      roleIn(payload, this.options.roleClaim ?? 'realm_access.roles'),
    ];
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
      return (await jwtVerify(token, key, { issuer, audience, requiredClaims: ['sub', 'exp'], clockTolerance: 5 }))
        .payload;
    } catch (error) {
      const isOfToken =
        error instanceof errors.JOSEError &&
        !['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID'].includes(error.code);
      throw isOfToken
        ? new TermariumError('unauthenticated', `The token is not valid: ${error.message}`)
        : unreachable(error);
    }
  }

  /** A name that a local user has already gets a number, so that nobody takes over another's account. */
  private enrol(subject: string, wish: string, role: Role): Promise<Account> {
    return this.database.write(async (tx) => {
      await tx.dialect.lock(tx.db, ACCOUNTS_LOCK);
      const known = await accountBySubject(tx, subject);
      if (known) await updateAccount(tx, { ...known, role });
      else {
        let name = wish;
        for (let number = 2; await findAccount(tx, name); number++) name = `${wish}-${number}`;
        const { id } = await institutionFor(tx, OPERATOR, this.options.institution);
        await insertAccount(tx, { name, role, subject, email: null, institution: id, passwordHash: null });
      }
      return required(await accountBySubject(tx, subject), 'account');
    });
  }
}
