// Takes a database from storage format 1 to 2.

import type { Dialect } from '../connection.js';
import { fillDerived } from './002-derived.js';
import type { MigrationStep } from './step.js';

export function second(dialect: Dialect): MigrationStep[] {
  const { serial, integer, text } = dialect.types;
  const int = `${integer} not null`;
  const str = `${text} not null`;
  return [
    `create table local_work (
      change ${int} references change (id) on delete cascade, resource ${int}, difference ${str},
      primary key (change, resource))`,

    `alter table resource add column traits ${int} default 0`,
    `alter table resource add column types ${text}`,
    fillDerived,
    // What refines SKOS changes the trees, which only `core` can work out. It does so when it opens the database.
    "insert into termarium (name, value) select 'rereading', 'due' where exists (select 1 from project)",

    // It has no foreign keys, since it outlives the users, projects and institutions that it tells of.
    `create table administration_event (
      id ${serial}, institution ${integer}, institution_code ${text}, at ${int}, author ${str},
      subject ${str}, name ${str}, action ${str}, changes ${str})`,
    'create index administration_event_institution on administration_event (institution, id)',
  ];
}
