// Shows the progress of an import on standard error.

import { SingleBar } from 'cli-progress';
import type { ImportProgress } from '../model/import/report.js';
import { printable } from './output.js';

const BAR_WIDTH = 30;
const LINE_INTERVAL_MS = 2000;

interface ProgressBar {
  update(progress: ImportProgress): void;
  stop(end: { isDone: boolean }): void;
}

/** Redrawn in place on a terminal; elsewhere a line every two seconds. It appears with the first progress. */
export function progressBar(name: string): ProgressBar {
  const bar = new SingleBar({
    stream: process.stderr,
    format: '{name} [{bar}] {percentage}% {phase}',
    barsize: BAR_WIDTH,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: LINE_INTERVAL_MS,
  });
  return {
    update({ phase, fraction }): void {
      if (bar.isActive) bar.update(fraction * 100, { phase });
      else bar.start(100, fraction * 100, { phase, name: printable(name) });
    },
    stop({ isDone }): void {
      if (isDone && bar.isActive) bar.update(100, { phase: 'done' });
      bar.stop();
    },
  };
}
