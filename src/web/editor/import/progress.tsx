// Shows how far an import or its trial has come.

import type { ReactNode } from 'react';
import type { Progress } from './upload.js';

const PHASES: Record<Progress['phase'], string> = {
  sending: 'Sending the file',
  reading: 'Reading it',
  storing: 'Storing the concepts',
  indexing: 'Making them searchable',
};

export function ProgressBar({ phase, fraction, isTrial }: Progress & { isTrial?: boolean }): ReactNode {
  const words = isTrial && phase !== 'sending' && phase !== 'reading' ? 'Working out what would change' : PHASES[phase];
  return (
    <label className="progress">
      <span aria-live="polite">{words}…</span>
      <progress value={fraction} />
    </label>
  );
}
