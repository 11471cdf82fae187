// Keeps the ICD settings: the server's linearizations and axes, and each project's IRI prefix, type roots and released
// entities.

import { type Actor, requireRoot, requireUser } from '../../model/access.js';
import { invalid } from '../../model/errors.js';
import { DEFAULT_DEFINITIONS } from '../../model/icd/defaults.js';
import { checkDefinitions, type Definitions } from '../../model/icd/definitions.js';
import type { ReleaseSettings } from '../../model/project-settings.js';
import { icdSettingsOf } from '../../model/project-settings.js';
import { checkIri } from '../../model/rdf/uri.js';
import { readSetting, writeSetting } from '../../store/db/settings.js';
import { recordDefinitions } from '../access/administration.js';
import type { Database } from '../database.js';
import { changeSettings, releasedIn } from '../project-settings.js';
import { findProject } from '../read/find.js';
import { readerFor } from '../read/reader.js';
import { openProject } from '../write/project-lock.js';

export async function definitionsOf({ reader }: Pick<Database, 'reader'>): Promise<Definitions> {
  const text = await readSetting(reader, 'icd');
  return text ? JSON.parse(text) : DEFAULT_DEFINITIONS;
}

/** Null brings the defaults back. Entities keep their rows either way. */
export async function replaceDefinitions(
  database: Database,
  actor: Actor,
  definitions: Definitions | null,
): Promise<Definitions> {
  const user = requireRoot(actor, 'replace the linearization and axis definitions');
  for (const { uri } of [...(definitions?.linearizations ?? []), ...(definitions?.axes ?? [])]) checkIri(uri, 'uri');
  const text = definitions ? JSON.stringify(checkDefinitions(definitions)) : '';
  await database.write(async (tx) => {
    const earlier = (await readSetting(tx, 'icd')) ?? '';
    await writeSetting(tx, 'icd', text);
    if (text !== earlier) await recordDefinitions(tx, user.name, { before: earlier !== '', after: text !== '' });
  });
  return definitions ?? DEFAULT_DEFINITIONS;
}

export async function getIcdSettings(database: Database, actor: Actor, code: string): Promise<ReleaseSettings> {
  const project = await findProject(readerFor(database, actor), code);
  return { ...icdSettingsOf(project), released: await releasedIn(database, project) };
}

export async function changeIcdSettings(
  database: Database,
  actor: Actor,
  code: string,
  changes: Partial<ReleaseSettings>,
): Promise<ReleaseSettings> {
  const found = await findProject(readerFor(database, requireUser(actor)), code);
  const { entityTypes } = await definitionsOf(database);
  const unknown = Object.keys(changes.typeRoots ?? {}).find((type) => !entityTypes.some(({ id }) => id === type));
  if (unknown !== undefined)
    throw invalid(`typeRoots: "${unknown}" is not one of ${entityTypes.map(({ id }) => id).join(', ')}`);
  await database.write(async (tx) => {
    const locked = await openProject(tx, actor, found, 'administrator', 'change a project');
    if (changes.iriPrefix !== undefined) checkIri(changes.iriPrefix, 'iriPrefix');
    await changeSettings(locked, { ...changes, icd: true });
  });
  return getIcdSettings(database, actor, code);
}
