// Keeps the administration history: who added, changed or deleted a user or an institution, or erased a project.

import { type Actor, requireRole, requireUser } from '../../model/access.js';
import type { AdministrationEvent, EventAction, EventValues } from '../../model/administration.js';
import type { Transition } from '../../model/editing/change.js';
import { notFound, required } from '../../model/errors.js';
import type { Institution, Project } from '../../model/project.js';
import { FIRST_INSTITUTION } from '../../model/scope.js';
import type { Connection } from '../../store/db/connection.js';
import type { Account } from '../../store/records/accounts.js';
import { findEvents, insertEvent, type NewEvent } from '../../store/records/administration.js';
import { listInstitutions } from '../../store/records/institutions.js';
import { changedSettings } from '../changed-settings.js';
import type { Database } from '../database.js';
import { isoTime, pageOf } from '../read/summaries.js';

/** What is added has no `before`, and what is deleted has no `after`. */
type States<T> = Partial<Transition<T>>;

function actionOf({ before, after }: States<unknown>): EventAction {
  if (!before) return 'added';
  return after ? 'changed' : 'deleted';
}

function latestOf<T>(states: States<T>): T {
  return required(states.after ?? states.before, 'state');
}

function valuesOf<T>({ before, after }: States<T>, recorded: (state: T) => EventValues): Transition<EventValues> {
  const values = { before: before ? recorded(before) : {}, after: after ? recorded(after) : {} };
  if (!before || !after) return values;
  return changedSettings(values.before, values.after) ?? { before: {}, after: {} };
}

/** A write that changed nothing leaves no event. */
async function record(tx: Connection, event: NewEvent): Promise<void> {
  const isEmpty = event.action === 'changed' && event.withheld.length + Object.keys(event.after).length === 0;
  if (!isEmpty) await insertEvent(tx, event);
}

/** A user's properties are whatever a client sent, so they are treated as secret too. */
function withheldOf({ before, after }: States<Account>): string[] {
  if (!before || !after) return [];
  const secrets = ({ passwordHash, properties }: Account): object => ({ password: passwordHash, properties });
  return Object.keys(changedSettings(secrets(before), secrets(after))?.after ?? {});
}

export function recordUser(tx: Connection, author: string, states: States<Account>): Promise<void> {
  const { name, institution, institutionCode } = latestOf(states);
  return record(tx, {
    author,
    institution: { id: institution, code: institutionCode },
    subject: 'user',
    name,
    action: actionOf(states),
    ...valuesOf(states, ({ role, email, disabled }) => ({ role, email, disabled })),
    withheld: withheldOf(states),
  });
}

export function recordInstitution(tx: Connection, author: string, states: States<Institution>): Promise<void> {
  const institution = latestOf(states);
  return record(tx, {
    author,
    institution,
    subject: 'institution',
    name: institution.code,
    action: actionOf(states),
    ...valuesOf(states, ({ code, name, statusWorkflow, properties }) => ({ code, name, statusWorkflow, properties })),
    withheld: [],
  });
}

/** The project's own history goes with it, so this is the only trace that is left. */
export function recordErasure(tx: Connection, author: string, project: Project): Promise<void> {
  return record(tx, {
    author,
    institution: { id: project.institution, code: project.institutionCode },
    subject: 'project',
    name: project.code,
    action: 'deleted',
    before: { title: project.title, uuid: project.uuid, private: project.private },
    after: {},
    withheld: [],
  });
}

/** `areOwn` says whether the server had and has definitions other than the defaults. */
export function recordDefinitions(tx: Connection, author: string, areOwn: Transition<boolean>): Promise<void> {
  return insertEvent(tx, {
    author,
    institution: null,
    subject: 'definitions',
    name: 'ICD',
    action: 'changed',
    before: { default: !areOwn.before },
    after: { default: !areOwn.after },
    withheld: [],
  });
}

export interface EventView extends Omit<AdministrationEvent, 'at'> {
  at: string;
}

interface EventChoice {
  institution?: string;
  /** The `next` of the page before. */
  cursor?: number;
  limit?: number;
}

/** The institution whose events are asked for. Root sees all unless it names one, and others see their own. */
async function chosenInstitution({ reader }: Database, actor: Actor, code?: string): Promise<number | undefined> {
  const user = requireUser(actor);
  if (code === undefined && user.role === 'root') return undefined;
  const own = user.institution ?? FIRST_INSTITUTION;
  const id = code === undefined ? own : (await listInstitutions(reader)).find((each) => each.code === code)?.id;
  if (id === undefined) throw notFound(`There is no institution "${code}"`);
  requireRole(user, 'administrator', id, 'read the administration history');
  return id;
}

/** Newest first. */
export async function administrationHistory(
  database: Database,
  actor: Actor,
  choice: EventChoice,
): Promise<{ items: EventView[]; next: number | null }> {
  const institution = await chosenInstitution(database, actor, choice.institution);
  const { limit } = pageOf(choice);
  const found = await findEvents(database.reader, { institution, before: choice.cursor, limit: limit + 1 });
  const items = found.slice(0, limit).map((event) => ({ ...event, at: isoTime(event.at) }));
  return { items, next: found.length > limit ? (items.at(-1)?.id ?? null) : null };
}
