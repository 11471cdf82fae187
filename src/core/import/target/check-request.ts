import { basename } from 'node:path';
import { type Actor, requireRole, requireUser, type User } from '../../../model/access.js';
import { invalid } from '../../../model/errors.js';
import { type FileOptions, type ImportOptions, type ImportReport, noChanges } from '../../../model/import/report.js';
import { checkCode, type Project } from '../../../model/project.js';
import { checkIri } from '../../../model/rdf/uri.js';
import { slugOf } from '../../../model/text/folding.js';
import { checkLanguage } from '../../../model/text/language.js';
import type { Connection } from '../../../store/db/connection.js';
import { type Change, findChanges } from '../../../store/records/history.js';
import { institutionFor } from '../../access/institutions.js';
import type { Database } from '../../database.js';
import { findProject, lookUpProject } from '../../read/find.js';
import { isoTime, MAX_PAGE_SIZE } from '../../read/summaries.js';

export function codeFromName(fileName: string): string {
  return (
    slugOf(
      basename(fileName)
        .replace(/\.gz$/i, '')
        .replace(/(?<=.)\.[A-Za-z][A-Za-z0-9]*$/, ''),
    ) || 'vocabulary'
  );
}

export function checkFileOptions({ base, lang }: FileOptions): void {
  if (base !== undefined) checkIri(base, 'base');
  if (lang !== undefined) checkLanguage(lang, 'lang');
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
  checkFileOptions(options);
  if (!options.replace && (options.keepMissing || options.force))
    throw invalid('Keeping missing resources and forcing a removal are options of "replace"');
  const institution =
    (await lookUpProject(reader, user, code))?.institution ?? (await institutionFor(reader, user, undefined)).id;
  requireRole(user, 'administrator', institution, 'import');
  return code;
}

export interface ImportView {
  change: number;
  at: string;
  author: string;
  report: ImportReport;
}

function viewsOf(changes: Change[]): ImportView[] {
  return changes.flatMap(({ id, at, author, details: { report } }) =>
    report ? [{ change: id, at: isoTime(at), author, report: { ...report, change: id } }] : [],
  );
}

/** A file that the project has had is not read again, so that edits made since then stay, unless it is to replace them. */
export async function earlierImport(
  connection: Connection,
  project: Project | undefined,
  sourceHash: string,
  { replace, dryRun = false }: ImportOptions,
): Promise<ImportReport | undefined> {
  if (!project || replace) return undefined;
  const [earlier] = viewsOf(await findChanges(connection, { project: project.id, sourceHash, limit: 1 }, 'all'));
  const nothing = { added: 0, updated: 0, removed: 0, replaced: false, change: null, changes: noChanges() };
  return earlier && { ...earlier.report, ...nothing, dryRun };
}

export async function reportsOf(connection: Connection, project: number): Promise<ImportView[]> {
  return viewsOf(await findChanges(connection, { project, importsOnly: true, limit: MAX_PAGE_SIZE }, 'all'));
}

export async function listImports({ reader }: Database, actor: Actor, code: string): Promise<ImportView[]> {
  return reportsOf(reader, (await findProject(reader, requireUser(actor), code)).id);
}
