// Keeps search profiles, which are saved filters that belong to an institution.

import { randomUUID } from 'node:crypto';
import { type Actor, requireRole, requireUser } from '../model/access.js';
import { conflict, invalid } from '../model/errors.js';
import { checkIri, hasScheme } from '../model/rdf/uri.js';
import * as stored from '../store/records/search-profiles.js';
import { institutionFor } from './access/institutions.js';
import type { Database } from './database.js';

const MAX_NAME_LENGTH = 200;

export type Profile = stored.Profile;

/** Anyone who knows a profile's uuid or URI may use it. */
export async function lookUpProfile({ reader }: Database, name: string): Promise<Profile | undefined> {
  return (await stored.findProfiles(reader, hasScheme(name) ? { uri: name } : { uuid: name.toLowerCase() }))[0];
}

/** Root sees all profiles, and other users those of their institution. */
export function listProfiles({ reader }: Database, actor: Actor): Promise<Profile[]> {
  const { role, institution } = requireUser(actor);
  return stored.findProfiles(reader, role === 'root' || institution === null ? {} : { institution });
}

function checkName(name: string): string {
  if (name.trim() === '' || name.length > MAX_NAME_LENGTH)
    throw invalid(`name: a search profile has a name of 1 to ${MAX_NAME_LENGTH} characters`);
  return name;
}

export function addProfile(
  database: Database,
  actor: Actor,
  wanted: { uri?: string; institution?: string; name: string; query: string },
): Promise<Profile> {
  return database.write(async (tx) => {
    const { id: institution } = await institutionFor(tx, requireUser(actor), wanted.institution);
    const user = requireRole(actor, 'administrator', institution, 'add a search profile');
    const uuid = randomUUID();
    const uri = checkIri(wanted.uri ?? `urn:uuid:${uuid}`, 'uri');
    if ((await stored.findProfiles(tx, { uri })).length > 0) throw conflict(`${uri} exists already`);
    const profile = { uuid, uri, institution, name: checkName(wanted.name), creator: user.name, query: wanted.query };
    await stored.saveProfile(tx, profile);
    return profile;
  });
}

export function updateProfile(database: Database, actor: Actor, profile: Profile): Promise<void> {
  requireRole(actor, 'administrator', profile.institution, 'change a search profile');
  checkName(profile.name);
  return database.write((tx) => stored.saveProfile(tx, profile));
}

export function deleteProfile(database: Database, actor: Actor, { uuid, institution }: Profile): Promise<void> {
  requireRole(actor, 'administrator', institution, 'delete a search profile');
  return database.write((tx) => stored.deleteProfile(tx, uuid));
}
