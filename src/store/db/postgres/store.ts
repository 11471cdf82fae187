// Opens a PostgreSQL database, with connections that are tuned for reads, writes or snapshots.

import { setImmediate } from 'node:timers/promises';
import { Kysely, PostgresDialect, sql } from 'kysely';
import { required, systemCodeOf, TermariumError } from '../../../model/errors.js';
import { batches } from '../../../model/iterables.js';
import type { Connection } from '../connection.js';
import {
  type Db,
  DEFAULT_CONNECTIONS,
  type Dialect,
  LEAST_CONNECTIONS,
  LOCK_WAIT_MS,
  type Store,
  type StoreOptions,
  tookTooLong,
} from '../connection.js';
import type { Tables } from '../tables.js';
import { dialect, ROWS_PER_INSERT } from './dialect.js';
import { Pool, type Purpose } from './pool.js';

/** A query waits at least this long for a free connection, or a new one. */
const LEAST_WAIT_MS = 10_000;
const QUERY_CANCELLED = '57014';

/**
 * Our queries are written to be run in the order of their joins, through indexes. Holding the planner to
 * that keeps them fast whatever its statistics say; compiling them would take longer than running them.
 */
const SETTINGS = `select set_config('join_collapse_limit', '1', false), set_config('enable_seqscan', 'off', false),
  set_config('enable_mergejoin', 'off', false), set_config('random_page_cost', '1.1', false), set_config('jit', 'off', false),
  set_config('max_parallel_workers_per_gather', '0', false), set_config('lock_timeout', '${LOCK_WAIT_MS}', false),
  set_config('statement_timeout', $1, false), set_config('enable_hashjoin', $2, false),
  set_config('gin_pending_list_limit', '64kB', false), set_config('plan_cache_mode', $3, false)`;

/** The word index takes in new entries in batches. Searches read the unfinished one whole, so only an import's are large. */
const IMPORT_SETTINGS =
  "select set_config('gin_pending_list_limit', '16MB', true), set_config('work_mem', '64MB', true)";

interface Tuning {
  queryTimeout?: number;
  /** An import's tables grow under its plans, so it keeps none. */
  forImport?: boolean;
}

function connect(pool: Pool, use: Purpose['use'], { queryTimeout = 0, forImport }: Tuning = {}): Db {
  // A request wants a few rows. Where the planner expects many, it would hash a whole table to join them.
  const values = [
    String(Math.ceil(queryTimeout * 1000)),
    use === 'reader' ? 'off' : 'on',
    use === 'reader' ? 'force_generic_plan' : 'auto',
  ];
  const purpose: Purpose = {
    use,
    waitMs: queryTimeout ? Math.max(queryTimeout * 1000, LEAST_WAIT_MS) : LOCK_WAIT_MS,
    prepares: !forImport,
    setUp: (client) => client.query(SETTINGS, values),
  };
  return new Kysely<Tables>({
    dialect: new PostgresDialect({ pool: { connect: () => pool.acquire(purpose), end: () => Promise.resolve() } }),
  });
}

interface Facts {
  encoding: string;
  schema: string | null;
  /** The lower of the role's and the database's limit on connections, if one applies. */
  allowed: number | null;
}

/** Refuses a database that cannot be used, and returns how many connections it allows. */
async function examine(db: Db): Promise<number> {
  const { rows } = await sql<Facts>`
    select current_setting('server_encoding') as encoding, current_schema() as schema,
      case when not r.rolsuper then least(nullif(r.rolconnlimit, -1), nullif(d.datconnlimit, -1)) end as allowed
    from pg_roles r, pg_database d where r.rolname = session_user and d.datname = current_database()`.execute(db);
  const { encoding, schema, allowed } = required(rows[0], 'facts about the database');
  if (encoding !== 'UTF8')
    throw new TermariumError('unavailable', `its encoding is ${encoding}; create it with the encoding UTF8`);
  if (schema === null)
    throw new TermariumError('unavailable', 'its search_path names no schema that exists and that this role may use');
  return allowed ?? Number.POSITIVE_INFINITY;
}

/** Lets the work go on while the database runs its last insert. */
async function withInsertsBehind<T>(db: Db, work: (tx: Connection) => Promise<T>): Promise<T> {
  await sql.raw(IMPORT_SETTINGS).execute(db);
  let running: Promise<void> = Promise.resolve();
  const insert: Dialect['insert'] = async (_db, insertion) => {
    // One statement at a time, so that no later one can come between the parts of a long insert.
    for (const rows of batches(insertion.rows, ROWS_PER_INSERT)) {
      await running;
      running = dialect.insert(db, { ...insertion, rows });
      // It is sent before the work takes the thread again, and its failure is heard at the next wait.
      running.catch(() => undefined);
      await setImmediate();
    }
  };
  try {
    return await work({ db, dialect: { ...dialect, insert } });
  } finally {
    // A commit after a failed statement would roll back without a word.
    await running;
  }
}

export async function openPostgres(url: string, options: StoreOptions): Promise<Store> {
  const { forImport, queryTimeout, connections = DEFAULT_CONNECTIONS } = options;
  const pool = new Pool(url, connections);
  const reader = connect(pool, 'reader', { queryTimeout });
  const writer = connect(pool, 'writer', { forImport });
  const snapshots = connect(pool, 'snapshot');
  const explain = (error: unknown): unknown =>
    queryTimeout && systemCodeOf(error) === QUERY_CANCELLED ? tookTooLong(queryTimeout) : dialect.explain(error);
  const allowed = await examine(reader).catch(async (error: unknown) => {
    await pool.close();
    throw error;
  });
  pool.turns.limit = Math.min(connections, Math.max(allowed, LEAST_CONNECTIONS));
  return {
    location: url,
    allowsOtherTables: true,
    lendConnections: () => pool.lend(),
    reader: { db: reader, dialect: { ...dialect, explain } },
    write: (work) =>
      writer
        .transaction()
        .setIsolationLevel('read committed')
        .execute((db) => (forImport ? withInsertsBehind(db, work) : work({ db, dialect })))
        .catch((error: unknown) => Promise.reject(dialect.explain(error))),
    snapshot: (work) =>
      snapshots
        .transaction()
        .setIsolationLevel('repeatable read')
        .execute((db) => work({ db, dialect })),
    async close(): Promise<void> {
      await Promise.all([reader.destroy(), writer.destroy(), snapshots.destroy()]);
      await pool.close();
    },
  };
}
