// Takes a database from storage format 1 to 2.

import type { Dialect } from '../connection.js';
import type { MigrationStep } from './step.js';

export function second(dialect: Dialect): MigrationStep[] {
  const { integer, text } = dialect.types;
  const int = `${integer} not null`;
  const str = `${text} not null`;
  return [
    `create table local_work (
      change ${int} references change (id) on delete cascade, resource ${int}, difference ${str},
      primary key (change, resource))`,
  ];
}
