// Lists, adds, changes and deletes users, and decides who may manage whom.

import {
  type Actor,
  hasRole,
  includesRole,
  type Role,
  requireRole,
  requireUser,
  type User,
} from '../../model/access.js';
import { conflict, forbidden, invalid, notFound, required } from '../../model/errors.js';
import { checkIri } from '../../model/rdf/uri.js';
import { checkProperties, type Properties } from '../../model/rdf/values.js';
import type { Connection } from '../../store/db/connection.js';
import { ACCOUNTS_LOCK } from '../../store/db/locks.js';
import {
  type Account,
  activeRoots,
  deleteAccount,
  deleteCredentials,
  findAccount,
  insertAccount,
  listAccounts,
  updateAccount,
} from '../../store/records/accounts.js';
import type { Database } from '../database.js';
import { recordUser } from './administration.js';
import { isRightPassword } from './attempts.js';
import { institutionFor } from './institutions.js';
import { hashPassword } from './secrets.js';

const MAX_EMAIL_LENGTH = 254;

export interface UserView {
  name: string;
  uuid: string;
  email: string | null;
  role: Role;
  institution: string;
  disabled: boolean;
  hasPassword: boolean;
}

export function userView({ name, uuid, email, role, institutionCode, disabled, passwordHash }: Account): UserView {
  return { name, uuid, email, role, institution: institutionCode, disabled, hasPassword: passwordHash !== null };
}

/** Nobody manages a user who outranks them. */
function manages(user: User, account: Account): boolean {
  return hasRole(user, 'administrator', account.institution) && includesRole(user.role, account.role);
}

/** The account must be the actor's own, or one that the actor manages. */
export async function accountFor(connection: Connection, actor: Actor, name: string): Promise<Account> {
  const user = requireUser(actor);
  const account = await findAccount(connection, name);
  if (account && (account.id === user.id || manages(user, account))) return account;
  throw user.role === 'root' ? notFound(`There is no user "${name}"`) : forbidden(`You do not manage a user "${name}"`);
}

export async function getUser(database: Database, actor: Actor, name: string): Promise<UserView> {
  return userView(await accountFor(database.reader, actor, name));
}

/** A user with what describes them in RDF. */
export interface Person extends UserView {
  id: number;
  uri: string;
  properties: Properties;
}

function personOf(account: Account): Person {
  return { ...userView(account), id: account.id, uri: account.uri, properties: account.properties };
}

async function listedAccounts(database: Database, actor: Actor): Promise<Account[]> {
  const user = requireUser(actor);
  const accounts = await listAccounts(database.reader);
  return accounts.filter((account) => account.id === user.id || hasRole(user, 'administrator', account.institution));
}

export async function listUsers(database: Database, actor: Actor): Promise<UserView[]> {
  return (await listedAccounts(database, actor)).map(userView);
}

export async function listPeople(database: Database, actor: Actor): Promise<Person[]> {
  return (await listedAccounts(database, actor)).map(personOf);
}

export async function ownProperties(database: Database, { name }: User): Promise<Properties> {
  return (await findAccount(database.reader, name))?.properties ?? {};
}

/** The names of the users with these uuids or URIs. Names are no secret, since the stamps of resources show them. */
export async function userNamesOf(database: Database, ids: string[]): Promise<Map<string, string>> {
  const accounts = await listAccounts(database.reader);
  return new Map(
    accounts.flatMap(({ uuid, uri, name }) =>
      [uuid, uri].filter((id) => ids.includes(id)).map((id): [string, string] => [id, name]),
    ),
  );
}

/** An e-mail address is no name here, since whether it has an account is a secret. */
export async function isUserName(database: Database, name: string): Promise<boolean> {
  return !name.includes('@') && (await findAccount(database.reader, name)) !== undefined;
}

export async function firstRootName(database: Database): Promise<string> {
  return required((await activeRoots(database.reader))[0], 'root user').name;
}

function checkGrant(user: User, role: Role): void {
  if (!includesRole(user.role, role)) throw forbidden(`You cannot grant the role ${role}, which is above your own`);
}

async function freeEmail(tx: Connection, email: string | null, owner?: number): Promise<string | null> {
  if (email === null) return null;
  if (email.length > MAX_EMAIL_LENGTH || !/^[^\s@]+@[^\s@]+$/.test(email))
    throw invalid(`email: "${email}" is not an e-mail address`);
  const other = await findAccount(tx, email);
  if (other && other.id !== owner) throw conflict(`The address ${email} belongs to another user`);
  return email.toLowerCase();
}

