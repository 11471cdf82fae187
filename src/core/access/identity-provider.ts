// Authenticates the bearer tokens of an OpenID Connect provider.

import { errors, type JWTPayload, jwtVerify } from 'jose';
import { OPERATOR, type Role, type User } from '../../model/access.js';
import { invalid, required, TermariumError } from '../../model/errors.js';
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
import { ProviderKeys, unusableProvider } from './provider-keys.js';
import { isAccessToken, nameIn, roleIn } from './token-claims.js';

export interface OidcOptions {
  /** Exactly as in the tokens' `iss`. */
  issuer: string;
  /** A token's `aud` must hold this. */
  audience: string;
  /** Where a token lists its roles, with dots between the levels. `realm_access.roles` by default, as in Keycloak. */
  roleClaim?: string;
  /** Where a token has the name for a new user, written like `roleClaim`. By default the usual claims are tried. */
  nameClaim?: string;
  /** The code of the institution that these users belong to. By default the first. */
  institution?: string;
}

/** Who the administration history says gave a token's subject its account or its role. */
const AUTHOR = '(identity provider)';
const CLOCK_TOLERANCE_SECONDS = 5;

/** A token's subject gets an account on first use, and takes its role from each token anew. */
export class IdentityProvider {
  private readonly database: Database;
  private readonly options: OidcOptions;
  private readonly keys: ProviderKeys;

  constructor(database: Database, options: OidcOptions) {
    if (!/^https?:\/\//.test(options.issuer) || !URL.canParse(options.issuer))
      throw invalid(`OIDC issuer: "${options.issuer}" is not a URL`);
    if (!options.audience)
      throw invalid('OIDC audience: it is needed with an issuer, or tokens for other services would be taken');
    this.database = database;
    this.options = options;
    this.keys = new ProviderKeys(options.issuer);
  }

  async authenticate(token: string): Promise<User> {
    const payload = await this.verified(token);
    const subject = `${payload.iss} ${payload.sub}`;
    const { roleClaim = 'realm_access.roles', nameClaim } = this.options;
    const role = roleIn(payload, roleClaim);
    const known = await accountBySubject(this.database.reader, subject);
    const account =
      known?.role === role || known?.disabled ? known : await this.enrol(subject, nameIn(payload, nameClaim), role);
    if (account.disabled) throw new TermariumError('unauthenticated', `The user "${account.name}" is disabled`);
    return userOf(account);
  }

  private async verified(token: string): Promise<JWTPayload> {
    const { issuer, audience } = this.options;
    const { payload, protectedHeader } = await jwtVerify(token, (...signed) => this.keys.keyFor(...signed), {
      issuer,
      audience,
      requiredClaims: ['sub', 'exp'],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    }).catch((error: unknown) => {
      if (error instanceof TermariumError) throw error;
      if (!(error instanceof errors.JOSEError)) throw unusableProvider(error);
      throw new TermariumError('unauthenticated', `The token is not valid: ${error.message}`);
    });
    if (!isAccessToken(protectedHeader, payload))
      throw new TermariumError(
        'unauthenticated',
        "The token is not an access token; send the provider's access_token, not an ID or logout token",
      );
    return payload;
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
