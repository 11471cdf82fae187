import type { Database } from '../../core/database.js';
import { type Described, describe } from '../../core/read/described.js';
import { readableProjects, readableSchemes } from '../../core/read/filtered-lists.js';
import { type Found, findOnlyResource, findResource, fullCode } from '../../core/read/find.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { readerFor, seenBy } from '../../core/read/reader.js';
import { childrenIn, shownParent } from '../../core/read/tree/strict-tree.js';
import type { Actor } from '../../model/access.js';
import { notFound, required } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import { childInfoOf, rootInfoOf } from './nodes.js';
import type { ChildInfo, Info, RootInfo } from './shapes.js';

export interface List {
  id: number;
  uri: string;
  settings: SchemeSettings;
}

/** A list's root or one of its nodes. */
export interface Place extends Described {
  project: Project;
  isRoot: boolean;
  /** A concept can be in several schemes; the first is the one that it shows in by itself. */
  lists: [List, ...List[]];
}

async function placeOf(database: Database, actor: Actor, { resource, places }: Found): Promise<Place> {
  const isRoot = resource.kind === 'scheme';
  const [first, ...rest] = isRoot
    ? (await readableSchemes(database, actor, resource.project)).filter(({ id }) => id === resource.id)
    : places.map(({ scheme, uri, settings }) => ({ id: scheme, uri, settings }));
  const project = (await readableProjects(database, actor)).find(({ id }) => id === resource.project);
  if (!first || !project || (!isRoot && resource.kind !== 'concept'))
    throw notFound(`There is no list or node ${resource.uri}`);
  const [described] = await describe(seenBy(database, actor), [resource], { sides: [] });
  return { ...required(described, 'node'), project, isRoot, lists: [first, ...rest] };
}

export async function findPlace(database: Database, actor: Actor, uri: string): Promise<Place> {
  return placeOf(database, actor, await findResource(readerFor(database, actor), { uri }));
}

/** A write must not guess between projects. */
export async function findOnlyPlace(database: Database, actor: Actor, uri: string, project?: Project): Promise<Place> {
  return placeOf(
    database,
    actor,
    await findOnlyResource(readerFor(database, actor), { uri, project: project && fullCode(project) }),
  );
}

export async function bareInfoOf(
  database: ScopedDatabase,
  place: Place,
  list: List = place.lists[0],
): Promise<RootInfo | ChildInfo> {
  if (place.isRoot) return rootInfoOf(place, list.settings, place.project);
  const { id } = place.resource;
  const { shown } = await childrenIn(database, list.id, await shownParent(database, list.id, id));
  return childInfoOf(place, list.uri, shown.indexOf(id));
}

export async function infoOf(database: ScopedDatabase, place: Place, list?: List): Promise<Info> {
  const info = await bareInfoOf(database, place, list);
  return 'isRootNode' in info ? { listinfo: info } : { nodeinfo: info };
}
