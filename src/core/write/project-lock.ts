import { type Actor, type Role, requireRole, type User } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import { required } from '../../model/helpers.js';
import type { Project, ProjectContext } from '../../model/project.js';
import type { Connection, Store } from '../../store/db/connection.js';
import { nextChangeTime } from '../../store/records/history.js';
import { lockProject } from '../../store/records/projects.js';

/** The right to write to one project, held until the transaction ends. */
export interface Writing {
  tx: Connection;
  project: Project;
  user: User;
  /** The time of this change: later than every earlier one in the project. */
  at: number;
}

/** Every write to a project starts here: edits, undoing, imports and settings. */
export async function openProject(
  tx: Connection,
  actor: Actor,
  context: ProjectContext,
  role: Role,
  action: string,
): Promise<Writing> {
  const user = requireRole(actor, role, context.institution, action);
  const project = await lockProject(tx, context.id);
  if (!project) throw notFound(`There is no project "${context.code}"`);
  return { tx, project, user, at: nextChangeTime(project) };
}

const DISCARD = new Error('Nothing to keep');

/** A transaction that is undone, without an error, unless its result is worth keeping. */
export async function writeIf<T>(
  store: Store,
  isKept: (result: T) => boolean,
  work: (tx: Connection) => Promise<T>,
): Promise<T> {
  const discarded: T[] = [];
  try {
    return await store.write(async (tx) => {
      const result = await work(tx);
      if (isKept(result)) return result;
      discarded.push(result);
      throw DISCARD;
    });
  } catch (error) {
    if (error !== DISCARD) throw error;
    return required(discarded[0], 'result');
  }
}
