// Chooses how a change is undone: a small edit at once, and a large one or an import as a job.

import type { Actor } from '../../model/access.js';
import { requireRole, requireUser } from '../../model/access.js';
import { required } from '../../model/errors.js';
import { findChanges } from '../../store/records/history.js';
import type { Database } from '../database.js';
import { undoSettings } from '../project-settings.js';
import { readerOn } from '../read/reader.js';
import { MOST_RESOURCES_AT_ONCE } from '../write/edit.js';
import { stemsFromImport, undo } from '../write/undo/undo.js';
import { runJob } from './queue.js';

/** Returns the new change's id. */
export async function undoChange(database: Database, actor: Actor, id: number): Promise<number> {
  const { reader } = database;
  const [found] = await findChanges(readerOn(reader, requireUser(actor)), { id, limit: 1 });
  if (found?.kind === 'settings') return undoSettings(database, actor, found);
  const isImport = found !== undefined && (await stemsFromImport(reader, found));
  if (!found || (!isImport && found.size <= MOST_RESOURCES_AT_ONCE)) return undo(database, actor, id);
  if (isImport) requireRole(actor, 'administrator', found.project.institution, 'undo an import');
  else requireRole(actor, 'editor', found.project.institution, 'undo a change');
  const { change } = await runJob({ database, task: { type: 'revert', actor, change: id } });
  return required(change, 'change');
}
