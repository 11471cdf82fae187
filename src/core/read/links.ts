// Lists a resource's links by property, a page at a time, with a summary of the resource at each end.

import { type Actor, isInTeam } from '../../model/access.js';
import { appendTo, unique } from '../../model/iterables.js';
import { mayRefine } from '../../model/rdf/refinements.js';
import {
  BROADER,
  formOf,
  formsOf,
  MAPPINGS,
  MEMBER_OF,
  nameOf,
  RELATED,
  REPLACED_BY,
  type Side,
  sidesOf,
} from '../../model/rdf/relations.js';
import { checkProperty } from '../../model/rdf/values.js';
import type { Outline, Resource } from '../../model/resource.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import type { Preference } from '../../model/text/language.js';
import { sortSiblings, type TreeOrder } from '../../model/tree/sibling-order.js';
import type { Reader } from '../../store/db/reader.js';
import type { Neighbour, NeighbourRow } from '../../store/graph/link-ends.js';
import {
  countNeighbours,
  fewNeighbours,
  neighboursOn,
  refinedNeighbours,
  usedSides,
} from '../../store/graph/link-ends.js';
import { outlinesElsewhere } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { type Found, findResource, type ResourceAddress } from './find.js';
import { readerFor } from './reader.js';
import { inversesOf } from './relation-types.js';
import { forwardTargets } from './retired.js';
import {
  DEFAULT_PAGE_SIZE,
  type Paged,
  type Paging,
  paged,
  pageOf,
  preferenceIn,
  type Summary,
  summaryOf,
} from './summaries.js';
import { levelBelow, listLevel } from './tree/levels.js';

export interface LinkEnd extends Summary {
  /** Present when another project describes it. */
  project?: string;
}

export interface LinkList extends Paged<LinkEnd> {
  /** For a property that refines one of SKOS: the list in `links` that has these ends too. */
  countsAs?: string;
}

export interface LinkLists {
  /** By property, whichever end states them. */
  links: Record<string, LinkList>;
  /** What points here with a property that has no inverse. */
  incoming: Record<string, LinkList>;
}

/** The resource whose links are listed, and what decides their order and labels. */
interface Viewpoint {
  reader: Reader;
  resource: Resource;
  settings: SchemeSettings | undefined;
  preference: Preference;
  /** Whether the ends of the links that have no order of their own come in that of the scheme. */
  isSorted?: boolean;
}

function leadsToChildren({ kind }: Resource, [side]: Side[]): boolean {
  return (
    side?.inverted === true &&
    ((side.relation === BROADER && kind === 'concept') || (side.relation === MEMBER_OF && kind === 'collection'))
  );
}

/** Among resources that are no siblings, positions mean nothing. */
function orderFor({ isSorted, settings, preference }: Viewpoint, sides: Side[]): TreeOrder | undefined {
  const isUnordered = sides.every(
    ({ relation, inverted }) => relation === RELATED || (relation === MEMBER_OF && !inverted),
  );
  if (!isSorted || !isUnordered) return undefined;
  return {
    by: settings?.order === 'notation' ? 'notation' : 'label',
    notationOrder: settings?.notationOrder ?? 'natural',
    preference,
  };
}

/** Children come in the order of the tree; other links in the order in which they were made. */
async function pageOfLinks(view: Viewpoint, sides: Side[], paging: Paging): Promise<Paged<LinkEnd>> {
  const { reader, resource, preference } = view;
  if (leadsToChildren(resource, sides)) {
    const level = await levelBelow(reader, resource, view);
    const { items, total } = await listLevel(reader, level, paging);
    return { items: items.map(({ hasChildren: _hasChildren, ...summary }) => summary), total };
  }
  const page = pageOf(paging);
  const ends = await neighboursOn(reader, resource.id, sides, page, orderFor(view, sides));
  return paged(
    ends.map((end) => summaryOf(end, preference)),
    page,
    () => countNeighbours(reader, resource.id, sides),
  );
}

/** Whether the project only refers to the end, or as the target of a mapping gives it no more than a type. */
export function isOutside(property: string, { kind, label }: Summary): boolean {
  return kind === 'external' || (kind === 'other' && label === null && MAPPINGS.includes(property));
}

/** Labels the ends that this project only refers to, from the oldest readable project that describes them. */
async function labelFromElsewhere({ reader, preference }: Viewpoint, lists: LinkLists['links']): Promise<void> {
  const outside = Object.entries(lists).flatMap(([name, { items }]) => items.filter((end) => isOutside(name, end)));
  if (outside.length === 0) return;
  const found = await outlinesElsewhere(
    reader,
    outside.map(({ uri }) => uri),
  );
  for (const end of outside) {
    const other = found.find(
      ({ resource }) => resource.uri === end.uri && (resource.kind !== 'other' || resource.labels.length > 0),
    );
    if (other) Object.assign(end, summaryOf(other.resource, preference), { project: other.project.name });
  }
}

/** The same as `pageOfLinks`, for ends that have been read already. */
async function listOfLoadedEnds(view: Viewpoint, sides: Side[], ends: Outline[]): Promise<Paged<LinkEnd>> {
  const { reader, resource, preference } = view;
  const areChildren = leadsToChildren(resource, sides);
  const listed = areChildren
    ? ends.filter(({ kind }) => kind === 'concept' || kind === resource.kind)
    : [...new Map(ends.map((end) => [end.id, end])).values()];
  const order = areChildren ? (await levelBelow(reader, resource, view)).order : orderFor(view, sides);
  const ordered = order ? sortSiblings(listed, order) : listed;
  return { items: ordered.map((end) => summaryOf(end, preference)), total: ordered.length };
}

