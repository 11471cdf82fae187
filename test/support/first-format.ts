// Stores a site's vocabularies as the first release did, for tests of what migrating derives.
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { FIELDS } from '../../src/model/search/terms.js';
import { MIGRATIONS, migrate } from '../../src/store/db/migrate.js';
import { openPostgres } from '../../src/store/db/postgres/store.js';
import { ALWAYS, insertRows, rowsOf } from '../../src/store/db/sql.js';
import { openSqlite } from '../../src/store/db/sqlite/store.js';
import { TERM_STRIDE } from '../../src/store/db/term-ids.js';
import { emptyLocation } from './places.js';

const TABLES = ['institution', 'account', 'project', 'resource', 'link', 'scheme', 'membership', 'term', 'word'];

/** The first release had no terms for residual codes. The resources must have one notation at most. */
const IS_RESIDUAL_CODE = sql`field = ${FIELDS.indexOf('notation')}
  and text <> (select notation from resource r where r.id = term.id / ${sql.lit(TERM_STRIDE)})`;

/**
 * Returns the location of a new database, which is good for reading once it has been opened. `age` may put back more of
 * what the first release stored.
 */
export async function inFirstFormat({ database }, backend, age) {
  const location = await emptyLocation(backend);
  const store = await (backend === 'sqlite' ? openSqlite : openPostgres)(location, {});
  await migrate(store, MIGRATIONS.slice(0, 1));
  await store.write(async (tx) => {
    for (const table of TABLES) {
      const rows = await rowsOf(database.reader, sql`select * from ${sql.id(table)}`);
      await insertRows(
        tx,
        table,
        rows.map(({ traits: _traits, types: _types, ...row }) => row),
      );
    }
    await rowsOf(tx, sql`delete from term where ${IS_RESIDUAL_CODE}`);
    await age?.(tx);
    await tx.dialect.continueIds(tx.db, 'word', await database.reader.dialect.lastId(database.reader.db, 'word'));
    for (const table of ['term', 'word']) await tx.dialect.syncTokens(tx.db, table, 'add', ALWAYS);
  });
  await store.close();
  return location;
}

/** The same rows in a PostgreSQL database of that format, which has not been migrated further. */
export async function asPostgres(file, format) {
  const [source, location] = [new Sqlite(file), await emptyLocation('postgres')];
  const store = await openPostgres(location, {});
  await migrate(store, MIGRATIONS.slice(0, format));
  await store.write(async (tx) => {
    const tables = await tx.dialect.tableNames(tx.db);
    await sql.raw(`set local session_replication_role = replica; truncate ${tables}`).execute(tx.db);
    for (const table of tables) await insertRows(tx, table, source.prepare(`select * from ${table}`).all());
    for (const { name, seq } of source.prepare('select * from sqlite_sequence').all())
      await tx.dialect.continueIds(tx.db, name, seq);
  });
  source.close();
  await store.close();
  return location;
}
