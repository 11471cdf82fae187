// Checks that the user may make a change: editors only propose concepts, and nobody edits a read-only scheme.

import type { User } from '../../model/access.js';
import { hasRole, requireRole } from '../../model/access.js';
import { isStructural } from '../../model/editing/rules.js';
import { forbidden, TermariumError } from '../../model/errors.js';
import { BROADER, formsOf, REPLACED_BY, SUPERORDINATE, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import type { Resource } from '../../model/resource.js';
import { statusOf } from '../../model/status.js';
import type { Connection } from '../../store/db/connection.js';
import { placesOf, settingsOf } from '../../store/graph/schemes.js';
import type { LinkEdit } from './draft.js';
import type { NetEffect } from './net-effect.js';
import type { LockedProject } from './project-lock.js';

/** These describe their source, even where the target states them: `A replaces B` says what has become of B. */
const ABOUT_SOURCE = [REPLACED_BY, SUPERORDINATE, 'skos:broadMatch'];

/**
 * The ends whose descriptions a link edit changes. Having a parent is part of the child, and the order of the children
 * is part of the parent.
 */
function editedEnds({ source, relation, target, before, after }: LinkEdit): Resource[] {
  if (before && after) return [before.ordinal === after.ordinal ? target : source];
  if (relation === BROADER || relation === TOP_CONCEPT_OF) return [source];
  const stated = before?.stated ?? after?.stated ?? 0;
  const stating = formsOf(relation)
    .filter(({ bit }) => stated & bit)
    .map(({ inverted }) => (inverted ? target : source));
  return ABOUT_SOURCE.includes(relation) && source.kind !== 'external' ? [source, ...stating] : stating;
}

function editedResources({ effects, links }: NetEffect): Set<Resource> {
  const rewritten = effects
    .filter(({ isRewritten, delta }) => isRewritten || delta.tops.length > 0)
    .map(({ now }) => now);
  return new Set([...rewritten, ...links.flatMap(editedEnds)]);
}

/** An editor may change only their own labels, and their own concepts while these are candidates. */
function checkProposal(user: User, before: Resource, now: Resource): void {
  const states = [before, now].filter(({ kind }) => kind !== 'external');
  const isOpen = states.every(
    ({ kind, properties }) => kind === 'label' || (kind === 'concept' && statusOf(properties) === 'candidate'),
  );
  if (isOpen && now.owner === user.id) return;
  throw forbidden(
    `To change ${now.uri} in this way takes the role administrator: editors propose concepts, and change their own while these are candidates`,
  );
}

/** An editor takes back only their own deletion, since anyone else's is an administrator's decision. */
export function checkMayRestore({ user, project }: LockedProject, { uri, tombstone, stamps }: Resource): void {
  if (tombstone && stamps.deletedBy !== null && stamps.deletedBy !== user.name)
    requireRole(user, 'administrator', project.institution, `restore ${uri}, which someone else deleted,`);
}

/** Refuses if a resource is a read-only scheme, is in one, or was in one before the change. */
async function checkWritable(tx: Connection, net: NetEffect, resources: Set<Resource>): Promise<void> {
  const ids = new Set([...resources].map(({ id }) => id));
  const current = ids.size === 0 ? [] : await placesOf(tx, [...ids]);
  const others = [
    ...net.shifts.filter(({ resource }) => ids.has(resource)).map(({ scheme }) => scheme),
    ...[...resources].filter(({ kind }) => kind === 'scheme').map(({ id }) => id),
  ];
  const settings = new Map(current.map((place) => [place.scheme, place.settings]));
  for (const scheme of others) {
    const found = settings.get(scheme) ?? (await settingsOf(tx, scheme));
    if (found) settings.set(scheme, found);
  }
  for (const [scheme, { readOnly, id }] of settings) {
    // The change that locks a scheme may still edit it.
    const wasReadOnly = net.effects.find(({ now }) => now.id === scheme)?.delta.settings?.before.readOnly ?? readOnly;
    if (readOnly && wasReadOnly) throw new TermariumError('read-only', `The scheme "${id}" is read-only`);
  }
}

/** Rights are checked on the net effect, so that no choice of operations gets round one. */
export async function checkRights(locked: LockedProject, net: NetEffect): Promise<void> {
  const { tx, user, project } = locked;
  const edited = editedResources(net);
  if (!hasRole(user, 'administrator', project.institution)) {
    const reconfigured = net.effects.filter(({ delta }) => delta.settings).map(({ now }) => now);
    const earlier = new Map(net.effects.map(({ before }) => [before.id, before]));
    for (const resource of [...edited, ...reconfigured])
      checkProposal(user, earlier.get(resource.id) ?? resource, resource);
    for (const { before, action } of net.effects) if (action === 'restored') checkMayRestore(locked, before);
  }
  const structure = net.links
    .filter(({ relation }) => isStructural(relation))
    .flatMap(({ source, target }) => [source, target]);
  await checkWritable(tx, net, new Set([...edited, ...structure]));
}