/** Lists links once more, under the refining properties that state them. */
async function addRefinedLists(
  { reader, resource, preference }: Viewpoint,
  lists: LinkLists,
  paging: Paging,
): Promise<void> {
  const groups = { links: new Map<string, Neighbour[]>(), incoming: new Map<string, Neighbour[]>() };
  for (const end of await refinedNeighbours(reader, resource.id)) {
    for (const { bit, statedAs = '' } of end.statements) {
      const isOwn = formsOf(end.relation).some((form) => form.bit === bit && form.inverted === end.inverted);
      appendTo(isOwn ? groups.links : groups.incoming, statedAs, end);
    }
  }
  const { offset, limit } = pageOf(paging);
  for (const part of ['links', 'incoming'] as const) {
    for (const [name, group] of groups[part]) {
      const ends = unique(group);
      const items = ends.slice(offset, offset + limit).map((end) => summaryOf(end, preference));
      lists[part][name] ??= { items, total: ends.length, countsAs: ends[0] && nameOf(ends[0], new Map()) };
    }
  }
}

/** Without a link to a successor, those that its notes name stand in. */
async function addForwards({ reader, resource, preference }: Viewpoint, { links }: LinkLists): Promise<void> {
  const ends = REPLACED_BY in links ? [] : await forwardTargets(reader, resource);
  if (ends.length > 0)
    links[REPLACED_BY] = { items: ends.map((end) => summaryOf(end, preference)), total: ends.length };
}

/** The first page of every property. Most resources need one query for all of them. */
export async function linkListsOf(view: Viewpoint, known?: NeighbourRow[]): Promise<LinkLists> {
  const { reader, resource } = view;
  // `allEnds` is undefined if there are more ends than fit on a page.
  const { all: allEnds, hasRefined } = await fewNeighbours(reader, resource.id, DEFAULT_PAGE_SIZE, known);
  const sides: (Side | Neighbour)[] = allEnds ?? (await usedSides(reader, resource.id));
  const inverses = await inversesOf(
    reader,
    resource.project,
    unique(sides.filter(({ inverted }) => inverted).map(({ relation }) => relation)),
  );
  const groups = { links: new Map<string, (Side | Neighbour)[]>(), incoming: new Map<string, (Side | Neighbour)[]>() };
  for (const side of sides) {
    const name = nameOf(side, inverses);
    appendTo(name === undefined ? groups.incoming : groups.links, name ?? side.relation, side);
  }
  const lists: LinkLists = { links: {}, incoming: {} };
  for (const part of ['links', 'incoming'] as const) {
    for (const [name, group] of groups[part]) {
      const ends = group.filter((side) => 'id' in side);
      const list = allEnds ? await listOfLoadedEnds(view, group, ends) : await pageOfLinks(view, group, {});
      if (list.total > 0) lists[part][name] = list;
    }
  }
  if (hasRefined) await addRefinedLists(view, lists, {});
  await addForwards(view, lists);
  await labelFromElsewhere(view, lists.links);
  return lists;
}

/** What the pages ask for. They show a resource as its readers expect it, where an API gives it as it is stored. */
export interface ForReaders {
  /** The id of the scheme whose order related concepts and groups come in, if the resource is in it. */
  forReaders?: { scheme?: string };
}

export function viewOf(
  reader: Reader,
  { resource, project, places }: Found,
  request: ForReaders & { lang?: string },
): Viewpoint {
  const { forReaders } = request;
  const place = places.find(({ settings }) => settings.id === forReaders?.scheme) ?? places[0];
  return {
    reader,
    resource,
    settings: place?.settings,
    preference: preferenceIn(project, request.lang),
    isSorted: forReaders !== undefined,
  };
}

/** Hidden labels are there to find a concept by, and the pages show them to its team alone. */
export function hiddenFrom(actor: Actor, { project }: Found, { forReaders }: ForReaders): string[] {
  return forReaders && !isInTeam(actor, project.institution) ? ['skos:hiddenLabel', 'skosxl:hiddenLabel'] : [];
}

interface LinksRequest extends ResourceAddress, Paging, ForReaders {
  property: string;
  incoming?: boolean;
  lang?: string;
}

export async function listLinks(database: Database, actor: Actor, request: LinksRequest): Promise<Paged<LinkEnd>> {
  const reader = readerFor(database, actor);
  const owner = await findResource(reader, request);
  const property = checkProperty(request.property);
  if (hiddenFrom(actor, owner, request).includes(property)) return { items: [], total: 0 };
  const sides = sidesOf(formOf(property), await inversesOf(reader, owner.project.id, [property]));
  const view = viewOf(reader, owner, request);
  const list = await pageOfLinks(
    view,
    request.incoming ? sides.map((side) => ({ ...side, inverted: !side.inverted })) : sides,
    request,
  );
  const refined: LinkLists = { links: {}, incoming: {} };
  if (list.total === 0 && mayRefine(property)) await addRefinedLists(view, refined, request);
  const found = refined[request.incoming ? 'incoming' : 'links'][property] ?? list;
  await labelFromElsewhere(view, { [property]: found });
  return found;
}
