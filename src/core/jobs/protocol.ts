import type { SourceFile } from '../../formats/source.js';
import type { Actor } from '../../model/access.js';
import type { ErrorCode, ErrorDetails } from '../../model/errors.js';
import type { ImportOptions, ImportProgress, ImportReport } from '../../model/import.js';
import type { ExportPlan } from '../export/plan.js';

export type Task =
  | { type: 'import'; actor: Actor; file: SourceFile; options: ImportOptions }
  | { type: 'export'; plan: ExportPlan }
  | { type: 'erase'; actor: Actor; project: string };

export interface Assignment {
  location: string;
  task: Task;
}

/** From the worker. After `text` it waits to hear `more` or `stop`. */
export type Message =
  | { type: 'progress'; progress: ImportProgress }
  | { type: 'text'; text: string }
  | { type: 'report'; report: ImportReport }
  | { type: 'refusal'; code: ErrorCode; message: string; details: ErrorDetails };

export type Reply = 'more' | 'stop';
