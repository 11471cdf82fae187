// Takes out of a stored report what it says of projects that its reader cannot see. Its author may have seen more.

import type { ChangedResource, ImportReport, Warning } from '../../../model/import/report.js';
import { unique } from '../../../model/iterables.js';
import type { Reader } from '../../../store/db/reader.js';
import { handlesOf } from '../../../store/graph/find.js';
import { findProjects } from '../../../store/records/projects.js';
import { registeredUsers } from '../../../store/records/usages.js';
import { fullCode } from '../../read/find.js';

/** These warnings name other projects, and even their counts tell of them. */
const ABOUT_PROJECTS = ['several-sets', 'taken-name'];

/** The projects of one file share its warnings, so any example may come from another. */
function isOfSeveralSets({ warnings }: ImportReport): boolean {
  return warnings.some(({ code }) => code === 'several-sets');
}

function namesFromElsewhere(report: ImportReport): string[] {
  const warnings = report.warnings.filter(({ code }) => isOfSeveralSets(report) || ABOUT_PROJECTS.includes(code));
  return [
    ...report.changes.kept.items.flatMap(({ usedBy }) => usedBy ?? []),
    ...warnings.flatMap(({ examples }) => examples),
  ];
}

/** A name counts as hidden unless the reader can find it, so that erasing a private project gives nothing away. */
async function visibleAmong(reader: Reader, project: number, names: string[]): Promise<Set<string>> {
  const projects = await findProjects(reader, {});
  const ids = projects.map(({ id }) => id);
  const described = (await handlesOf(reader, ids, names)).filter(({ kind }) => kind !== 'external');
  return new Set([
    ...projects.flatMap((each) => [fullCode(each), each.uri, each.uuid, each.shortcode]),
    ...described.map(({ uri }) => uri),
    ...(await registeredUsers(reader, project, names)),
  ]);
}

function limitedTo(report: ImportReport, visible: Set<string>): ImportReport {
  const shown = (names: string[]): string[] => names.filter((name) => visible.has(name));
  const shownWarning = (warning: Warning): Warning[] => {
    const examples = shown(warning.examples);
    if (ABOUT_PROJECTS.includes(warning.code))
      return examples.length > 0 ? [{ ...warning, count: examples.length, examples }] : [];
    return [isOfSeveralSets(report) ? { ...warning, examples } : warning];
  };
  const { changes, warnings } = report;
  const items = changes.kept.items.map((item): ChangedResource => ({ ...item, usedBy: shown(item.usedBy ?? []) }));
  return {
    ...report,
    warnings: warnings.flatMap(shownWarning),
    changes: { ...changes, kept: { ...changes.kept, items } },
  };
}

/** The reports are those of one project. */
export async function visibleReports<Stored extends { report: ImportReport }>(
  reader: Reader,
  project: number,
  stored: Stored[],
): Promise<Stored[]> {
  if (reader.scope.privateProjects === 'all') return stored;
  const names = unique(stored.flatMap(({ report }) => namesFromElsewhere(report)));
  if (names.length === 0) return stored;
  const visible = await visibleAmong(reader, project, names);
  return stored.map((each) => ({ ...each, report: limitedTo(each.report, visible) }));
}
