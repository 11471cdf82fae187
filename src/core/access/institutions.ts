// Lists, adds, changes and deletes institutions, which own projects and users.

import { type Actor, requireRole, requireRoot, requireUser, type User } from '../../model/access.js';
import { conflict, notFound } from '../../model/errors.js';
import type { InstitutionOrigin } from '../../model/import/hints.js';
import { checkCode, type Institution } from '../../model/project.js';
import { checkIri } from '../../model/rdf/uri.js';
import { checkProperties } from '../../model/rdf/values.js';
import { FIRST_INSTITUTION } from '../../model/scope.js';
import type { Connection } from '../../store/db/connection.js';
import { DATABASE_LOCK } from '../../store/db/locks.js';
import { unrestricted } from '../../store/db/reader.js';
import { listAccounts } from '../../store/records/accounts.js';
import * as stored from '../../store/records/institutions.js';
import { findProjects } from '../../store/records/projects.js';
import type { Database } from '../database.js';
import { recordInstitution } from './administration.js';

export type InstitutionView = Omit<Institution, 'id'>;

function institutionView({ id: _id, ...view }: Institution): InstitutionView {
  return view;
}

/** The institution with this code. Without a code it is the user's own, or for the operator the first. */
export async function institutionFor(
  connection: Connection,
  user: User,
  code: string | undefined,
): Promise<Institution> {
  const all = await stored.listInstitutions(connection);
  const found = all.find((each) =>
    code === undefined ? each.id === (user.institution ?? each.id) : each.code === code,
  );
  if (!found) throw notFound(`There is no institution "${code}"`);
  return found;
}

export async function listInstitutions(database: Database): Promise<InstitutionView[]> {
  return (await stored.listInstitutions(database.reader)).map(institutionView);
}

/** Checks that no other has the uuid or the URI that a new institution or project asks for. */
export function freeIdentity({ uuid, uri }: stored.Identity, others: stored.Identity[]): stored.Identity {
  if (uri !== undefined && others.some((other) => other.uri === uri)) throw conflict(`${uri} exists already`);
  if (uuid !== undefined && others.some((other) => other.uuid === uuid)) throw conflict(`The uuid ${uuid} is taken`);
  return { uuid, uri: uri === undefined ? undefined : checkIri(uri, 'uri') };
}

export async function createInstitution(tx: Connection, actor: Actor, wanted: InstitutionOrigin): Promise<Institution> {
  const user = requireRoot(actor, 'add an institution');
  const code = checkCode(wanted.code, 'code');
  await tx.dialect.lock(tx.db, DATABASE_LOCK);
  const others = await stored.listInstitutions(tx);
  if (others.some((each) => each.code === code)) throw conflict(`The institution "${code}" exists already`);
  await stored.insertInstitution(tx, {
    ...freeIdentity(wanted, others),
    code,
    name: wanted.name ?? code,
    statusWorkflow: wanted.statusWorkflow ?? false,
    properties: checkProperties(wanted.properties ?? {}),
  });
  const added = await institutionFor(tx, user, code);
  await recordInstitution(tx, user.name, { after: added });
  return added;
}

export async function addInstitution(
  database: Database,
  actor: Actor,
  wanted: InstitutionOrigin,
): Promise<InstitutionView> {
  requireRoot(actor, 'add an institution');
  return institutionView(await database.write((tx) => createInstitution(tx, actor, wanted)));
}

export function updateInstitution(
  database: Database,
  actor: Actor,
  code: string,
  changes: Partial<stored.InstitutionSettings>,
): Promise<InstitutionView> {
  const user = requireUser(actor);
  return database.write(async (tx) => {
    await tx.dialect.lock(tx.db, DATABASE_LOCK);
    const before = await institutionFor(tx, user, code);
    const institution = { ...before, ...changes };
    requireRole(user, 'administrator', institution.id, 'change an institution');
    checkCode(institution.code, 'code');
    institution.properties = checkProperties(institution.properties);
    await stored.updateInstitution(tx, institution);
    await recordInstitution(tx, user.name, { before, after: institution });
    return institutionView(institution);
  });
}

/** Unlike `listInstitutions`, this gives their ids, which projects and users refer to. */
export function allInstitutions(database: Database): Promise<Institution[]> {
  return stored.listInstitutions(database.reader);
}

export function deleteInstitution(database: Database, actor: Actor, code: string): Promise<void> {
  const user = requireRoot(actor, 'delete an institution');
  return database.write(async (tx) => {
    await tx.dialect.lock(tx.db, DATABASE_LOCK);
    const before = await institutionFor(tx, user, code);
    const { id } = before;
    const members = [...(await findProjects(unrestricted(tx), {})), ...(await listAccounts(tx))];
    if (members.some(({ institution }) => institution === id)) throw conflict(`"${code}" still has projects or users`);
    if (id === FIRST_INSTITUTION) throw conflict(`"${code}" is the first institution, which the command line works in`);
    await stored.deleteInstitution(tx, id);
    await recordInstitution(tx, user.name, { before });
  });
}
