// Creates the tables and indexes of storage format 1.

import type { Dialect } from '../connection.js';

export function initial(dialect: Dialect): string[] {
  const { serial, integer, text } = dialect.types;
  const int = `${integer} not null`;
  const str = `${text} not null`;
  const partOf = (table: string): string => `${int} references ${table} (id) on delete cascade`;
  // The large tables have no foreign keys: checking them would dominate an import.
  return [
    `create table termarium (name ${text} primary key, value ${str})`,

    `create table institution (id ${serial}, uuid ${str} unique, uri ${str}, code ${str} unique, name ${str},
      status_workflow ${int}, properties ${str})`,
    `create table account (
      id ${serial}, uuid ${str} unique, institution ${int} references institution (id), name ${str} unique,
      email ${text} unique, role ${str}, password_hash ${text}, disabled ${int}, created_at ${int},
      uri ${str} unique, subject ${text} unique, properties ${str})`,
    `create table credential (
      id ${serial}, account ${partOf('account')}, kind ${str}, name ${str}, hash ${str} unique,
      created_at ${int}, expires_at ${integer})`,
    'create index credential_account on credential (account)',
    `create table project (
      id ${serial}, uuid ${str} unique, uri ${str}, institution ${int} references institution (id), code ${str},
      shortcode ${str} unique, title ${str}, description ${str}, default_language ${str}, private ${int},
      properties ${str}, prefixes ${str}, annex ${str}, created_at ${int}, changed_at ${int}, unique (code, institution))`,

    // The document comes last, so that reading the other columns never has to pass over it.
    `create table resource (
      id ${serial}, project ${int}, uri ${str}, uuid ${text}, kind ${str}, status ${str}, revision ${int},
      changed_at ${int}, notation ${text}, notation_key ${text}, identifier ${text}, name ${text}, label_key ${text},
      labels ${str}, owner ${integer},
      created_at ${integer}, created_by ${text}, modified_at ${integer}, modified_by ${text},
      accepted_at ${integer}, accepted_by ${text}, deleted_at ${integer}, deleted_by ${text},
      tombstone ${text}, document ${str})`,
    'create unique index resource_uri on resource (uri, project)',
    'create unique index resource_uuid on resource (uuid) where uuid is not null',
    'create index resource_project on resource (project, id)',
    'create index resource_kind on resource (project, kind, status, id)',
    'create index resource_order on resource (project, kind, (substr(label_key, 1, 16)))',
    'create index resource_name on resource (name) where name is not null',
    `create index resource_number on resource (project, (length(notation)), notation)
      where ltrim(notation, '0123456789') = '' and notation >= '1'`,
    `create table link (
      source ${int}, relation ${str}, target ${int}, stated ${int}, position ${text}, ordinal ${int}, graphs ${text},
      primary key (source, relation, target)) ${dialect.clustered}`,
    'create index link_target on link (target, relation, position, source)',
    "create index link_foreign on link (relation) where relation not like 'skos%'",
    `create table scheme (resource ${integer} primary key, project ${partOf('project')}, code ${str} unique, settings ${str})`,
    `create table membership (
      resource ${int}, scheme ${int}, kind ${str}, state ${int}, home ${int}, local_id ${str}, position ${text},
      primary key (resource, scheme)) ${dialect.clustered}`,
    'create unique index membership_local_id on membership (scheme, local_id)',
    `create index membership_number on membership (scheme, (length(local_id)), local_id)
      where ltrim(local_id, '0123456789') = '' and local_id >= '1'`,
    'create index membership_scheme on membership (scheme, kind, state, position, resource)',

    `create table term (
      id ${integer} primary key, project ${int}, field ${int}, lang ${str}, spelling ${int},
      words ${str}, sort_key ${text}, text ${text})`,
    'create index term_start on term (field, (substr(words, 1, 32)), id, lang, project) where field < 5',
    'create index term_order on term (project, lang, (substr(sort_key, 1, 16))) where sort_key is not null',
    ...dialect.createTokenIndex('term'),
    `create table word (id ${serial}, project ${int}, word ${str}, grams ${str}, unique (project, word))`,
    ...dialect.createTokenIndex('word'),

    `create table change (
      id ${serial}, project ${partOf('project')}, at ${int}, account ${integer}, author ${str}, kind ${str},
      summary ${str}, undoes ${integer}, source_hash ${text}, details ${str}, unique (project, at))`,
    'create index change_import on change (project, source_hash) where source_hash is not null',
    `create table change_entry (
      change ${partOf('change')}, resource ${int}, action ${str}, revision ${int}, delta ${str},
      primary key (change, resource))`,
    'create index change_entry_resource on change_entry (resource, change)',
    `create table thread (id ${serial}, resource ${partOf('resource')}, closed ${int})`,
    'create index thread_resource on thread (resource)',
    `create table comment (
      id ${serial}, thread ${partOf('thread')}, account ${integer}, author ${str}, body ${str},
      created_at ${int}, updated_at ${integer})`,
    'create index comment_thread on comment (thread)',
    `create table usage (resource ${partOf('resource')}, used_by ${str}, author ${str}, created_at ${int}, primary key (resource, used_by))`,
    `create table search_profile (
      uuid ${text} primary key, uri ${str} unique, institution ${partOf('institution')}, name ${str}, creator ${str}, query ${str})`,
    `create table language (tag ${text} primary key, name ${str})`,
    `insert into language values ('de', 'German'), ('en', 'English'), ('fr', 'French'), ('la', 'Latin'), ('nl', 'Dutch'),
      ('und', 'Undetermined'), ('vls', 'Vlaams')`,
    `create table mention (resource ${int}, uri ${str}, primary key (resource, uri)) ${dialect.clustered}`,
    'create index mention_uri on mention (uri)',
  ];
}
