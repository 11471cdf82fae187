// The messages between a job and whoever started it.

import type { SourceFile } from '../../formats/source.js';
import type { Actor } from '../../model/access.js';
import type { ErrorCode, ErrorDetails } from '../../model/errors.js';
import type { FileOptions, ImportOptions } from '../../model/import/options.js';
import type { ImportProgress, ImportReport } from '../../model/import/report.js';
import type { Project, ProjectContext } from '../../model/project.js';
import type { ExportPlan } from '../export/plan.js';
import type { RepairChoice, RepairResult } from '../quality/check.js';
import type { FindingChoice, QualityReport } from '../quality/report.js';
import type { EditResult, ProjectEdit } from '../write/edit-request.js';

export type JobTask =
  | { type: 'import'; actor: Actor; file: SourceFile | SourceFile[]; options: ImportOptions }
  | { type: 'revert'; actor: Actor; change: number }
  | { type: 'edit'; actor: Actor; project: ProjectContext; request: ProjectEdit }
  | { type: 'export'; plan: ExportPlan }
  | { type: 'check'; project: Project; choice: FindingChoice }
  | { type: 'repair'; actor: Actor; project: Project; choice: RepairChoice }
  | { type: 'erase'; actor: Actor; project: string };

/** A task with the location of its database. Checking a file needs none. */
export type Assignment =
  | { location: string; task: JobTask }
  | { location?: undefined; task: { type: 'checkFile'; file: SourceFile; options: FileOptions & FindingChoice } };

/** What a job ends with. It has the member that fits its task. */
export interface JobResult {
  report?: ImportReport;
  change?: number;
  edit?: EditResult;
  quality?: QualityReport;
  repair?: RepairResult;
}

/** What a job sends. After a `piece` of an export it waits for `NEXT_PIECE`. */
export type JobMessage =
  | { type: 'progress'; progress: ImportProgress }
  | { type: 'piece'; piece: string | Uint8Array }
  | { type: 'result'; result: JobResult }
  | { type: 'refusal'; code: ErrorCode; message: string; details: ErrorDetails };

export const NEXT_PIECE = 'next';
