// Keeps track of the outside systems that say they use a resource, which protects it from deletion.

import { type Actor, requireRole, requireUser } from '../model/access.js';
import { conflict, notFound } from '../model/errors.js';
import { checkIri } from '../model/rdf/uri.js';
import { referrersOf } from '../store/graph/in-use.js';
import { outlinesById } from '../store/graph/resources.js';
import { countUsages, deleteUsage, insertUsage, usagesOf } from '../store/records/usages.js';
import type { Database } from './database.js';
import { findOnlyResource, findResource, type ResourceAddress } from './read/find.js';
import { readerFor } from './read/reader.js';
import { DEFAULT_PAGE_SIZE, isoTime, type Paged, type Paging, paged, pageOf } from './read/summaries.js';
import { type LockedProject, openProject } from './write/project-lock.js';

interface UsageView {
  usedBy: string;
  author: string;
  createdAt: string;
}

interface Usages extends Paged<UsageView> {
  /** Concepts and collections outside its schemes that link to it, and iCAT-X content that refers to it. */
  linkedFrom: string[];
  inUse: boolean;
}

export async function listUsages(database: Database, actor: Actor, request: ResourceAddress & Paging): Promise<Usages> {
  const reader = readerFor(database, actor);
  const { resource } = await findResource(reader, request);
  const page = pageOf(request);
  const items = (await usagesOf(reader, resource.id, page)).map((usage) => ({
    ...usage,
    createdAt: isoTime(usage.createdAt),
  }));
  const list = await paged(items, page, () => countUsages(reader, resource.id));
  const linking = resource.kind === 'scheme' ? [] : await referrersOf(reader, [resource.id], [], DEFAULT_PAGE_SIZE);
  return {
    ...list,
    linkedFrom: linking.map(({ user }) => user),
    inUse: list.total > 0 || linking.length > 0,
  };
}

/** Works under the project's lock, so that a resource cannot be deleted while a usage of it is being registered. */
async function changeUsage(
  database: Database,
  actor: Actor,
  address: ResourceAddress,
  work: (locked: LockedProject, id: number) => Promise<void>,
): Promise<void> {
  const { resource, project } = await findOnlyResource(readerFor(database, requireUser(actor)), address);
  await database.write(async (tx) => {
    await work(await openProject(tx, actor, project, 'editor', 'register or withdraw a usage'), resource.id);
  });
}

export function addUsage(database: Database, actor: Actor, address: ResourceAddress, usedBy: string): Promise<void> {
  return changeUsage(database, actor, address, async ({ tx, user }, id) => {
    const [resource] = await outlinesById(tx, [id]);
    if (resource?.status === 'deleted') throw conflict(`${resource.uri} is deleted`);
    await insertUsage(tx, id, checkIri(usedBy, 'usedBy'), user.name);
  });
}

export function removeUsage(database: Database, actor: Actor, address: ResourceAddress, usedBy: string): Promise<void> {
  return changeUsage(database, actor, address, async ({ tx, user, project }, id) => {
    const author = await deleteUsage(tx, id, usedBy);
    if (author === undefined) throw notFound(`No usage by ${usedBy} is registered`);
    if (author !== user.name) requireRole(user, 'administrator', project.institution, "withdraw someone else's usage");
  });
}
