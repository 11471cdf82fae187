// Opens a PostgreSQL database, with a pool of connections each for reads, writes and snapshots.

import { setImmediate } from 'node:timers/promises';
import { CompiledQuery, type DatabaseConnection, Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { systemCodeOf, TermariumError } from '../../../model/errors.js';
import { batches } from '../../../model/iterables.js';
import type { Connection } from '../connection.js';
import { type Db, type Dialect, LOCK_WAIT_MS, type Store, type StoreOptions, tookTooLong } from '../connection.js';
import type { Tables } from '../tables.js';
import { dialect, ROWS_PER_INSERT } from './dialect.js';
import { preparing } from './prepared.js';

const POOL_SIZES = { reader: 8, writer: 6, snapshots: 4 };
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

interface PoolUse {
  queryTimeout?: number;
  forRequests?: boolean;
  /** An import's tables grow under its plans, so it keeps none. */
  forImport?: boolean;
}

function connect(url: string, max: number, { queryTimeout = 0, forRequests, forImport }: PoolUse = {}): Db {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    max,
    types,
    connectionTimeoutMillis: queryTimeout ? Math.max(queryTimeout * 1000, LEAST_WAIT_MS) : LOCK_WAIT_MS,
  });
  // A lost connection fails its query and is replaced; without listeners it would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  // A request wants a few rows. Where the planner expects many, it would hash a whole table to join them.
  const values = [
    String(Math.ceil(queryTimeout * 1000)),
    forRequests ? 'off' : 'on',
    forRequests ? 'force_generic_plan' : 'auto',
  ];
  const onCreateConnection = async (connection: DatabaseConnection): Promise<void> => {
    await connection.executeQuery(CompiledQuery.raw(SETTINGS, values));
  };
  return new Kysely<Tables>({
    dialect: new PostgresDialect({ pool: forImport ? pool : preparing(pool), onCreateConnection }),
  });
}

async function checkEncoding(db: Db): Promise<void> {
  const { rows } = await sql<{ name: string }>`select current_setting('server_encoding') as name`.execute(db);
  if (rows[0]?.name !== 'UTF8')
    throw new TermariumError('unavailable', `its encoding is ${rows[0]?.name}; create it with the encoding UTF8`);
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

export async function openPostgres(url: string, { forImport, queryTimeout }: StoreOptions): Promise<Store> {
  // A pool each, so that neither writers waiting for a lock nor long exports take the readers' connections.
  const reader = connect(url, POOL_SIZES.reader, { queryTimeout, forRequests: true });
  const writer = connect(url, POOL_SIZES.writer, { forImport });
  const snapshots = connect(url, POOL_SIZES.snapshots);
  const explain = (error: unknown): unknown =>
    queryTimeout && systemCodeOf(error) === QUERY_CANCELLED ? tookTooLong(queryTimeout) : dialect.explain(error);
  await checkEncoding(reader).catch(async (error: unknown) => {
    await reader.destroy();
    throw error;
  });
  return {
    location: url,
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
    },
  };
}
