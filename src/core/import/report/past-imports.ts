// Finds the imports that a project has had, with their reports.

import type { Actor } from '../../../model/access.js';
import { requireUser } from '../../../model/access.js';
import type { ImportOptions } from '../../../model/import/options.js';
import type { ImportReport } from '../../../model/import/report.js';
import { noChanges } from '../../../model/import/report.js';
import type { Project } from '../../../model/project.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { findSchemes } from '../../../store/graph/schemes.js';
import type { Change } from '../../../store/records/history.js';
import { findChanges } from '../../../store/records/history.js';
import type { Database } from '../../database.js';
import { findProject } from '../../read/find.js';
import { readerOn } from '../../read/reader.js';
import { isoTime, MAX_PAGE_SIZE } from '../../read/summaries.js';
import { changesInForce, isInForce } from '../../write/history/in-force.js';
import { visibleReports } from './visible-report.js';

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

/** Whether the project still has what the import brought, apart from edits: it was not undone, and no edition followed. */
async function stillStands(connection: Connection, { id, at, project }: Change): Promise<boolean> {
  const [first, ...later] = await changesInForce(connection, project.id, at - 1);
  return first?.id === id && !later.some(({ details }) => details.report?.replaced);
}

/** Whether the options mend what went wrong with the same file before: its relative IRIs, or the scheme of its rows. */
async function isMending(
  connection: Connection,
  project: number,
  { warnings, sheets, intoSchemes }: ImportReport,
  { base, intoScheme, schemeId }: ImportOptions,
): Promise<boolean> {
  if (base !== undefined && warnings.some(({ code }) => code === 'relative-iri')) return true;
  const code = intoScheme ?? schemeId;
  if (code === undefined || sheets.length === 0 || intoSchemes.length === 0) return false;
  const [named] = await findSchemes(unrestricted(connection), { project, code });
  return named !== undefined && !intoSchemes.some(({ uri }) => uri === named.uri);
}

/**
 * If the project has this file, returns that import's report with no changes in it. Such a file is not read again, so
 * that later edits stay, unless it is to replace them.
 */
export async function earlierImport(
  connection: Connection,
  project: Project | undefined,
  sourceHash: string,
  options: ImportOptions,
): Promise<ImportReport | undefined> {
  const { replace, once, dryRun = false } = options;
  if (!project || replace) return undefined;
  const [change] = await findChanges(unrestricted(connection), { project: project.id, sourceHash, limit: 1 });
  if (!change?.details.report || !(once || (await stillStands(connection, change)))) return undefined;
  if (!once && (await isMending(connection, project.id, change.details.report, options))) return undefined;
  const { localWork: _localWork, ...report } = change.details.report;
  return {
    ...report,
    project: project.name,
    added: 0,
    updated: 0,
    removed: 0,
    replaced: false,
    change: null,
    changes: noChanges(),
    dryRun,
  };
}

export async function reportsOf(connection: Connection, project: number): Promise<ImportView[]> {
  return viewsOf(await findChanges(unrestricted(connection), { project, importsOnly: true, limit: MAX_PAGE_SIZE }));
}

export async function listImports(database: Database, actor: Actor, code: string): Promise<ImportView[]> {
  const reader = readerOn(database.reader, requireUser(actor));
  const { id, name } = await findProject(reader, code);
  const views = await visibleReports(reader, id, await reportsOf(reader, id));
  return views.map((view) => ({ ...view, report: { ...view.report, project: name } }));
}

export async function isImportUndone(
  { reader }: Database,
  actor: Actor,
  code: string,
  { change, at }: ImportView,
): Promise<boolean> {
  const project = await findProject(readerOn(reader, requireUser(actor)), code);
  return !(await isInForce(reader, project.id, { id: change, at: Date.parse(at) }));
}
