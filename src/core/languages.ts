// Keeps the list of languages that editors choose from: those that were registered, and those that labels have.

import tags from 'language-tags';
import { type Actor, hasRole, isInTeam, requireUser } from '../model/access.js';
import { forbidden } from '../model/errors.js';
import { FIRST_INSTITUTION } from '../model/scope.js';
import { canonicalLanguage, MAX_TAG_LENGTH } from '../model/text/language.js';
import { saveLanguage, storedLanguages } from '../store/records/languages.js';
import { findProjects } from '../store/records/projects.js';
import { languagesOf } from '../store/search/term-lookups.js';
import type { Database } from './database.js';
import { readerFor } from './read/reader.js';

export interface Language {
  id: string;
  name: string;
}

/** Why the IANA registry does not allow the tag; empty for a valid one. */
export function tagProblems(tag: string): string[] {
  if (tag.length > MAX_TAG_LENGTH || !/^[a-z\d]+(-[a-z\d]+)*$/i.test(tag))
    return ['It is not made of letters, digits and hyphens.'];
  return tags(tag)
    .errors()
    .map(({ message }) => message);
}

function registeredName(tag: string): string {
  return (
    tags(tag)
      .subtags()
      .flatMap((subtag) => subtag.descriptions())
      .join(', ') || tag
  );
}

export async function listLanguages(database: Database, actor: Actor): Promise<Language[]> {
  const reader = readerFor(database, actor);
  const names = new Map((await storedLanguages(reader)).map(({ tag, name }) => [tag, name]));
  for (const { id } of await findProjects(reader, {})) {
    for (const tag of await languagesOf(reader, id))
      if (tag !== '' && !names.has(tag)) names.set(tag, registeredName(tag));
  }
  return [...names].filter(([, name]) => name !== '').map(([id, name]) => ({ id, name }));
}

/** The list is the whole server's, so the first institution keeps it. An empty name takes the language off it. */
export function nameLanguage(database: Database, actor: Actor, { id, name }: Language): Promise<void> {
  if (!hasRole(requireUser(actor), 'administrator', FIRST_INSTITUTION))
    throw forbidden("To change the server's languages takes root, or an administrator of its first institution");
  return database.write((tx) => saveLanguage(tx, canonicalLanguage(id), name));
}

/** Puts the languages of labels that have just been written on the list, if their author is among those who keep it. */
export async function registerLanguages(database: Database, actor: Actor, used: string[]): Promise<void> {
  if (!isInTeam(actor, FIRST_INSTITUTION)) return;
  await database.write(async (tx) => {
    const listed = new Set((await storedLanguages(tx)).filter(({ name }) => name !== '').map(({ tag }) => tag));
    for (const tag of new Set(used)) if (!listed.has(tag)) await saveLanguage(tx, tag, registeredName(tag));
  });
}
