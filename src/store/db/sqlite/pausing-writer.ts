// Runs writes on this thread, with pauses. SQLite answers without ever yielding, so a long write would hold up every read.

import { setImmediate } from 'node:timers/promises';
import { type CompiledQuery, type DatabaseConnection, type QueryResult, SqliteDriver } from 'kysely';
import type { Runner } from './driver.js';
import { openFile } from './file.js';

const LONGEST_TURN_MS = 10;

export class PausingWriter implements Runner {
  private readonly driver: SqliteDriver;
  private readonly connection: DatabaseConnection;
  private turnStart = 0;

  static async open(path: string): Promise<PausingWriter> {
    const driver = new SqliteDriver({ database: openFile(path, 'writer') });
    await driver.init();
    return new PausingWriter(driver, await driver.acquireConnection());
  }

  private constructor(driver: SqliteDriver, connection: DatabaseConnection) {
    this.driver = driver;
    this.connection = connection;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    // The pause comes afterwards, so that statements run in the order in which they were given.
    const result = await this.connection.executeQuery<Row>(query);
    if (performance.now() - this.turnStart > LONGEST_TURN_MS) {
      await setImmediate();
      this.turnStart = performance.now();
    }
    return result;
  }

  close(): Promise<void> {
    return this.driver.destroy();
  }
}
