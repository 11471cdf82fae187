// Puts what has turned out to be a concept, a collection or a scheme into the trees.

import { randomUUID } from 'node:crypto';
import { required } from '../../../model/errors.js';
import { batches, unique } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import { IN_SCHEME, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import { externalResource, hasOwnKind, isSchemeItem, type Resource } from '../../../model/resource.js';
import { defaultSchemeSettings } from '../../../model/scheme-settings.js';
import { isMadeUri } from '../../../model/tree/placement.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { linkKeysFrom } from '../../../store/graph/links.js';
import { type Placeable, placeables } from '../../../store/graph/memberships.js';
import { allocateIds, insertResources, resourcesById, updateResource } from '../../../store/graph/resources.js';
import { findSchemes, saveScheme, settingsOf } from '../../../store/graph/schemes.js';
import { type ItemKind, PLACEMENT_BATCH_SIZE, placeItems } from '../derived/scheme-placement.js';
import { freeSchemeId } from '../operations/scheme-ids.js';

export async function settleScheme(tx: Connection, project: Project, scheme: Resource): Promise<void> {
  await updateResource(tx, {
    ...scheme,
    kind: 'scheme',
    uuid: scheme.uuid ?? randomUUID(),
    revision: scheme.revision || 1,
  });
  if (!(await settingsOf(tx, scheme.id)))
    await saveScheme(tx, project.id, scheme.id, defaultSchemeSettings(await freeSchemeId(tx, project.code)));
}

/** As in an import: the only scheme, or else for concepts one that is made for them. */
async function fallbackScheme(tx: Connection, project: Project, kind: ItemKind): Promise<number> {
  const schemes = await findSchemes(unrestricted(tx), { project: project.id });
  const found = schemes.length === 1 || kind === 'collection' ? schemes[0] : schemes.find(({ uri }) => isMadeUri(uri));
  if (found) return found.id;
  const id = required((await allocateIds(tx, 1))[0], 'id');
  const made = externalResource(id, project.id, `urn:uuid:${randomUUID()}`, project.changedAt + 1);
  await insertResources(tx, [made]);
  await settleScheme(tx, project, made);
  return id;
}

/** Returns the ids of the resources that became schemes because these name them as theirs. */
export async function placeAnew(tx: Connection, project: Project, ids: Iterable<number>): Promise<number[]> {
  const named: number[] = [];
  const items: Placeable[] = [];
  for (const batch of batches(ids, PLACEMENT_BATCH_SIZE)) {
    const found = (await placeables(tx, batch)).filter(({ kind }) => isSchemeItem(kind));
    for (const item of found) items.push(item);
    const links = await linkKeysFrom(
      tx,
      found.map(({ id }) => id),
      [IN_SCHEME, TOP_CONCEPT_OF],
    );
    for (const scheme of await resourcesById(tx, unique(links.map(({ target }) => target)))) {
      if (hasOwnKind(scheme.kind)) continue;
      await settleScheme(tx, project, scheme);
      named.push(scheme.id);
    }
  }
  for (const kind of ['concept', 'collection'] as const) {
    const own = items.filter((item) => item.kind === kind).map(({ id }) => id);
    for (const batch of batches(own, PLACEMENT_BATCH_SIZE))
      await placeItems(tx, batch, kind, () => fallbackScheme(tx, project, kind));
  }
  return named;
}
