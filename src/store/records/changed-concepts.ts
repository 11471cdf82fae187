// Tells from the history which concepts of a project have changed since a given time.

import { sql } from 'kysely';
import type { Action } from '../../model/editing/change.js';
import type { Status } from '../../model/status.js';
import type { Connection } from '../db/connection.js';
import { rowsOf } from '../db/sql.js';

export interface ChangedConcept {
  uri: string;
  status: Status;
  action: Action;
}

/**
 * What the changes strictly after this time did to a project's concepts. A concept that an import adds has no entry in
 * the history, so it is found by its time.
 */
export function conceptsTouchedAfter(
  connection: Connection,
  project: number,
  after: number,
): Promise<ChangedConcept[]> {
  return rowsOf(
    connection,
    sql<ChangedConcept>`
      select r.uri, r.status, e.action from change c cross join change_entry e cross join resource r
      where c.project = ${project} and c.at > ${after} and e.change = c.id and r.id = e.resource and r.kind = 'concept'
      union
      select r.uri, r.status, 'created' from (
        select min(at) as at from change where project = ${project} and at > ${after} and kind = 'import') first_import
        cross join resource r
      where first_import.at is not null and r.project = ${project} and r.kind = 'concept' and r.changed_at >= first_import.at
        and not exists (select 1 from change_entry e cross join change c
          where e.resource = r.id and c.id = e.change and (c.at <= ${after} or e.action = 'created'))
        and (r.revision = 1 or not exists (
          select 1 from change where project = ${project} and at <= ${after} and kind <> 'settings'))
      order by 1`,
  );
}
