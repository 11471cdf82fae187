import { SingleBar } from 'cli-progress';
import type { ImportProgress } from '../model/import/report.js';
import { printable } from './output.js';

export interface ProgressBar {
  update(progress: ImportProgress): void;
  stop(isDone: boolean): void;
}

/** Redrawn in place on a terminal; elsewhere a line every two seconds. It appears with the first progress. */
export function progressBar(name: string): ProgressBar {
  const bar = new SingleBar({
    stream: process.stderr,
    format: '{name} [{bar}] {percentage}% {phase}',
    barsize: 30,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 2000,
  });
  return {
    update({ phase, fraction }): void {
      if (bar.isActive) bar.update(fraction * 100, { phase });
      else bar.start(100, fraction * 100, { phase, name: printable(name) });
    },
    stop(isDone): void {
      if (isDone && bar.isActive) bar.update(100, { phase: 'done' });
      bar.stop();
    },
  };
}
