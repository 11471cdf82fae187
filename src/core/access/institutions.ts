import { type Actor, requireRole, requireRoot, requireUser, type User } from '../../model/access.js';
import { checkCode, type Institution } from '../../model/catalogue.js';
import { conflict, notFound } from '../../model/errors.js';
import { checkProperties } from '../../model/values.js';
import * as projects from '../../store/projects.js';
import type { Connection } from '../../store/store.js';
import type { Database } from '../database.js';

export type InstitutionView = Omit<Institution, 'id'>;

function institutionView({ id: _id, ...view }: Institution): InstitutionView {
  return view;
}

/** The one with this code; without a code the user's own, or for the operator the first. */
export async function institutionFor(
  connection: Connection,
  user: User,
  code: string | undefined,
): Promise<Institution> {
  const all = await projects.listInstitutions(connection);
  const found = all.find((each) =>
    code === undefined ? each.id === (user.institution ?? each.id) : each.code === code,
  );
  if (!found) throw notFound(`There is no institution "${code}"`);
  return found;
}

export async function listInstitutions(database: Database): Promise<InstitutionView[]> {
  return (await projects.listInstitutions(database.reader)).map(institutionView);
}

export function addInstitution(
  database: Database,
  actor: Actor,
  settings: projects.InstitutionSettings,
): Promise<InstitutionView> {
  const user = requireRoot(actor, 'add an institution');
  const code = checkCode(settings.code, 'code');
  return database.write(async (tx) => {
    if ((await projects.listInstitutions(tx)).some((each) => each.code === code))
      throw conflict(`The institution "${code}" exists already`);
    await projects.insertInstitution(tx, { ...settings, properties: checkProperties(settings.properties) });
    return institutionView(await institutionFor(tx, user, code));
  });
}

export function updateInstitution(
  database: Database,
  actor: Actor,
  code: string,
  changes: Partial<projects.InstitutionSettings>,
): Promise<InstitutionView> {
  const user = requireUser(actor);
  return database.write(async (tx) => {
    const institution = { ...(await institutionFor(tx, user, code)), ...changes };
    requireRole(user, 'administrator', institution.id, 'change an institution');
    checkCode(institution.code, 'code');
    institution.properties = checkProperties(institution.properties);
    await projects.updateInstitution(tx, institution);
    return institutionView(institution);
  });
}
