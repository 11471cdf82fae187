import { basename } from 'node:path';
import { type Actor, requireRole, requireUser, type User } from '../../model/access.js';
import { checkCode, type Project } from '../../model/catalogue.js';
import type { ImportOptions, ImportReport } from '../../model/import.js';
import { checkLanguage } from '../../model/language.js';
import { slugOf } from '../../model/text.js';
import { checkIri } from '../../model/uri.js';
import { findChanges } from '../../store/history.js';
import type { Connection } from '../../store/store.js';
import { institutionFor } from '../access/institutions.js';
import type { Database } from '../database.js';
import { findProject, lookUpProject } from '../read/lookup.js';
import { isoTime, MAX_PAGE_SIZE } from '../read/views.js';

export function codeFromName(fileName: string): string {
  return (
    slugOf(
      basename(fileName)
        .replace(/\.gz$/i, '')
        .replace(/(?<=.)\.[A-Za-z][A-Za-z0-9]*$/, ''),
    ) || 'vocabulary'
  );
}

/** Refuses before a file is read or received, and returns the project's code. The write checks again. */
export async function checkMayImport(
  { reader }: Database,
  user: User,
  fileName: string,
  options: ImportOptions,
): Promise<string> {
  const code = options.project ?? codeFromName(fileName);
  for (const part of code.split(':')) checkCode(part, 'project code');
  if (options.schemeId !== undefined) checkCode(options.schemeId, 'scheme id');
  if (options.base !== undefined) checkIri(options.base, 'base');
  if (options.lang !== undefined) checkLanguage(options.lang, 'lang');
  const institution =
    (await lookUpProject(reader, user, code))?.institution ?? (await institutionFor(reader, user, undefined)).id;
  requireRole(user, 'administrator', institution, 'import');
  return code;
}

/** A file that the project has had is not read again, so that edits made since then stay as they are. */
export async function earlierImport(
  connection: Connection,
  project: Project | undefined,
  sourceHash: string,
  options: ImportOptions,
): Promise<ImportReport | undefined> {
  const [change] = project ? await findChanges(connection, { project: project.id, sourceHash, limit: 1 }, 'all') : [];
  return change?.details.report && { ...change.details.report, added: 0, updated: 0, dryRun: options.dryRun ?? false };
}

export interface ImportView {
  change: number;
  at: string;
  author: string;
  report: ImportReport;
}

export async function listImports({ reader }: Database, actor: Actor, code: string): Promise<ImportView[]> {
  const project = await findProject(reader, requireUser(actor), code);
  const changes = await findChanges(reader, { project: project.id, importsOnly: true, limit: MAX_PAGE_SIZE }, 'all');
  return changes.flatMap(({ id, at, author, details: { report } }) =>
    report ? [{ change: id, at: isoTime(at), author, report }] : [],
  );
}
