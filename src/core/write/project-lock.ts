// Checks a writer's role and locks the project, so that its changes happen one after another.

import { type Actor, type Role, requireRole, type User } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import type { Project, ProjectContext } from '../../model/project.js';
import type { Connection } from '../../store/db/connection.js';
import { nextChangeTime } from '../../store/records/history.js';
import { lockProject } from '../../store/records/projects.js';
import type { Database } from '../database.js';
import type { ScopedDatabase } from '../read/reader.js';
import { seenBy } from '../read/reader.js';
import { atomically } from './transactions.js';

/** A project that this user may write to, and that nobody else can change until the transaction ends. */
export interface LockedProject {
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
): Promise<LockedProject> {
  const user = requireRole(actor, role, context.institution, action);
  const project = await lockProject(tx, context.id);
  if (!project) throw notFound(`There is no project "${context.code}"`);
  // The lock sees all projects, and its name for this one would tell of a private namesake.
  const name = project.code === context.code ? context.name : project.code;
  return { tx, project: { ...project, name }, user, at: nextChangeTime(project) };
}

/**
 * For a write that depends on what it reads: nobody else changes the project between the reading, the edit and the
 * answer.
 */
export function withProject<T>(
  database: Database,
  actor: Actor,
  context: ProjectContext,
  role: Role,
  work: (view: ScopedDatabase, project: Project) => Promise<T>,
): Promise<T> {
  return atomically(database, async (view) => {
    const { project } = await openProject(view.reader, actor, context, role, 'edit');
    return work(seenBy(view, actor), project);
  });
}
