// Checks projects and files, and repairs projects. Servers run this as a job, since it blocks the thread.

import { checkIsFile, type SourceFile } from '../../formats/source.js';
import type { Actor } from '../../model/access.js';
import type { Operation } from '../../model/editing/change.js';
import type { FileOptions } from '../../model/import/options.js';
import { unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { CHECK_FACTS, type Check } from '../../model/quality.js';
import { canonicalLanguage, preferenceFor } from '../../model/text/language.js';
import type { Database } from '../database.js';
import { withParsedFiles } from '../import/parse/parse-files.js';
import { checkFileOptions } from '../import/target/check-request.js';
import { codeFromName } from '../import/target/existing-project.js';
import { fullCode } from '../read/find.js';
import { preferenceIn } from '../read/summaries.js';
import { edit, MAX_OPERATIONS } from '../write/edit.js';
import type { Finding } from './graph.js';
import { type Inspection, idOf } from './inspection.js';
import { inspectFile } from './of-file.js';
import { inspectProject } from './of-project.js';
import { type FindingChoice, type QualityReport, reportOn } from './report.js';

function inspect(database: Database, { id }: Project): Promise<Inspection> {
  return database.snapshot((connection) => inspectProject(connection, id));
}

export async function checkProject(
  database: Database,
  project: Project,
  choice: FindingChoice,
): Promise<QualityReport> {
  const preference = preferenceIn(project, choice.lang);
  return reportOn(await inspect(database, project), project.name, choice, preference);
}

export async function checkFile(file: SourceFile, options: FileOptions & FindingChoice): Promise<QualityReport> {
  checkFileOptions(options);
  await checkIsFile(file);
  const base = options.base ?? `urn:x-termarium:${codeFromName(file.name)}:`;
  return withParsedFiles(
    [file],
    { ...options, base, givenBase: options.base },
    () => undefined,
    async (parsed) => {
      const preference = preferenceFor(
        options.lang && canonicalLanguage(options.lang),
        parsed.languages.ranked()[0] ?? 'en',
      );
      return { ...reportOn(inspectFile(parsed), null, options, preference), warnings: parsed.warnings.list() };
    },
  );
}

/** Which findings to repair. Without either field, all that have a repair. */
export interface RepairChoice {
  check?: Check[];
  ids?: string[];
}

export interface RepairResult {
  /** Null if there was nothing to repair. */
  change: number | null;
  repaired: number;
  /** Those that did not fit into one change. */
  remaining: number;
}

/** Applies repairs as one ordinary edit, with its rights, rules and history. */
export async function repairProject(
  database: Database,
  actor: Actor,
  project: Project,
  choice: RepairChoice,
): Promise<RepairResult> {
  const ids = choice.ids && new Set(choice.ids);
  const wanted = [...(await inspect(database, project)).finish()]
    .flatMap(([check, findings]) => ((choice.check?.includes(check) ?? true) ? findings : []))
    .filter((finding) => finding.repair && (ids?.has(idOf(finding)) ?? true));
  const operations: Operation[] = [];
  const taken: Finding[] = [];
  for (const finding of wanted) {
    const steps = finding.repair?.operations ?? [];
    if (operations.length + steps.length > MAX_OPERATIONS) break;
    operations.push(...steps);
    taken.push(finding);
  }
  if (taken.length === 0) return { change: null, repaired: 0, remaining: 0 };
  const titles = unique(taken.map(({ check }) => CHECK_FACTS[check].title.toLowerCase()));
  const concerned = taken.flatMap(({ resources }) => resources).filter(({ kind }) => kind !== 'external');
  const { change } = await edit(database, actor, {
    project: fullCode(project),
    summary: `Repaired ${taken.length} finding${taken.length === 1 ? '' : 's'}: ${titles.join(', ')}`,
    expected: Object.fromEntries(concerned.map(({ uri, revision }) => [uri, revision])),
    operations,
  });
  return { change, repaired: change === null ? 0 : taken.length, remaining: wanted.length - taken.length };
}
