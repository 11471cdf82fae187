// Fills in the columns `traits` and `types` for the resources that were stored without them.

import { sql } from 'kysely';
import { groupBy } from '../../../model/iterables.js';
import { traitColumns } from '../../graph/traits.js';
import type { Connection } from '../connection.js';
import { among, rowsOf } from '../sql.js';
import type { Tables } from '../tables.js';

const BATCH_SIZE = 2000;

export async function fillTraits(tx: Connection): Promise<void> {
  for (let after = 0; ; ) {
    const rows = await rowsOf(
      tx,
      sql<Pick<Tables['resource'], 'id' | 'kind' | 'document'>>`
      select id, kind, document from resource where id > ${after} order by id limit ${sql.lit(BATCH_SIZE)}`,
    );
    const last = rows.at(-1);
    if (!last) return;
    const derived = rows.map(({ id, kind, document }) => ({ id, ...traitColumns(kind, JSON.parse(document)) }));
    // Most resources are alike in these columns, so a batch takes only a few statements.
    for (const alike of groupBy(derived, ({ traits, types }) => `${traits} ${types}`).values()) {
      const [first] = alike;
      if (!first || (first.traits === 0 && first.types === null)) continue;
      const ids = alike.map(({ id }) => id);
      await rowsOf(
        tx,
        sql`update resource set traits = ${first.traits}, types = ${first.types} where ${among(tx, 'id', ids)}`,
      );
    }
    after = last.id;
  }
}
