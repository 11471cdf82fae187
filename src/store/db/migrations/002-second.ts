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
    // Names that start with a text are read the shortest first, and synonyms are listed from A to Z.
    'drop index term_start',
    `create index term_start on term (
      (field * 64 + case when field < 2 then length(substr(words, 1, 24)) else 0 end), (substr(words, 1, 32)), id, lang, project, field)
      where field < 5`,
    ...dialect.splitTermIndex(),
    'drop index term_order',
    'create index term_order on term (project, lang, (substr(sort_key, 1, 16))) where sort_key is not null and text is null',
    `create index term_synonym_order on term (project, lang, (substr(sort_key, 1, 16)))
      where sort_key is not null and text is not null`,
    // This is the last segment of the URI.
    `create index resource_segment on resource (
      (substr(rtrim(uri, '/#'), length(rtrim(rtrim(uri, '/#'), replace(replace(replace(uri, '/', ''), '#', ''), ':', ''))) + 1)))
      where kind in ('concept', 'collection')`,
    fillDerived,
    // What refines SKOS changes the trees, which only `core` can work out. It does so when it opens the database.
    "insert into termarium (name, value) select 'rereading', 'due' where exists (select 1 from project)",

    // It has no foreign keys, since it outlives the users, projects and institutions that it tells of.
    `create table administration_event (
      id ${serial}, institution ${integer}, institution_code ${text}, at ${int}, author ${str},
      subject ${str}, name ${str}, action ${str}, changes ${str})`,
    'create index administration_event_institution on administration_event (institution, id)',

    `create table wrong_password (counter ${text} primary key, failures ${int}, expires_at ${int})`,
  ];
}
