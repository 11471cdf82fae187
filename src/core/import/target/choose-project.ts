// Finds or creates the project that a file goes into, and its institution.

import type { User } from '../../../model/access.js';
import type { InstitutionOrigin, ProjectOrigin } from '../../../model/import/hints.js';
import type { ImportOptions } from '../../../model/import/options.js';
import type { Project } from '../../../model/project.js';
import { primaryOf } from '../../../model/text/language.js';
import type { Connection } from '../../../store/db/connection.js';
import { DATABASE_LOCK } from '../../../store/db/locks.js';
import { unrestricted } from '../../../store/db/reader.js';
import { listInstitutions } from '../../../store/records/institutions.js';
import { findProjects } from '../../../store/records/projects.js';
import { createInstitution } from '../../access/institutions.js';
import { createProject } from '../../projects.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import {
  codeFromName,
  privateHomeOf,
  projectLike,
  projectNamedLikeFile,
  requestedProject,
} from './existing-project.js';
import type { Part } from './split-by-set.js';

/** The share of the leading language's labels with which English still becomes the default language. */
const CLOSE_TO_LEADING = 0.9;

export interface ImportRequest {
  user: User;
  options: ImportOptions;
  fileNames: [string, ...string[]];
  sourceHash: string;
  parsed: ParsedFile;
}

/** English wins a close race, because a vocabulary's translations are often about equally complete. */
function leadingLanguage({ languages }: ParsedFile): string {
  const [most = 'en'] = languages.ranked();
  return (
    languages
      .ranked()
      .find((tag) => primaryOf(tag) === 'en' && languages.of(tag) >= CLOSE_TO_LEADING * languages.of(most)) ?? most
  );
}

/** Only root brings in another institution; everybody else imports into their own. */
async function adoptInstitution(
  tx: Connection,
  { user, parsed }: ImportRequest,
  origin: InstitutionOrigin,
): Promise<string | undefined> {
  const all = await listInstitutions(tx);
  const known = all.find(({ uri }) => uri === origin.uri) ?? all.find(({ code }) => code === origin.code);
  if (user.role !== 'root') {
    if (known?.id !== user.institution)
      parsed.warnings.note('other-institution', 'The file names another institution; it went into yours', origin.code);
    return undefined;
  }
  const uuid = all.some((each) => each.uuid === origin.uuid) ? undefined : origin.uuid;
  return (known ?? (await createInstitution(tx, user, { ...origin, uuid }))).code;
}

/** Leaves out the URI, uuid or shortcode that another project has, so that the new project gets its own. */
async function withFreeNames(tx: Connection, { parsed }: ImportRequest, origin: ProjectOrigin): Promise<ProjectOrigin> {
  const others = await findProjects(unrestricted(tx), {});
  const free = { ...origin };
  for (const name of ['uri', 'uuid', 'shortcode'] as const) {
    const wanted = origin[name];
    if (wanted === undefined || !others.some((other) => other[name] === wanted)) continue;
    parsed.warnings.note('taken-name', 'Another project goes by this already, so the new one has its own', wanted);
    free[name] = undefined;
  }
  return free;
}

/** The project that was named, else the one that the file names, else the one that is named like the file. */
async function existingDestination(
  tx: Connection,
  { user, options, fileNames: [fileName], sourceHash }: ImportRequest,
  { origin, subjects }: Part,
): Promise<Project | undefined> {
  if (options.project !== undefined) return requestedProject(tx, user, fileName, options);
  const institution = user.role === 'root' ? origin.institution?.code : undefined;
  const named = origin.code
    ? await projectLike(tx, user, { code: origin.code, uri: origin.uri, institution })
    : await projectNamedLikeFile(tx, user, fileName);
  // The bytes of a file with several sets do not tell which of its projects this one is.
  return named ?? privateHomeOf(tx, user, origin, subjects ? undefined : sourceHash);
}

/** Creates the project if need be. A file that is named like a private project stays private, whatever it calls itself. */
export async function destinationOf(tx: Connection, request: ImportRequest, part: Part): Promise<Project> {
  const { origin, subjects } = part;
  const { user, options, parsed, fileNames } = request;
  const existing = await existingDestination(tx, request, part);
  if (existing) return existing;
  // Another import may be creating it at this moment.
  await tx.dialect.lock(tx.db, DATABASE_LOCK);
  const justMade = await existingDestination(tx, request, part);
  if (justMade) return justMade;
  const namesake = options.project === undefined ? await projectNamedLikeFile(tx, user, fileNames[0]) : undefined;
  if (namesake?.private && !subjects) return namesake;
  const name = options.project ?? (origin.code || codeFromName(fileNames[0]));
  const colon = name.indexOf(':');
  const code = name.slice(colon + 1);
  const institution =
    colon >= 0 ? name.slice(0, colon) : origin.institution && (await adoptInstitution(tx, request, origin.institution));
  // The file's institution may be known here under another code.
  const adopted =
    colon < 0 && institution ? await projectLike(tx, user, { code, uri: origin.uri, institution }) : undefined;
  if (adopted) return adopted;
  return createProject(tx, user, {
    ...(await withFreeNames(tx, request, origin)),
    ...(namesake?.private && { private: true }),
    code,
    institution,
    defaultLanguage: options.lang ?? leadingLanguage(parsed),
  });
}
