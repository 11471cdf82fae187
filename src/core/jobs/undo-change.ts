// Chooses how a change is undone: an edit at once, and an import as a job.

import type { Actor } from '../../model/access.js';
import { requireRole, requireUser } from '../../model/access.js';
import { required } from '../../model/errors.js';
import { findChanges } from '../../store/records/history.js';
import type { Database } from '../database.js';
import { undoSettings } from '../project-settings.js';
import { readerOn } from '../read/reader.js';
import { stemsFromImport, undo } from '../write/undo/undo.js';
import { runJob } from './jobs.js';

/** Returns the new change's id. */
export async function undoChange(database: Database, actor: Actor, id: number): Promise<number> {
  const { reader, location } = database;
  const [found] = await findChanges(readerOn(reader, requireUser(actor)), { id, limit: 1 });
  if (found?.kind === 'settings') return undoSettings(database, actor, found);
  if (!found || !(await stemsFromImport(reader, found))) return undo(database, actor, id);
  requireRole(actor, 'administrator', found.project.institution, 'undo an import');
  const { change } = await runJob({ location, task: { type: 'revert', actor, change: id } });
  return required(change, 'change');
}
