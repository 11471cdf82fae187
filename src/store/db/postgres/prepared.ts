// Has PostgreSQL plan each statement once per connection. Planning one of ours takes several times as long as running it.

import type { PostgresCursor, PostgresPoolClient, PostgresQueryResult } from 'kysely';
import type pg from 'pg';

/** Plans take the database's memory, so a connection that has made this many is replaced. */
const MAX_STATEMENTS = 250;

const WORTH_PREPARING = /^\s*(select|with|insert|update|delete)\b/;
/** After this, a statement that was prepared before may have other columns, which PostgreSQL refuses. */
const CHANGES_COLUMNS = /^\s*alter\b/;

export class PreparingClient implements PostgresPoolClient {
  private readonly client: pg.Client;
  private readonly prepares: boolean;
  private readonly onRelease: (isWornOut: boolean) => void;
  private readonly names: Map<string, string> = new Map();
  private count = 0;

  constructor(client: pg.Client, prepares: boolean, onRelease: (isWornOut: boolean) => void) {
    this.client = client;
    this.prepares = prepares;
    this.onRelease = onRelease;
  }

  query<Row>(text: string, parameters: readonly unknown[]): Promise<PostgresQueryResult<Row>>;
  query<Row>(cursor: PostgresCursor<Row>): PostgresCursor<Row>;
  query<Row>(text: string | PostgresCursor<Row>, parameters: readonly unknown[] = []): unknown {
    if (typeof text !== 'string') throw new Error('Not used: long results are read in batches');
    return this.client.query({ name: this.prepares ? this.nameOf(text) : undefined, text, values: [...parameters] });
  }

  release(): void {
    this.onRelease(this.count >= MAX_STATEMENTS);
  }

  private nameOf(text: string): string | undefined {
    const known = this.names.get(text);
    if (known !== undefined) return known;
    if (CHANGES_COLUMNS.test(text)) this.names.clear();
    if (this.count >= MAX_STATEMENTS || !WORTH_PREPARING.test(text)) return undefined;
    const name = `s${this.count++}`;
    this.names.set(text, name);
    return name;
  }
}
