// The entry points for editing: a list of operations becomes one change to one project.

import { type Actor, requireUser } from '../../model/access.js';
import type { Operation } from '../../model/editing/change.js';
import { atOperation, invalid, required, stale, TermariumError } from '../../model/errors.js';
import type { ProjectContext } from '../../model/project.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import type { Connection } from '../../store/db/connection.js';
import { findProjects } from '../../store/records/projects.js';
import type { Database } from '../database.js';
import { runJob } from '../jobs/queue.js';
import { findOnlyResource, findProject, findScheme, type ResourceAddress } from '../read/find.js';
import { changeViews } from '../read/history.js';
import { readerFor, readerOn } from '../read/reader.js';
import { preferenceIn } from '../read/summaries.js';
import { commit } from './commit.js';
import { Draft, DraftTooLarge } from './draft.js';
import type { EditRequest, EditResult, ProjectEdit } from './edit-request.js';
import { applyOperation } from './operations/apply.js';
import { followTwins } from './operations/twins.js';
import { openProject } from './project-lock.js';
import { type Step, summaryOfSteps } from './summary.js';
import { writeIf } from './transactions.js';

export const MAX_OPERATIONS = 1000;
/** A change to more resources than this leaves the thread that serves requests. */
export const MOST_RESOURCES_AT_ONCE = 2500;
const MAX_CHANGES_SHOWN = 20;

export type { EditRequest, EditResult };

/** Refuses the edit if a resource has changed since its author read it, and says by which changes. */
async function checkRevisions(draft: Draft, expected: NonNullable<EditRequest['expected']>): Promise<void> {
  for (const [uri, seen] of Object.entries(expected)) {
    const { id, revision } = await draft.described(uri);
    const revisions = [seen].flat();
    if (revisions.includes(revision)) continue;
    const changes = await changeViews(readerOn(draft.tx, draft.locked.user), {
      resource: id,
      afterRevision: Math.max(0, ...revisions),
      limit: MAX_CHANGES_SHOWN,
    });
    throw stale(uri, { revision, changes });
  }
}

/** The project that the request names, else that of its first operation, else the only one there is. */
async function projectOf(
  connection: Connection,
  actor: Actor,
  { project, operations: [first] }: EditRequest,
): Promise<ProjectContext> {
  const reader = readerOn(connection, actor);
  if (project !== undefined) return findProject(reader, project);
  const scheme = first?.op === 'create' ? first.scheme : undefined;
  const isShortId = scheme !== undefined && !scheme.includes(':');
  if (isShortId) return (await findScheme(reader, scheme)).project;
  const uri = first?.op === 'create' ? (first.parent ?? scheme) : first?.uri;
  if (uri !== undefined) return (await findOnlyResource(reader, { uri })).project;
  const projects = await findProjects(reader, {});
  if (projects.length === 1 && projects[0]) return projects[0];
  const choices = projects.map(({ name }) => name).join(', ') || 'there is none yet';
  throw invalid(`Say with "project" where this goes (${choices})`);
}

function editHere(
  database: Database,
  actor: Actor,
  project: ProjectContext,
  request: ProjectEdit,
): Promise<EditResult> {
  const { operations } = request;
  const isChange = ({ change }: EditResult): boolean => change !== null;
  return writeIf(database, isChange, async (tx) => {
    const draft = new Draft(
      await openProject(tx, actor, project, 'editor', 'edit'),
      database.isShared ? MOST_RESOURCES_AT_ONCE : undefined,
    );
    await checkRevisions(draft, request.expected ?? {});
    const steps: Step[] = [];
    for (const [index, operation] of operations.entries()) {
      try {
        steps.push(await applyOperation(draft, operation));
        await draft.updatePlacement();
      } catch (error) {
        throw error instanceof TermariumError && operations.length > 1 ? atOperation(error, index) : error;
      }
    }
    await followTwins(draft);
    const change = await commit(
      draft,
      () => request.summary || summaryOfSteps(steps, preferenceIn(project, undefined)),
      { notes: request.notes, within: request.within },
    );
    return { change, resources: steps.map(({ resource: { uri, uuid, revision } }) => ({ uri, uuid, revision })) };
  });
}

/** Like `edit`, for a caller that has found the project already. */
export async function editIn(
  database: Database,
  actor: Actor,
  project: ProjectContext,
  request: ProjectEdit,
): Promise<EditResult> {
  if (request.operations.length > MAX_OPERATIONS)
    throw invalid(`operations: a change may have ${MAX_OPERATIONS} at most`);
  try {
    return await editHere(database, actor, project, request);
  } catch (error) {
    // Only the attempt shows how much an edit touches. It has been rolled back by now.
    if (!(error instanceof DraftTooLarge)) throw error;
    const { edit: result } = await runJob({
      database,
      task: { type: 'edit', actor, project, request },
    });
    return required(result, 'result of the edit');
  }
}

/** The one way to edit: all operations take effect as one change, or none does. */
export async function edit(database: Database, actor: Actor, request: EditRequest): Promise<EditResult> {
  return editIn(database, actor, await projectOf(database.reader, requireUser(actor), request), request);
}

/** An edit of one resource that is named in any of the ways that reading takes. Returns its uuid. */
export async function editResource(
  database: Database,
  actor: Actor,
  address: ResourceAddress,
  request: { summary?: string; revisions?: number[]; operations(uri: string): Operation[] },
): Promise<string> {
  const { resource, project } = await findOnlyResource(readerFor(database, requireUser(actor)), address);
  const expected = request.revisions && { [resource.uri]: request.revisions };
  await editIn(database, actor, project, {
    summary: request.summary,
    expected,
    operations: request.operations(resource.uri),
  });
  return required(resource.uuid, 'uuid');
}

export async function configureScheme(
  database: Database,
  actor: Actor,
  name: string,
  settings: Partial<SchemeSettings>,
): Promise<void> {
  const { uri, project } = await findScheme(readerFor(database, requireUser(actor)), name);
  await editIn(database, actor, project, { operations: [{ op: 'configure', uri, settings }] });
}
