import type { Actor, Role } from '../../model/access.js';
import type { Project, ProjectContext } from '../../model/project.js';
import type { Database } from '../database.js';
import { openProject } from './project-lock.js';

/**
 * Runs several reads and writes as one transaction. The work gets a stand-in for the database, on which reads see its
 * own writes. It must let every error through, since the steps cannot be undone one by one.
 */
export function atomically<T>(database: Database, work: (view: Database) => Promise<T>): Promise<T> {
  return database.write((tx) =>
    work({
      location: database.location,
      reader: tx,
      write: (step) => step(tx),
      snapshot: (step) => step(tx),
      close: () => database.close(),
    }),
  );
}

/** For a write that depends on what it reads: nobody else changes the project between the reading, the edit and the answer. */
export function withProject<T>(
  database: Database,
  actor: Actor,
  context: ProjectContext,
  role: Role,
  work: (view: Database, project: Project) => Promise<T>,
): Promise<T> {
  return atomically(database, async (view) =>
    work(view, (await openProject(view.reader, actor, context, role, 'edit')).project),
  );
}
