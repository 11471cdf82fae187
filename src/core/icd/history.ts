// Reads the history of ICD entities in the form that iCAT-X gives it.

import { type Actor, requireUser } from '../../model/access.js';
import type { Action } from '../../model/editing/change.js';
import { unique } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { isEmpty } from '../../model/rdf/values.js';
import { unrestricted } from '../../store/db/reader.js';
import { conceptsTouchedAfter } from '../../store/records/changed-concepts.js';
import { entriesOf, findChanges } from '../../store/records/history.js';
import type { Database } from '../database.js';
import { seenBy } from '../read/reader.js';
import { findEntity } from './read.js';

const MOST_CHANGES = 10_000;

interface HistoryEntry {
  summary: string;
  author: string;
  at: number;
}

/** Newest first, with an entry for each part that a change edited. Imports that only added are left out. */
export async function entityHistory(
  database: Database,
  actor: Actor,
  project: Project,
  uri: string,
): Promise<HistoryEntry[]> {
  requireUser(actor);
  const { id } = await findEntity(seenBy(database, actor), project, uri);
  const changes = await findChanges(unrestricted(database.reader), { resource: id, limit: MOST_CHANGES });
  const imports = await entriesOf(
    database.reader,
    changes.filter(({ kind }) => kind === 'import').map((change) => change.id),
    { resource: id },
  );
  const additions = imports
    .filter(({ delta }) => isEmpty(delta.removed) && delta.links.every(({ before }) => !before))
    .map(({ change }) => change);
  return changes
    .filter((change) => !additions.includes(change.id))
    .flatMap(({ summary, author, at, details }) =>
      (details.notes?.[uri] ?? [summary]).map((text) => ({ summary: text, author, at })),
    );
}

type ChangedEntities = Record<'createdEntities' | 'updatedEntities' | 'deletedEntities', string[]>;

/** Waits for any write under way, whose time may lie before now, so that a client can poll by its own clock. */
export async function changedEntities(
  database: Database,
  actor: Actor,
  project: Project,
  after: number,
): Promise<ChangedEntities> {
  requireUser(actor);
  await database.write((tx) => tx.dialect.lock(tx.db, project.id));
  const touched = await conceptsTouchedAfter(database.reader, project.id, after);
  const deleted = touched.filter(({ status }) => status === 'deleted');
  const live = touched.filter(({ status }) => status !== 'deleted');
  const urisOf = (concepts: typeof touched, wanted: Action): string[] =>
    unique(concepts.filter(({ action }) => action === wanted).map(({ uri }) => uri));
  return {
    createdEntities: unique([...urisOf(touched, 'created'), ...urisOf(live, 'restored')]),
    updatedEntities: urisOf(touched, 'updated'),
    deletedEntities: urisOf(deleted, 'deleted'),
  };
}
