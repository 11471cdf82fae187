// What the steps of one import share: its input, its progress, and the test of whether its result is stored.

import { basename } from 'node:path';
import { type ImportProgress, type ImportReport, isWorthStoring } from '../../model/import/report.js';
import type { ImportRequest } from './target/choose-project.js';

/** Where the progress bar stands after each step, by the rough share of the time that it takes. */
export const PROGRESS_WHEN_READ = 0.2;
export const PROGRESS_WHEN_STORED = 0.7;
export const PROGRESS_WHEN_INDEXED = 0.8;

export interface ImportRun extends ImportRequest {
  format: string;
  /** The URI of the scheme that the file updates, if the options or the project tell. */
  targetScheme: string | undefined;
  onProgress(progress: ImportProgress): void;
}

/** How the report and the history name the files. */
export function shownFileNames({ fileNames }: ImportRun): string {
  return fileNames.map((name) => basename(name)).join(', ');
}

/** A dry run does all that an import does, and is then rolled back, like an import that changed nothing. */
export function shouldCommit(report: ImportReport): boolean {
  return !report.dryRun && isWorthStoring(report);
}
