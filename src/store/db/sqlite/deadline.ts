// Stops SQLite queries that run past a deadline.

import type Database from 'better-sqlite3';
import { systemCodeOf } from '../../../model/errors.js';
import { TERM_STRIDE } from '../term-ids.js';

const OVERDUE = 'TERMARIUM_OVERDUE';

/** The large tables, each with a number that differs from row to row. */
const WATCHED = {
  resource: 'id',
  term: `id + id / ${TERM_STRIDE}`,
  word: 'id',
  link: 'source + target * 2',
  membership: 'resource',
  change_entry: 'change + resource',
};
/** The clock is read for about one row in this many, since reading it for each would slow all queries down. */
const ROWS_PER_CHECK = 61;

/** Marks a query that may work for long before it reads a row, and so before it looks at the clock. */
export const SLOW_TO_START = '/* slow to start */';

export function isOverdue(error: unknown): boolean {
  return systemCodeOf(error) === OVERDUE;
}

/**
 * The driver cannot interrupt a query. So on a connection that only reads, the large tables are hidden behind views of
 * the same names, which look at the clock while their rows are read. Returns the function that sets the deadline.
 */
export function watchClock(file: Database.Database): (deadline: number) => void {
  let current = Number.POSITIVE_INFINITY;
  const check = (): number => {
    if (Date.now() > current) throw Object.assign(new Error('The query is overdue'), { code: OVERDUE });
    return 1;
  };
  file.function('in_time', check);
  for (const [table, number] of Object.entries(WATCHED))
    file.exec(`create temp view ${table} as select * from main.${table}
      where case when (${number}) % ${ROWS_PER_CHECK} then 1 else in_time() end`);
  return (deadline) => {
    current = deadline;
  };
}
