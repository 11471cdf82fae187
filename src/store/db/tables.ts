// Declares the row type of every table. The migrations create the tables themselves.

import type { Generated } from 'kysely';
import type { Role } from '../../model/access.js';
import type { EventAction, EventSubject } from '../../model/administration.js';
import type { Action, ChangeKind } from '../../model/editing/change.js';
import type { Kind } from '../../model/resource.js';
import type { Status } from '../../model/status.js';

/** Flags are 0 or 1 and times are milliseconds, in both databases. */
export interface Tables {
  termarium: { name: string; value: string };
  institution: {
    id: Generated<number>;
    uuid: string;
    uri: string;
    code: string;
    name: string;
    status_workflow: number;
    properties: string;
  };
  account: {
    id: Generated<number>;
    uuid: string;
    institution: number;
    name: string;
    email: string | null;
    role: Role;
    password_hash: string | null;
    disabled: number;
    created_at: number;
    uri: string;
    subject: string | null;
    properties: string;
  };
  credential: {
    id: Generated<number>;
    account: number;
    kind: 'key' | 'session' | 'setup';
    name: string;
    hash: string;
    created_at: number;
    expires_at: number | null;
  };
  wrong_password: { counter: string; failures: number; expires_at: number };
  project: {
    id: Generated<number>;
    uuid: string;
    uri: string;
    institution: number;
    code: string;
    shortcode: string;
    title: string;
    description: string;
    default_language: string;
    private: number;
    properties: string;
    prefixes: string;
    /** `Project.annex` as JSON. */
    annex: string;
    created_at: number;
    changed_at: number;
  };
  resource: {
    id: number;
    project: number;
    uri: string;
    uuid: string | null;
    kind: Kind;
    status: Status;
    revision: number;
    changed_at: number;
    notation: string | null;
    notation_key: string | null;
    identifier: string | null;
    name: string | null;
    label_key: string | null;
    labels: string;
    owner: number | null;
    created_at: number | null;
    created_by: string | null;
    modified_at: number | null;
    modified_by: string | null;
    accepted_at: number | null;
    accepted_by: string | null;
    deleted_at: number | null;
    deleted_by: string | null;
    tombstone: string | null;
    document: string;
    /** Bits for what the document says; see `graph/traits.ts`. */
    traits: number;
    /** A JSON array of its types other than the usual one of its kind, or null if it has none. */
    types: string | null;
  };
  link: {
    source: number;
    relation: string;
    target: number;
    stated: number;
    position: string | null;
    ordinal: number;
    graphs: string | null;
  };
  scheme: { resource: number; project: number; code: string; settings: string };
  membership: {
    resource: number;
    scheme: number;
    kind: Kind;
    state: number;
    home: number;
    local_id: string;
    position: string | null;
  };
  term: {
    id: number;
    project: number;
    field: number;
    lang: string;
    spelling: number;
    words: string;
    sort_key: string | null;
    text: string | null;
  };
  word: { id: Generated<number>; project: number; word: string; grams: string };
  change: {
    id: Generated<number>;
    project: number;
    at: number;
    account: number | null;
    author: string;
    kind: ChangeKind;
    summary: string;
    undoes: number | null;
    source_hash: string | null;
    details: string;
  };
  change_entry: { change: number; resource: number; action: Action; revision: number; delta: string };
  local_work: { change: number; resource: number; difference: string };
  administration_event: {
    id: Generated<number>;
    institution: number | null;
    institution_code: string | null;
    at: number;
    author: string;
    subject: EventSubject;
    name: string;
    action: EventAction;
    /** `EventChanges` as JSON. */
    changes: string;
  };
  thread: { id: Generated<number>; resource: number; closed: number };
  comment: {
    id: Generated<number>;
    thread: number;
    account: number | null;
    author: string;
    body: string;
    created_at: number;
    updated_at: number | null;
  };
  search_profile: { uuid: string; uri: string; institution: number; name: string; creator: string; query: string };
  language: { tag: string; name: string };
  mention: { resource: number; uri: string };
  usage: { resource: number; used_by: string; author: string; created_at: number };
}