export interface NewUser {
  name: string;
  role: Role;
  email?: string;
  password?: string;
  institution?: string;
  uri?: string;
  properties?: Properties;
}

export async function addUser(
  database: Database,
  actor: Actor,
  { name, role, email, password, institution, uri, properties = {} }: NewUser,
): Promise<UserView> {
  const { id } = await institutionFor(database.reader, requireUser(actor), institution);
  const user = requireRole(actor, 'administrator', id, 'add a user');
  checkGrant(user, role);
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._-]{0,63}$/u.test(name)) {
    throw invalid(
      `name: "${name}" must be 1 to 64 letters, digits, dots, hyphens or underscores, starting with a letter or digit`,
    );
  }
  const passwordHash = password === undefined ? null : await hashPassword(password);
  return database.write(async (tx) => {
    if (await findAccount(tx, name)) throw conflict(`The user "${name}" exists already`);
    await insertAccount(tx, {
      name,
      role,
      email: await freeEmail(tx, email ?? null),
      institution: id,
      passwordHash,
      uri: uri && checkIri(uri, 'uri'),
      properties: checkProperties(properties),
    });
    const added = required(await findAccount(tx, name), 'new user');
    await recordUser(tx, user.name, { after: added });
    return userView(added);
  });
}

interface UserChanges {
  role?: Role;
  email?: string | null;
  disabled?: boolean;
  properties?: Properties;
  password?: string;
  /** Needed to replace one's own password. */
  currentPassword?: string;
  /** The network address that the request comes from, for the limit on wrong passwords. */
  address?: string;
}

async function newPasswordHash(
  database: Database,
  user: User,
  name: string,
  { password, currentPassword, address = '' }: UserChanges,
): Promise<string | undefined> {
  if (password === undefined) return undefined;
  const { id, passwordHash } = await accountFor(database.reader, user, name);
  if (id === user.id && passwordHash !== null) {
    const isRight =
      currentPassword !== undefined &&
      (await isRightPassword(database, { name: user.name, password: currentPassword, address }, passwordHash));
    if (!isRight) throw forbidden('currentPassword: it is missing or wrong');
  }
  return hashPassword(password);
}

async function checkRootRemains(tx: Connection, name: string): Promise<void> {
  if ((await activeRoots(tx)).length === 0) throw conflict(`"${name}" is the last root user, and must remain one`);
}

export async function updateUser(
  database: Database,
  actor: Actor,
  name: string,
  changes: UserChanges,
): Promise<UserView> {
  const user = requireUser(actor);
  const passwordHash = await newPasswordHash(database, user, name, changes);
  return database.write(async (tx) => {
    await tx.dialect.lock(tx.db, ACCOUNTS_LOCK);
    const account = await accountFor(tx, user, name);
    const { role = account.role, disabled = account.disabled, email = account.email } = changes;
    if (role !== account.role || disabled !== account.disabled) {
      checkGrant(requireRole(user, 'administrator', account.institution, 'change a role or disable a user'), role);
    }
    // The answer tells whether the address has an account, and anyone with a token of the provider is a guest.
    if (email !== null && email.toLowerCase() !== account.email)
      requireRole(user, 'user', account.institution, 'set an e-mail address');
    const updated = {
      ...account,
      role,
      disabled,
      email: await freeEmail(tx, email, account.id),
      properties: checkProperties(changes.properties ?? account.properties),
      passwordHash: passwordHash ?? account.passwordHash,
    };
    await updateAccount(tx, updated);
    await recordUser(tx, user.name, { before: account, after: updated });
    await checkRootRemains(tx, name);
    if (passwordHash)
      for (const kind of ['session', 'setup'] as const) await deleteCredentials(tx, { account: account.id, kind });
    return userView(updated);
  });
}

/** Their keys go too. History and comments keep the name. */
export function deleteUser(database: Database, actor: Actor, name: string): Promise<void> {
  return database.write(async (tx) => {
    await tx.dialect.lock(tx.db, ACCOUNTS_LOCK);
    const account = await accountFor(tx, actor, name);
    const user = requireRole(actor, 'administrator', account.institution, 'delete a user');
    await deleteAccount(tx, account.id);
    await recordUser(tx, user.name, { before: account });
    await checkRootRemains(tx, name);
  });
}
