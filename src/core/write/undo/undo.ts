// The entry point for undoing: makes a new change that reverses an earlier one, unless later work stands in the way.

import type { Actor } from '../../../model/access.js';
import { requireRole, requireUser } from '../../../model/access.js';
import { changesOwnState } from '../../../model/editing/lifecycle.js';
import { conflict, notFound, required } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import type { Resource } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { resourcesById, resourcesByUri } from '../../../store/graph/resources.js';
import type { Change } from '../../../store/records/history.js';
import { findChanges } from '../../../store/records/history.js';
import type { Database } from '../../database.js';
import { readerFor } from '../../read/reader.js';
import { BulkDraft } from '../bulk/bulk-draft.js';
import type { SchemeShift } from '../derived/scheme-placement.js';
import { isInForce } from '../history/in-force.js';
import { LaterWork } from '../history/later-work.js';
import type { NetEffect } from '../net-effect.js';
import { openProject } from '../project-lock.js';
import { checkRights } from '../rights.js';
import { clippedSummary } from '../summary.js';
import { Reversal } from './reversal.js';
import { checkUndoRules } from './rules.js';

/** Whether the change is an import, or undid or redid one. Such a change may be of any size. */
export async function stemsFromImport(connection: Connection, change: Change): Promise<boolean> {
  let first: Change | undefined = change;
  while (first?.undoes) [first] = await findChanges(unrestricted(connection), { id: first.undoes, limit: 1 });
  return first?.kind === 'import';
}

/** The undo as an edit would describe itself, for the check of rights. */
async function asNetEffect({ entries, locked }: BulkDraft, shifts: SchemeShift[]): Promise<NetEffect> {
  const { tx, project } = locked;
  const resources = await resourcesById(tx, [...entries.byResource.keys()]);
  const effects = resources.map((now) => {
    const entry = entries.of(now.id);
    const delta = entries.deltaOf(entry);
    return {
      before: entries.firstStateOf(now),
      now,
      action: entry.action,
      delta,
      isRewritten: changesOwnState(entry.action, delta),
    };
  });
  const changes = unique(effects.flatMap(({ delta }) => delta.links));
  const ends = await resourcesByUri(tx, project.id, unique(changes.flatMap(({ source, target }) => [source, target])));
  const byUri = new Map([...ends, ...resources].map((resource) => [resource.uri, resource]));
  const endAt = (uri: string): Resource => required(byUri.get(uri), 'link end');
  const links = changes.map((change) => ({ ...change, source: endAt(change.source), target: endAt(change.target) }));
  return { effects, links, shifts };
}

async function reverse(draft: BulkDraft, change: Change, { isImport }: { isImport: boolean }): Promise<number> {
  const later = await LaterWork.after(draft.locked, change);
  const reversal = new Reversal(draft, later);
  await reversal.run(change);
  // An import that brought only clashes has touched no resource, and undoing it withdraws them.
  const isSpent = async (): Promise<boolean> =>
    change.size > 0 || !(await isInForce(draft.locked.tx, change.project.id, change));
  if (draft.entries.byResource.size === 0 && (await isSpent()))
    throw conflict(`Nothing of change ${change.id} is left to undo`);
  // An import takes an administrator, and may write to a read-only scheme. So may its undo.
  if (!isImport) await checkRights(draft.locked, await asNetEffect(draft, reversal.shifts));
  await checkUndoRules(draft, later, reversal.links.returned);
  return draft.record({
    kind: 'undo',
    summary: clippedSummary(`Undid: ${change.summary}`),
    undoes: change.id,
    details: {},
  });
}

/** Returns the new change's id. For a large change it blocks the thread, so servers run that as a job. */
export async function undo(database: Database, actor: Actor, id: number): Promise<number> {
  const user = requireUser(actor);
  const [change] = await findChanges(readerFor(database, user), { id, limit: 1 });
  if (!change) throw notFound(`There is no change ${id}`);
  const isImport = await stemsFromImport(database.reader, change);
  return database.write(async (tx) => {
    const locked = isImport
      ? await openProject(tx, user, change.project, 'administrator', 'undo an import')
      : await openProject(tx, user, change.project, 'editor', 'undo a change');
    if (change.account !== user.id)
      requireRole(user, 'administrator', change.project.institution, "undo someone else's change");
    const draft = new BulkDraft(locked);
    try {
      return await reverse(draft, change, { isImport });
    } finally {
      draft.close();
    }
  });
}
