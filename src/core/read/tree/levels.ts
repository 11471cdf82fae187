// Lists one level of a tree for every API and page: the tops of a scheme, or the children of a parent.

import type { Actor } from '../../../model/access.js';
import { invalid } from '../../../model/errors.js';
import type { Side } from '../../../model/rdf/relations.js';
import { formOf, MEMBER_LIST, relationUnder } from '../../../model/rdf/relations.js';
import { hasType } from '../../../model/rdf/values.js';
import type { Kind, Resource } from '../../../model/resource.js';
import { isSchemeItem, ORDERED_COLLECTION } from '../../../model/resource.js';
import type { SchemeSettings, SiblingOrder } from '../../../model/scheme-settings.js';
import type { Preference } from '../../../model/text/language.js';
import type { TreeOrder } from '../../../model/tree/sibling-order.js';
import type { Reader } from '../../../store/db/reader.js';
import { EVERY_ROW } from '../../../store/db/sql.js';
import type { End } from '../../../store/graph/link-ends.js';
import { endsAround } from '../../../store/graph/link-ends.js';
import { targetsStatedIn } from '../../../store/graph/links.js';
import type { Scheme } from '../../../store/graph/schemes.js';
import type { Branch, Level } from '../../../store/graph/tree.js';
import { branchesOf, countBranches } from '../../../store/graph/tree.js';
import type { Database } from '../../database.js';
import type { ResourceAddress } from '../find.js';
import { findResource, findScheme } from '../find.js';
import type { ScopedDatabase } from '../reader.js';
import { readerFor } from '../reader.js';
import type { Paged, Paging, StatusChoice, Summary } from '../summaries.js';
import { paged, pageOf, preferenceIn, statusesOf, summaryOf } from '../summaries.js';

export interface TreeNode extends Summary {
  hasChildren: boolean;
}

interface TreeOptions extends Paging, StatusChoice {
  lang?: string;
  /** The scheme's own order if absent. */
  order?: SiblingOrder;
}

interface TreeView {
  /** The settings of the scheme that decides the order. */
  settings: SchemeSettings | undefined;
  preference: Preference;
  /** Leaves out what is not in this scheme. Without it, children show whatever scheme they are in. */
  scheme?: number;
}

type Parent = Pick<Resource, 'id' | 'kind' | 'properties'>;

function orderIn({ settings, preference }: TreeView, by: SiblingOrder | undefined): TreeOrder {
  return { by: by ?? settings?.order ?? 'label', notationOrder: settings?.notationOrder ?? 'natural', preference };
}

/** The ids of those parents that are collections with an order of their own, by their type or by a list of members. */
export async function orderedAmong(reader: Reader, parents: Parent[]): Promise<number[]> {
  const collections = parents.filter(({ kind }) => kind === 'collection');
  const typed = collections.filter(({ properties }) => hasType(properties, ORDERED_COLLECTION)).map(({ id }) => id);
  const others = collections.map(({ id }) => id).filter((id) => !typed.includes(id));
  return others.length === 0 ? typed : [...typed, ...(await targetsStatedIn(reader, others, formOf(MEMBER_LIST)))];
}

export function topLevel(scheme: number, kind: Kind, view: TreeView, options: TreeOptions = {}): Level {
  return {
    siblings: { scheme, kind },
    filter: { statuses: statusesOf(options), scheme: view.scheme },
    order: orderIn(view, options.order),
  };
}

/** A concept's narrower concepts, or a collection's members. */
export async function levelBelow(
  reader: Reader,
  parent: Parent,
  view: TreeView,
  options: TreeOptions = {},
): Promise<Level> {
  const by = options.order ?? ((await orderedAmong(reader, [parent])).length > 0 ? 'position' : undefined);
  return {
    siblings: { relation: relationUnder(parent.kind), target: parent.id },
    filter: { statuses: statusesOf(options), scheme: view.scheme },
    order: orderIn(view, by),
  };
}

export async function listLevel(reader: Reader, level: Level, paging: Paging): Promise<Paged<TreeNode>> {
  const page = pageOf(paging);
  const items = (await branchesOf(reader, level, page)).map((branch) =>
    Object.assign(summaryOf(branch, level.order.preference), { hasChildren: branch.hasChildren }),
  );
  return paged(items, page, () => countBranches(reader, level));
}

export async function listChildren(
  database: Database,
  actor: Actor,
  request: ResourceAddress & TreeOptions,
): Promise<Paged<TreeNode>> {
  const reader = readerFor(database, actor);
  const { resource, project, places } = await findResource(reader, request);
  if (!isSchemeItem(resource.kind))
    throw invalid(`${resource.uri} is not a concept or a collection, so it has no children`);
  const scheme = request.scheme === undefined ? undefined : await findScheme(reader, request.scheme, project.id);
  const view = {
    settings: scheme?.settings ?? places[0]?.settings,
    preference: preferenceIn(project, request.lang),
    scheme: scheme?.id,
  };
  return listLevel(reader, await levelBelow(reader, resource, view, request), request);
}

export async function listTop(
  database: Database,
  actor: Actor,
  name: string,
  options: TreeOptions & { kind?: 'concept' | 'collection' },
): Promise<Paged<TreeNode>> {
  const reader = readerFor(database, actor);
  const { id, project, settings } = await findScheme(reader, name);
  const view = { settings, preference: preferenceIn(project, options.lang), scheme: id };
  return listLevel(reader, topLevel(id, options.kind ?? 'concept', view, options), options);
}

/** All of the scheme's top concepts, or all children of a parent, in the scheme's order. For APIs that do not page. */
export async function allBranches(
  { reader }: ScopedDatabase,
  scheme: Scheme,
  parent: (Pick<Parent, 'id' | 'kind'> & Partial<Parent>) | undefined,
  preference: Preference,
): Promise<Branch[]> {
  const view = { settings: scheme.settings, preference };
  const level = parent
    ? await levelBelow(reader, { properties: {}, ...parent }, view)
    : { ...topLevel(scheme.id, 'concept', view), onlyTopConcepts: true };
  return branchesOf(reader, level, EVERY_ROW);
}

/** The parents or children of many resources at once, within the scheme. For APIs that build a whole tree. */
export async function endsInScheme(
  { reader }: ScopedDatabase,
  scheme: number,
  ids: number[],
  sides: Side[],
): Promise<End[]> {
  return (await endsAround(reader, ids, { sides, scheme })).filter(({ localId }) => localId !== null);
}
