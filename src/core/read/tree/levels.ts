import type { Actor } from '../../../model/access.js';
import { invalid } from '../../../model/errors.js';
import type { SchemeSettings, SiblingOrder } from '../../../model/project.js';
import { formOf, MEMBER_LIST, MEMBER_OF, relationUnder } from '../../../model/rdf/relations.js';
import { hasType } from '../../../model/rdf/values.js';
import { isSchemeItem, ORDERED_COLLECTION, type Resource } from '../../../model/resource.js';
import { LIVE } from '../../../model/status.js';
import { keyRange } from '../../../model/text/collation.js';
import { checkLanguage, type Label, type Preference, pickLabel, primaryOf } from '../../../model/text/language.js';
import type { TreeOrder } from '../../../model/tree/sibling-order.js';
import type { Connection } from '../../../store/db/connection.js';
import { formsInUse } from '../../../store/graph/links.js';
import type { Siblings } from '../../../store/graph/positions.js';
import type { Scheme } from '../../../store/graph/schemes.js';
import { alphabetical, type Branch, branches, countBranches, type TreeFilter } from '../../../store/graph/tree.js';
import { languagesOf } from '../../../store/search/term-index.js';
import type { Database } from '../../database.js';
import { findResource, findScheme, type ResourceAddress } from '../find.js';
import {
  type Paged,
  type Paging,
  paged,
  pageOf,
  preferenceIn,
  type StatusChoice,
  type Summary,
  statusesOf,
  summaryOf,
} from '../summaries.js';

export interface TreeNode extends Summary {
  hasChildren: boolean;
}

export interface TreeOptions extends Paging, StatusChoice {
  lang?: string;
  /** The scheme's own order if absent. */
  order?: SiblingOrder;
}

async function listBranches(
  connection: Connection,
  siblings: Siblings,
  filter: TreeFilter,
  order: TreeOrder,
  paging: Paging,
): Promise<Paged<TreeNode>> {
  const page = pageOf(paging);
  const found = await branches(connection, siblings, filter, order, page);
  const items = found.map((branch) =>
    Object.assign(summaryOf(branch, order.preference), { hasChildren: branch.hasChildren }),
  );
  return paged(items, page, () => countBranches(connection, siblings, filter));
}

async function keepsOwnOrder(
  connection: Connection,
  { id, kind, properties }: Pick<Resource, 'id' | 'kind' | 'properties'>,
): Promise<boolean> {
  if (kind !== 'collection') return false;
  return (
    hasType(properties, ORDERED_COLLECTION) ||
    ((await formsInUse(connection, id, MEMBER_OF)) & formOf(MEMBER_LIST).bit) !== 0
  );
}

interface TreeView {
  settings: SchemeSettings | undefined;
  preference: Preference;
  scheme?: number;
}

export async function orderBelow(
  connection: Connection,
  parent: Resource,
  { settings, preference }: TreeView,
  wanted?: SiblingOrder,
): Promise<TreeOrder> {
  const by = wanted ?? ((await keepsOwnOrder(connection, parent)) ? 'position' : (settings?.order ?? 'label'));
  return { by, notationOrder: settings?.notationOrder ?? 'natural', preference };
}

/** A concept's narrower concepts, or a collection's members. */
export async function branchesBelow(
  connection: Connection,
  parent: Resource,
  view: TreeView,
  options: TreeOptions,
): Promise<Paged<TreeNode>> {
  const siblings = { relation: relationUnder(parent.kind), target: parent.id };
  const order = await orderBelow(connection, parent, view, options.order);
  return listBranches(connection, siblings, { statuses: statusesOf(options), scheme: view.scheme }, order, options);
}

export async function listChildren(
  { reader }: Database,
  actor: Actor,
  request: ResourceAddress & TreeOptions,
): Promise<Paged<TreeNode>> {
  const { resource, project, places } = await findResource(reader, actor, request);
  if (!isSchemeItem(resource.kind))
    throw invalid(`${resource.uri} is not a concept or a collection, so it has no children`);
  const scheme = request.scheme === undefined ? undefined : await findScheme(reader, actor, request.scheme, project.id);
  const settings = scheme?.settings ?? places[0]?.settings;
  return branchesBelow(
    reader,
    resource,
    { settings, preference: preferenceIn(project, request.lang), scheme: scheme?.id },
    request,
  );
}

export async function listTop(
  { reader }: Database,
  actor: Actor,
  name: string,
  options: TreeOptions & { kind?: 'concept' | 'collection' },
): Promise<Paged<TreeNode>> {
  const { id, project, settings } = await findScheme(reader, actor, name);
  const order = {
    by: options.order ?? settings.order,
    notationOrder: settings.notationOrder,
    preference: preferenceIn(project, options.lang),
  };
  return listBranches(
    reader,
    { scheme: id, kind: options.kind ?? 'concept' },
    { statuses: statusesOf(options), scheme: id },
    order,
    options,
  );
}

/** All of the scheme's top concepts, or all children of a parent, in the scheme's order. For APIs that do not page. */
export async function allBranches(
  { reader }: Database,
  scheme: Scheme,
  parent: (Pick<Resource, 'id' | 'kind'> & Partial<Resource>) | undefined,
  preference: Preference,
): Promise<Branch[]> {
  const siblings: Siblings = parent
    ? { relation: relationUnder(parent.kind), target: parent.id }
    : { scheme: scheme.id, kind: 'concept' };
  const by =
    parent && (await keepsOwnOrder(reader, { properties: {}, ...parent })) ? 'position' : scheme.settings.order;
  const order = { by, notationOrder: scheme.settings.notationOrder, preference };
  return branches(reader, siblings, { statuses: LIVE }, order, { offset: 0, limit: 2 ** 31 - 1 });
}

export interface IndexOptions extends Paging, StatusChoice {
  lang?: string;
  /** Only labels that start with these letters, as the language's alphabet counts them. */
  letter?: string;
}

function inOrderOfPreference(tags: string[], preference: Preference): string[] {
  const ordered: string[] = [];
  for (let rest: Label[] = tags.map((tag) => [tag, '']); ; ) {
    const best = pickLabel(rest, preference);
    if (!best) return ordered;
    ordered.push(best[0]);
    rest = rest.filter((label) => label !== best);
  }
}

/** The concepts that have a label in the language, or an untagged one, from A to Z. */
export async function listAlphabetically(
  { reader }: Database,
  actor: Actor,
  name: string,
  options: IndexOptions,
): Promise<{ items: Summary[]; hasMore: boolean }> {
  const { id, project } = await findScheme(reader, actor, name);
  const wanted = options.lang === undefined ? project.defaultLanguage : checkLanguage(options.lang, 'lang');
  const preference = preferenceIn({ ...project, defaultLanguage: wanted }, wanted);
  const tags = (await languagesOf(reader, project.id)).filter(
    (tag) => tag === '' || primaryOf(tag) === primaryOf(wanted),
  );
  const { letter } = options;
  const range = {
    project: project.id,
    languages: inOrderOfPreference(tags, preference),
    keysIn: (lang: string) => (letter === undefined ? undefined : keyRange(letter, lang)),
  };
  const page = pageOf(options);
  const found = await alphabetical(
    reader,
    range,
    { statuses: statusesOf(options), scheme: id },
    { ...page, limit: page.limit + 1 },
  );
  return {
    items: found.slice(0, page.limit).map((outline) => summaryOf(outline, preference)),
    hasMore: found.length > page.limit,
  };
}
