// Draws the icons.

import type { ReactNode } from 'react';

const PATHS = {
  search: 'M7 12A5 5 0 1 0 7 2a5 5 0 0 0 0 10Zm3.6-1.4L14 14',
  down: 'm3.5 6 4.5 4.5L12.5 6',
  globe: 'M8 14A6 6 0 1 0 8 2a6 6 0 0 0 0 12ZM2 8h12M8 2c-3.3 3.3-3.3 8.7 0 12 3.3-3.3 3.3-8.7 0-12Z',
  user: 'M8 8a2.75 2.75 0 1 0 0-5.5A2.75 2.75 0 0 0 8 8Zm-5.2 5.7c.6-4.4 9.8-4.4 10.4 0',
  plus: 'M8 3v10M3 8h10',
  close: 'm4 4 8 8m0-8-8 8',
  check: 'm3 8.5 3.5 3.5L13 4.5',
  edit: 'm2.5 13.5.7-3.2 7.8-7.8 2.5 2.5-7.8 7.8Zm7-9.5L12 6.5',
  copy: 'M5.5 5.5h8v8h-8Zm-3 5v-8h8',
  undo: 'M5.5 3 2.5 6l3 3m-3-3h7a3.5 3.5 0 0 1 0 7H7',
  download: 'M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11',
  upload: 'M8 11V3M4.5 6 8 2.5 11.5 6M2.5 13.5h11',
  outside: 'M6 4h6v6m0-6-8 8',
  group: 'M2 12.5v-9h4.2l1.3 2H14v7Z',
  lock: 'M3.5 7.5h9v6h-9Zm2 0V5a2.5 2.5 0 0 1 5 0v2.5',
  cycle: 'M13 8a5 5 0 1 1-1.7-3.8M12 1.5v3H9',
  tree: 'M3 3h7M5 3v10m0-5h8m-8 5h8',
} as const;

export function Icon({ name }: { name: keyof typeof PATHS }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
