// The one rule for revisions and stamps: who created, modified, accepted and deleted a resource, and when.

import { hasScheme } from '../rdf/uri.js';
import type { Resource, Stamps } from '../resource.js';
import { statedStamps } from '../resource.js';
import { statusOf } from '../status.js';
import type { Action } from './change.js';

export interface Signature {
  at: number;
  user: { name: string };
  project: { statusWorkflow: boolean };
}

/** The stamps that neither move at every change nor follow from being deleted. */
const LASTING = ['createdAt', 'createdBy', 'acceptedAt', 'acceptedBy'] as const;

function stampsOfEdit(before: Resource, now: Resource, action: Action, { at, user, project }: Signature): Stamps {
  const stamps = { ...now.stamps, modifiedAt: at, modifiedBy: user.name };
  if (action === 'created') Object.assign(stamps, { createdAt: at, createdBy: user.name });
  if (action === 'deleted') Object.assign(stamps, { deletedAt: at, deletedBy: user.name });
  if (now.status !== 'deleted') Object.assign(stamps, { deletedAt: null, deletedBy: null });
  const wasApproved = action === 'created' ? !project.statusWorkflow : statusOf(before.properties) === 'approved';
  if (now.status === 'approved' && !wasApproved) Object.assign(stamps, { acceptedAt: at, acceptedBy: user.name });
  return stamps;
}

/** What a file states counts, and a stamp that came from a statement goes with it. */
function withStated(stamps: Stamps, before: Resource, now: Resource, stated: Stamps): Stamps {
  const wasStated = statedStamps(before.properties);
  const stillStated = statedStamps(now.properties);
  const result = { ...stamps };
  for (const name of LASTING) {
    const isDropped = wasStated[name] === stamps[name] && stillStated[name] === null;
    if (stated[name] !== null || isDropped) Object.assign(result, { [name]: stated[name] });
  }
  // An old date must not hide a change from those who ask what was modified lately.
  if (stated.modifiedAt !== null && stated.modifiedAt !== wasStated.modifiedAt)
    Object.assign(result, { modifiedAt: stated.modifiedAt, modifiedBy: stated.modifiedBy });
  if (now.status === 'deleted' && stated.deletedAt !== null)
    Object.assign(result, { deletedAt: stated.deletedAt, deletedBy: stated.deletedBy });
  return result;
}

/** Gives `now` its revision and stamps. `stated` are those that a file gives, if the change is an import. */
export function stamp(before: Resource, now: Resource, action: Action, signature: Signature, stated?: Stamps): void {
  now.revision = before.revision + 1;
  now.changedAt = signature.at;
  if (stated && action === 'created') {
    now.stamps = stated;
    return;
  }
  const stamps = stampsOfEdit(before, now, action, signature);
  now.stamps = stated ? withStated(stamps, before, now, stated) : stamps;
}

/** The earlier values of the lasting stamps that differ; undefined if none does. */
export function replacedStamps(before: Resource, now: Resource): Partial<Stamps> | undefined {
  const names = before.kind === 'external' ? [] : LASTING.filter((name) => before.stamps[name] !== now.stamps[name]);
  return names.length === 0 ? undefined : Object.fromEntries(names.map((name) => [name, before.stamps[name]]));
}

export const STAMP_EVENTS = ['created', 'modified', 'accepted', 'deleted'] as const;

/** Who did something here, and when. */
export interface OwnStamp {
  event: (typeof STAMP_EVENTS)[number];
  name: string;
  at: number;
}

/** The stamps that were made on this server. A name that came with a file is not that of an account, even if one has it too. */
export function ownStamps({ stamps, properties }: Resource): OwnStamp[] {
  const named = STAMP_EVENTS.flatMap((event) => {
    const name = stamps[`${event}By`];
    const at = stamps[`${event}At`];
    return name === null || at === null || hasScheme(name) ? [] : { event, name, at };
  });
  if (named.length === 0) return named;
  const stated = statedStamps(properties);
  return named.filter(({ event, name, at }) => stated[`${event}By`] !== name || stated[`${event}At`] !== at);
}
