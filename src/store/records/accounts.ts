// Reads and writes accounts and their credentials: API keys, sessions and setup links.

import { randomUUID } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Role } from '../../model/access.js';
import type { Properties } from '../../model/rdf/values.js';
import type { Condition, Connection } from '../db/connection.js';
import { ALWAYS, among, rowsOf } from '../db/sql.js';
import type { Tables } from '../db/tables.js';

export interface Account {
  id: number;
  uuid: string;
  name: string;
  email: string | null;
  role: Role;
  institution: number;
  institutionCode: string;
  passwordHash: string | null;
  disabled: boolean;
  createdAt: number;
  uri: string;
  /** Who it is at the OpenID Connect provider, if it came from there. */
  subject: string | null;
  /** Further statements about the person. */
  properties: Properties;
}

export type CredentialKind = Tables['credential']['kind'];

export interface Credential {
  id: number;
  name: string;
  createdAt: number;
  expiresAt: number | null;
}

async function select(connection: Connection, condition: Condition): Promise<Account[]> {
  const rows = await rowsOf(
    connection,
    sql<Selectable<Tables['account']> & { code: string }>`
    select a.*, i.code from account a cross join institution i where i.id = a.institution and ${condition} order by a.id`,
  );
  return rows.map(({ code, password_hash, created_at, disabled, ...row }) => ({
    ...row,
    institutionCode: code,
    passwordHash: password_hash,
    createdAt: created_at,
    disabled: disabled === 1,
    properties: JSON.parse(row.properties),
  }));
}

export function listAccounts(connection: Connection): Promise<Account[]> {
  return select(connection, ALWAYS);
}

/** Names cannot hold an `@`, so a name and an e-mail address are never confused. */
export async function findAccount(connection: Connection, nameOrEmail: string): Promise<Account | undefined> {
  const condition = nameOrEmail.includes('@')
    ? sql<boolean>`a.email = ${nameOrEmail.toLowerCase()}`
    : sql<boolean>`a.name = ${nameOrEmail}`;
  const [account] = await select(connection, condition);
  return account;
}

export function accountsNamed(connection: Connection, names: string[]): Promise<Account[]> {
  return select(connection, among(connection, 'a.name', names));
}

export async function accountBySubject(connection: Connection, subject: string): Promise<Account | undefined> {
  return (await select(connection, sql<boolean>`a.subject = ${subject}`))[0];
}

export function activeRoots(connection: Connection): Promise<Account[]> {
  return select(connection, sql<boolean>`a.role = 'root' and a.disabled = 0`);
}

export async function accountByCredential(
  connection: Connection,
  hash: string,
  kinds: CredentialKind[],
): Promise<Account | undefined> {
  const [account] = await select(
    connection,
    sql<boolean>`a.disabled = 0 and a.id = (
    select account from credential where hash = ${hash} and kind in (${sql.join(kinds)}) and (expires_at is null or expires_at > ${Date.now()}))`,
  );
  return account;
}

export async function insertAccount(
  { db }: Connection,
  account: Pick<Account, 'name' | 'email' | 'role' | 'institution' | 'passwordHash'> &
    Partial<Pick<Account, 'uri' | 'subject' | 'properties'>>,
): Promise<void> {
  const uuid = randomUUID();
  const { passwordHash, uri = `urn:uuid:${uuid}`, subject = null, properties = {}, ...columns } = account;
  await db
    .insertInto('account')
    .values({
      ...columns,
      uuid,
      uri,
      subject,
      properties: JSON.stringify(properties),
      password_hash: passwordHash,
      disabled: 0,
      created_at: Date.now(),
    })
    .execute();
}

export async function updateAccount(
  { db }: Connection,
  { id, email, role, passwordHash, disabled, properties }: Account,
): Promise<void> {
  await db
    .updateTable('account')
    .set({
      email,
      role,
      password_hash: passwordHash,
      disabled: Number(disabled),
      properties: JSON.stringify(properties),
    })
    .where('id', '=', id)
    .execute();
}

export async function deleteAccount({ db }: Connection, id: number): Promise<void> {
  await db.deleteFrom('account').where('id', '=', id).execute();
}

/** Also removes the account's expired credentials. */
export async function insertCredential(
  { db }: Connection,
  credential: { account: number; kind: CredentialKind; name: string; hash: string; expiresAt: number | null },
): Promise<Credential> {
  const { expiresAt, ...columns } = credential;
  const createdAt = Date.now();
  await db
    .deleteFrom('credential')
    .where('account', '=', credential.account)
    .where('expires_at', '<', createdAt)
    .execute();
  const { id } = await db
    .insertInto('credential')
    .values({ ...columns, created_at: createdAt, expires_at: expiresAt })
    .returning('id')
    .executeTakeFirstOrThrow();
  return { id, name: credential.name, createdAt, expiresAt };
}

export function keysOf({ db }: Connection, account: number): Promise<Credential[]> {
  return db
    .selectFrom('credential')
    .select(['id', 'name', 'created_at as createdAt', 'expires_at as expiresAt'])
    .where('account', '=', account)
    .where('kind', '=', 'key')
    .orderBy('id')
    .execute();
}

/** Returns how many there were. */
export async function deleteCredentials(
  { db }: Connection,
  filter: { kind: CredentialKind } & ({ account: number; id?: number } | { hash: string }),
): Promise<number> {
  const result = await db
    .deleteFrom('credential')
    .where((where) => where.and(filter))
    .executeTakeFirstOrThrow();
  return Number(result.numDeletedRows);
}
