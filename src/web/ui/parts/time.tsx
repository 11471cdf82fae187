// Shows a day or a time.

import type { ReactNode } from 'react';
import { useIsLive } from '../context.js';

/** The server does not know the reader's time zone, so a time is in UTC until the script runs. */
export function Time({ at, hasClock }: { at: string; hasClock?: boolean }): ReactNode {
  const isLocal = useIsLive() && hasClock;
  const text = new Date(at).toLocaleString('en-GB', {
    dateStyle: 'medium',
    timeStyle: hasClock ? 'short' : undefined,
    // A date from a file is midnight in UTC, and must not slip to the day before.
    timeZone: isLocal ? undefined : 'UTC',
  });
  return (
    <time dateTime={at} suppressHydrationWarning>
      {text}
    </time>
  );
}
