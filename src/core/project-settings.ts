// Changes a project's settings, records that in its history, and undoes it.

import type { Actor } from '../model/access.js';
import type { Transition } from '../model/editing/change.js';
import { conflict } from '../model/errors.js';
import type { Project } from '../model/project.js';
import { type AllSettings, DEFAULT_ICD_SETTINGS, icdSettingsOf, SETTING_NAMES } from '../model/project-settings.js';
import type { Connection } from '../store/db/connection.js';
import { readSetting, writeSetting } from '../store/db/settings.js';
import { type Change, recordChange } from '../store/records/history.js';
import { updateProject } from '../store/records/projects.js';
import { rebuildLabelKeys } from '../store/search/term-index.js';
import { changedSettings } from './changed-settings.js';
import type { Database } from './database.js';
import { type LockedProject, openProject } from './write/project-lock.js';
import { clippedSummary } from './write/summary.js';

/** The list can be long, so it is kept apart from the project, which every request reads. */
export async function releasedIn({ reader }: Pick<Database, 'reader'>, { uuid }: Project): Promise<string[]> {
  return JSON.parse((await readSetting(reader, `released ${uuid}`)) ?? '[]');
}

async function allSettingsOf(tx: Connection, project: Project): Promise<AllSettings> {
  const { code, title, description, defaultLanguage, properties, prefixes } = project;
  return {
    code,
    title,
    description,
    defaultLanguage,
    private: project.private,
    properties,
    prefixes,
    icd: 'icd' in project.annex,
    ...icdSettingsOf(project),
    released: await releasedIn({ reader: tx }, project),
  };
}

/** A project stays in use for ICD as long as it has ICD settings of its own. */
function withChanges(settings: AllSettings, changes: Partial<AllSettings>): AllSettings {
  const next = { ...settings, ...changes };
  const { iriPrefix, typeRoots, topClasses } = next;
  const hasOwn = changedSettings(DEFAULT_ICD_SETTINGS, { iriPrefix, typeRoots, topClasses }) !== undefined;
  return { ...next, icd: next.icd || hasOwn };
}

async function store(tx: Connection, project: Project, settings: AllSettings): Promise<void> {
  const { icd, iriPrefix, typeRoots, topClasses, released: _released, ...own } = settings;
  const { icd: _earlier, ...annex } = project.annex;
  if (icd) annex.icd = JSON.stringify({ iriPrefix, typeRoots, topClasses });
  const updated = { ...project, ...own, annex };
  await updateProject(tx, updated);
  if (updated.defaultLanguage !== project.defaultLanguage) await rebuildLabelKeys(tx, updated);
}

function namesIn({ after }: Transition<Partial<AllSettings>>): string {
  return new Intl.ListFormat('en-GB').format(Object.keys(after).map((name) => SETTING_NAMES.get(name) ?? name));
}

/** Stores settings that have been checked. Returns the id of the change, or null if they are what they were. */
export async function changeSettings(
  { tx, project, user, at }: LockedProject,
  changes: Partial<AllSettings>,
  undone?: Change,
): Promise<number | null> {
  const before = await allSettingsOf(tx, project);
  const after = withChanges(before, changes);
  const settings = changedSettings(before, after);
  if (!settings) return null;
  await store(tx, project, after);
  if (settings.after.released) await writeSetting(tx, `released ${project.uuid}`, JSON.stringify(after.released));
  const summary = clippedSummary(undone ? `Undid: ${undone.summary}` : `Changed the project's ${namesIn(settings)}`);
  const change = { at, user, summary, undoes: undone?.id, details: { settings } };
  return recordChange(tx, project.id, { ...change, kind: 'settings' }, []);
}

/** Puts back what a change of the kind `settings` replaced, unless that has changed since. Returns the new change's id. */
export function undoSettings(database: Database, actor: Actor, change: Change): Promise<number> {
  const { before = {}, after = {} } = change.details.settings ?? {};
  return database.write(async (tx) => {
    const locked = await openProject(tx, actor, change.project, 'administrator', 'undo a change of settings');
    const current = await allSettingsOf(tx, locked.project);
    const since = changedSettings(current, { ...current, ...after });
    if (since)
      throw conflict(`This cannot be undone, because of a later change to the ${namesIn(since)}. Undo that first`);
    const undoing = await changeSettings(locked, before, change);
    if (undoing === null) throw conflict(`Nothing of change ${change.id} is left to undo`);
    return undoing;
  });
}
