// Finds the list or node that an IRI names, and where it stands among its siblings.

import { type Described, describe } from '../../core/read/described.js';
import { readableProjects, readableSchemes } from '../../core/read/filtered-lists.js';
import { type Found, findOnlyLiveResource, findResource, fullCode } from '../../core/read/find.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { shownPosition } from '../../core/read/tree/strict-tree.js';
import type { Actor } from '../../model/access.js';
import { notFound, required } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import { childInfoOf, rootInfoOf } from './nodes.js';
import type { ChildInfo, Info, RootInfo } from './shapes.js';

export interface DspList {
  id: number;
  uri: string;
  settings: SchemeSettings;
}

/** A list's root or one of its nodes. */
export interface ListNode extends Described {
  project: Project;
  isRoot: boolean;
  /** A concept can be in several schemes; the first is the one that it shows in by itself. */
  lists: [DspList, ...DspList[]];
}

async function listNodeOf(database: ScopedDatabase, actor: Actor, { resource, places }: Found): Promise<ListNode> {
  const isRoot = resource.kind === 'scheme';
  const [first, ...rest] = isRoot
    ? (await readableSchemes(database, actor, resource.project)).filter(({ id }) => id === resource.id)
    : places.map(({ scheme, uri, settings }) => ({ id: scheme, uri, settings }));
  const project = (await readableProjects(database, actor)).find(({ id }) => id === resource.project);
  if (!first || !project || (!isRoot && resource.kind !== 'concept'))
    throw notFound(`There is no list or node ${resource.uri}`);
  const [described] = await describe(database, [resource], { sides: [], withNotes: true });
  return { ...required(described, 'node'), project, isRoot, lists: [first, ...rest] };
}

export async function findNode(database: ScopedDatabase, actor: Actor, uri: string): Promise<ListNode> {
  return listNodeOf(database, actor, await findResource(database.reader, { uri }));
}

/** A write must not guess between projects. */
export async function findOnlyNode(
  database: ScopedDatabase,
  actor: Actor,
  uri: string,
  project?: Project,
): Promise<ListNode> {
  const found = await findOnlyLiveResource(database.reader, { uri, project: project && fullCode(project) });
  return listNodeOf(database, actor, found);
}

export async function bareInfoOf(
  database: ScopedDatabase,
  node: ListNode,
  list: DspList = node.lists[0],
): Promise<RootInfo | ChildInfo> {
  if (node.isRoot) return rootInfoOf(node, list.settings, node.project);
  return childInfoOf(node, list.uri, await shownPosition(database, list.id, node.resource.id));
}

export async function infoOf(database: ScopedDatabase, node: ListNode, list?: DspList): Promise<Info> {
  const info = await bareInfoOf(database, node, list);
  return 'isRootNode' in info ? { listinfo: info } : { nodeinfo: info };
}
