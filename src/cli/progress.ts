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

/** For a log or a pipe: a line every two seconds if there is news, so that none comes before an early error. */
function progressLines(name: string): ProgressBar {
  let printedAt = Date.now();
  let last: string | undefined;
  let hasStarted = false;
  const print = (fraction: number, phase: string): void => {
    const bar = '='.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    const line = `${printable(name)} [${bar}] ${Math.floor(fraction * 100)}% ${phase}\n`;
    if (line !== last) process.stderr.write(line);
    last = line;
    printedAt = Date.now();
  };
  return {
    update({ phase, fraction }): void {
      hasStarted = true;
      if (Date.now() - printedAt >= LINE_INTERVAL_MS) print(fraction, phase);
    },
    stop({ isDone }): void {
      if (isDone && hasStarted) print(1, 'done');
    },
  };
}

/** On a terminal it is redrawn in place, and appears with the first progress. */
export function progressBar(name: string): ProgressBar {
  if (!process.stderr.isTTY) return progressLines(name);
  const bar = new SingleBar({
    stream: process.stderr,
    format: '{name} [{bar}] {percentage}% {phase}',
    barsize: BAR_WIDTH,
    linewrap: true,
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
