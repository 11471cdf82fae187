// Keeps the ICD settings: the server's linearizations and axes, and each project's IRI prefix, type roots and released
// entities.

import { type Actor, requireRoot, requireUser } from '../../model/access.js';
import { invalid } from '../../model/errors.js';
import { DEFAULT_DEFINITIONS, ENTITY_PREFIX } from '../../model/icd/defaults.js';
import { checkDefinitions, type Definitions } from '../../model/icd/definitions.js';
import type { Project } from '../../model/project.js';
import { checkIri } from '../../model/rdf/uri.js';
import { readSetting, writeSetting } from '../../store/db/settings.js';
import { updateProject } from '../../store/records/projects.js';
import type { Database } from '../database.js';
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
  requireRoot(actor, 'replace the linearization and axis definitions');
  for (const { uri } of [...(definitions?.linearizations ?? []), ...(definitions?.axes ?? [])]) checkIri(uri, 'uri');
  await database.write((tx) =>
    writeSetting(tx, 'icd', definitions ? JSON.stringify(checkDefinitions(definitions)) : ''),
  );
  return definitions ?? DEFAULT_DEFINITIONS;
}

interface IcdSettings {
  /** New entities get this and nine digits. */
  iriPrefix: string;
  /** By entity type, the entities at or below which it holds. */
  typeRoots: Record<string, string[]>;
  /** By axis, the entity at or below which its values lie. */
  topClasses: Record<string, string>;
}

interface ReleaseSettings extends IcdSettings {
  /** These, and what has them below it, cannot move under a retired branch. */
  released: string[];
}

/** They are stored as JSON in the project's `annex`, which holds the settings for particular kinds of content. */
export function icdSettingsOf({ annex }: Project): IcdSettings {
  return { iriPrefix: ENTITY_PREFIX, typeRoots: {}, topClasses: {}, ...(annex.icd && JSON.parse(annex.icd)) };
}

/** The list can be long, so it is kept apart from the project, which every request reads. */
export async function releasedIn({ reader }: Database, { uuid }: Project): Promise<string[]> {
  return JSON.parse((await readSetting(reader, `released ${uuid}`)) ?? '[]');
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
  const { released, ...rest } = changes;
  const { entityTypes } = await definitionsOf(database);
  const unknown = Object.keys(rest.typeRoots ?? {}).find((type) => !entityTypes.some(({ id }) => id === type));
  if (unknown !== undefined)
    throw invalid(`typeRoots: "${unknown}" is not one of ${entityTypes.map(({ id }) => id).join(', ')}`);
  await database.write(async (tx) => {
    const { project } = await openProject(tx, actor, found, 'administrator', 'change a project');
    const settings = { ...icdSettingsOf(project), ...rest };
    checkIri(settings.iriPrefix, 'iriPrefix');
    await updateProject(tx, { ...project, annex: { ...project.annex, icd: JSON.stringify(settings) } });
    if (released) await writeSetting(tx, `released ${project.uuid}`, JSON.stringify(released));
  });
  return getIcdSettings(database, actor, code);
}
