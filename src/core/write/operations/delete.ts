import { conflict, TermariumError } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import { propertyName } from '../../../model/rdf/namespaces.js';
import type { LinkState } from '../../../model/rdf/relations.js';
import { XL_RELATIONS } from '../../../model/rdf/relations.js';
import { isSchemeItem, type Resource, type SavedLink } from '../../../model/resource.js';
import { withStatus } from '../../../model/status.js';
import { unrestricted } from '../../../store/db/reader.js';
import { isRelationUsed } from '../../../store/graph/in-use.js';
import { incomingLinks, labelOwners, outgoingLinks } from '../../../store/graph/links.js';
import { countMembers } from '../../../store/graph/statistics.js';
import { letOthersIn } from '../../pause.js';
import { idsDeletedWith, MAX_NAMED, usesOf } from '../../read/in-use.js';
import { readerOn } from '../../read/reader.js';
import { type Draft, type LinkEnds, stateOf } from '../draft.js';
import { reinstateLink } from './links.js';

export async function allLinksOf(draft: Draft, { id }: Resource): Promise<(LinkEnds & { state: LinkState })[]> {
  const incoming = (await incomingLinks(draft.tx, [id])).filter(({ source }) => source !== id);
  return draft.withEnds([...(await outgoingLinks(draft.tx, [id])), ...incoming]);
}

/** Makes the resource a tombstone. Its links go into the tombstone, so that nothing points at it. */
export async function makeTombstone(draft: Draft, resource: Resource): Promise<void> {
  const links = await allLinksOf(draft, resource);
  await draft.removeLinks(links);
  resource.tombstone = {
    links: links.map(({ source, relation, target, state }) => ({
      source: source.uri,
      relation,
      target: target.uri,
      ...state,
    })),
    faults: [],
  };
  draft.setProperties(resource, resource.properties);
}

function inUse(uri: string, users: string[]): TermariumError {
  const named = `${users.slice(0, 3).join(', ')}${users.length > 3 ? ' and more' : ''}`;
  return new TermariumError('in-use', `${uri} is in use by ${named}; deprecate it instead, or delete it with "force"`, {
    usedBy: users.slice(0, MAX_NAMED),
  });
}

async function checkUnused({ locked: { tx, user } }: Draft, items: Resource[], going: number[]): Promise<void> {
  const uses = await usesOf(
    readerOn(tx, user),
    items.map(({ id }) => id),
    going,
  );
  if (uses[0]) throw inUse(uses[0].used, unique(uses.map((use) => use.user)));
}

/** `going` are the resources that are deleted together, which do not keep each other in use. */
export async function checkDeletable(
  draft: Draft,
  resource: Resource,
  going: ReadonlySet<number>,
  force: boolean,
): Promise<void> {
  const { tx, project } = draft.locked;
  if (resource.kind === 'scheme' && (await countMembers(tx, resource.id)).size > 0) {
    throw conflict(`The scheme ${resource.uri} is not empty; delete or move its concepts and collections first`);
  }
  if (force) return;
  if (
    resource.kind === 'relationType' &&
    (await isRelationUsed(unrestricted(tx), project.institution, propertyName(resource.uri)))
  ) {
    throw new TermariumError('in-use', `The relation type ${resource.uri} is in use; remove its links first`, {
      usedBy: [],
    });
  }
  if (isSchemeItem(resource.kind)) await checkUnused(draft, [resource], [...going]);
  const owners =
    resource.kind === 'label'
      ? await draft.load((await labelOwners(tx, [resource.id])).filter((id) => !going.has(id)))
      : [];
  if (owners.length > 0)
    throw inUse(
      resource.uri,
      owners.map(({ uri }) => uri),
    );
}

function isLabelLink({ relation }: SavedLink): boolean {
  return XL_RELATIONS.includes(relation);
}

/** Without `subtree`, children stay and lose this parent; with it, a scheme takes its members along.
 * SKOS-XL labels that nothing else has go too. */
export async function remove(
  draft: Draft,
  root: Resource,
  { subtree = false, force = false }: { subtree?: boolean; force?: boolean },
): Promise<void> {
  const toDelete = subtree ? await draft.load(await idsDeletedWith(unrestricted(draft.tx), root)) : [root];
  if (!subtree || !(isSchemeItem(root.kind) || root.kind === 'scheme'))
    await checkDeletable(draft, root, new Set([root.id]), force);
  else if (!force)
    await checkUnused(
      draft,
      toDelete.filter(({ kind }) => isSchemeItem(kind)),
      [],
    );
  for (const resource of toDelete) {
    await letOthersIn();
    await makeTombstone(draft, resource);
    for (const link of resource.tombstone?.links.filter((each) => isLabelLink(each) && each.source === resource.uri) ??
      []) {
      const label = await draft.linkEnd(link.target);
      if (label.kind === 'label' && !label.tombstone && (await labelOwners(draft.tx, [label.id])).length === 0)
        await makeTombstone(draft, label);
    }
  }
}

/** A link to something that is still deleted passes to that tombstone, and returns with it. */
export async function restore(draft: Draft, resource: Resource): Promise<void> {
  if (resource.status !== 'deleted') throw conflict(`${resource.uri} is not deleted`);
  const { tombstone } = resource;
  resource.tombstone = null;
  // Without a tombstone it was imported with the status "deleted".
  draft.setProperties(resource, tombstone ? resource.properties : withStatus(resource.properties, 'approved'));
  for (const key of tombstone?.faults ?? []) draft.toleratedFaults.add(key);
  for (const link of tombstone?.links ?? []) {
    const ends = {
      source: await draft.linkEnd(link.source),
      relation: link.relation,
      target: await draft.linkEnd(link.target),
    };
    const other = ends.source === resource ? ends.target : ends.source;
    if (other.tombstone && isLabelLink(link) && other === ends.target) await restore(draft, other);
    if (other.tombstone) {
      other.tombstone = {
        links: [...other.tombstone.links, link],
        faults: unique([...other.tombstone.faults, ...(tombstone?.faults ?? [])]),
      };
    } else if ((await draft.linkState(ends)) === null) await reinstateLink(draft, ends, null, stateOf(link));
  }
}
