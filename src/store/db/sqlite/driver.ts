// Lets Kysely run its queries through a runner of ours, which may hand them to another thread.

import {
  type CompiledQuery,
  type DatabaseConnection,
  Kysely,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
} from 'kysely';
import type { Db } from '../connection.js';
import { FixedPlanCompiler } from './compiler.js';

export interface Runner extends Pick<DatabaseConnection, 'executeQuery'> {
  close(): Promise<void>;
}

function unsupported(): never {
  throw new Error('Not used: the store begins and ends its transactions itself');
}

/** Unlike Kysely's own driver, this lets a query start while another waits for its answer. */
export function dbOn(runner: Runner): Db {
  const done = (): Promise<void> => Promise.resolve();
  const connection = {
    executeQuery: <Row>(query: CompiledQuery): Promise<QueryResult<Row>> => runner.executeQuery(query),
    streamQuery: unsupported,
  };
  return new Kysely({
    dialect: {
      createDriver: () => ({
        init: done,
        acquireConnection: () => Promise.resolve(connection),
        releaseConnection: done,
        beginTransaction: unsupported,
        commitTransaction: unsupported,
        rollbackTransaction: unsupported,
        destroy: () => runner.close(),
      }),
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new FixedPlanCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });
}
