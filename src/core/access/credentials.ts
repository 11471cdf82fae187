// Signs users in and out, and issues and checks their sessions, API keys and the setup code.

import type { Actor, User } from '../../model/access.js';
import { notFound, TermariumError } from '../../model/errors.js';
import type { Connection } from '../../store/db/connection.js';
import { ACCOUNTS_LOCK } from '../../store/db/locks.js';
import {
  type Account,
  accountByCredential,
  type Credential,
  type CredentialKind,
  deleteCredentials,
  findAccount,
  insertCredential,
  keysOf,
  updateAccount,
} from '../../store/records/accounts.js';
import { type Database, FIRST_USER } from '../database.js';
import { isoTime } from '../read/summaries.js';
import { recordUser } from './administration.js';
import { isRightPassword, type PasswordAttempt } from './attempts.js';
import { hashPassword, hashToken, newToken } from './secrets.js';
import { accountFor, type UserView, userView } from './users.js';

const HOUR_MS = 3_600_000;
const LIFETIMES_MS: Record<CredentialKind, number | null> = {
  key: null,
  session: 14 * 24 * HOUR_MS,
  setup: 24 * HOUR_MS,
};

export interface KeyView {
  id: number;
  name: string;
  createdAt: string;
}

export interface Session {
  token: string;
  expiresAt: string | null;
  user: UserView;
}

async function issue(
  tx: Connection,
  account: Account,
  kind: CredentialKind,
  name = '',
): Promise<Credential & { token: string }> {
  const token = newToken();
  const lifetime = LIFETIMES_MS[kind];
  const expiresAt = lifetime === null ? null : Date.now() + lifetime;
  return {
    ...(await insertCredential(tx, { account: account.id, kind, name, hash: hashToken(token), expiresAt })),
    token,
  };
}

async function startSession(tx: Connection, account: Account): Promise<Session> {
  const { token, expiresAt } = await issue(tx, account, 'session');
  return { token, expiresAt: expiresAt === null ? null : isoTime(expiresAt), user: userView(account) };
}

export function userOf({ id, name, role, institution }: Account): User {
  return { id, name, role, institution };
}

/** Looks in the database every time, so that a revoked key is dead on all servers at once. */
export async function authenticate(database: Database, token: string): Promise<User> {
  const account = await accountByCredential(database.reader, hashToken(token), ['key', 'session']);
  if (!account) throw new TermariumError('unauthenticated', 'The key is unknown, expired or revoked');
  return userOf(account);
}

async function accountByPassword(database: Database, attempt: PasswordAttempt): Promise<Account> {
  const account = await findAccount(database.reader, attempt.name);
  const isRight = await isRightPassword(database, attempt, account && !account.disabled ? account.passwordHash : null);
  if (!account || !isRight) throw new TermariumError('unauthenticated', 'The name or the password is wrong');
  return account;
}

export async function authenticateByPassword(database: Database, attempt: PasswordAttempt): Promise<User> {
  return userOf(await accountByPassword(database, attempt));
}

export async function signIn(database: Database, attempt: PasswordAttempt): Promise<Session> {
  const account = await accountByPassword(database, attempt);
  return database.write((tx) => startSession(tx, account));
}

export async function signOut(database: Database, token: string): Promise<void> {
  await database.write((tx) => deleteCredentials(tx, { kind: 'session', hash: hashToken(token) }));
}

/** A code that sets the first user's password once; undefined when that user can get in already. */
export async function offerSetup(database: Database): Promise<string | undefined> {
  const account = await findAccount(database.reader, FIRST_USER);
  if (!account || account.disabled || account.passwordHash !== null) return undefined;
  const keys = await keysOf(database.reader, account.id);
  if (keys.length > 0) return undefined;
  const { token } = await database.write((tx) => issue(tx, account, 'setup'));
  return token;
}

export async function completeSetup(database: Database, code: string, password: string): Promise<Session> {
  const accountOfCode = async (connection: Connection): Promise<Account> => {
    const account = await accountByCredential(connection, hashToken(code), ['setup']);
    if (!account)
      throw new TermariumError(
        'unauthenticated',
        'The code is unknown, used or expired. "termarium user passwd admin" sets a password too',
      );
    return account;
  };
  // Checked before the slow hash, and again under the lock so that it works only once.
  await accountOfCode(database.reader);
  const passwordHash = await hashPassword(password);
  return database.write(async (tx) => {
    await tx.dialect.lock(tx.db, ACCOUNTS_LOCK);
    const before = await accountOfCode(tx);
    const account = { ...before, passwordHash };
    await updateAccount(tx, account);
    await recordUser(tx, account.name, { before, after: account });
    await deleteCredentials(tx, { account: account.id, kind: 'setup' });
    return startSession(tx, account);
  });
}

function keyView({ id, name, createdAt }: Credential): KeyView {
  return { id, name, createdAt: isoTime(createdAt) };
}

/** The key itself is returned here and nowhere else. */
export function createKey(
  database: Database,
  actor: Actor,
  userName: string,
  name: string,
): Promise<KeyView & { key: string }> {
  return database.write(async (tx) => {
    const account = await accountFor(tx, actor, userName);
    const issued = await issue(tx, account, 'key', name);
    return { ...keyView(issued), key: issued.token };
  });
}

export async function listKeys(database: Database, actor: Actor, userName: string): Promise<KeyView[]> {
  const account = await accountFor(database.reader, actor, userName);
  return (await keysOf(database.reader, account.id)).map(keyView);
}

export function revokeKey(database: Database, actor: Actor, userName: string, id: number): Promise<void> {
  return database.write(async (tx) => {
    const account = await accountFor(tx, actor, userName);
    if ((await deleteCredentials(tx, { kind: 'key', account: account.id, id })) === 0)
      throw notFound(`"${userName}" has no key ${id}`);
  });
}
