// Reads one resource in full, and lists the resources of a project with a cursor.

import type { Actor } from '../../model/access.js';
import { STAMP_EVENTS } from '../../model/editing/stamps.js';
import { type Properties, without } from '../../model/rdf/values.js';
import type { Kind, Stamps } from '../../model/resource.js';
import { listOutlines } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { findProject, findResource, findScheme, type ResourceAddress } from './find.js';
import { type ForReaders, hiddenFrom, type LinkLists, linkListsOf, viewOf } from './links.js';
import { readerFor } from './reader.js';
import {
  DEFAULT_PAGE_SIZE,
  isoTime,
  pageOf,
  preferenceIn,
  type StatusChoice,
  type Summary,
  statusesOf,
  summaryOf,
} from './summaries.js';

interface StampView {
  at: string | null;
  by: string | null;
}

export interface ResourceView extends Summary, LinkLists {
  uuid: string | null;
  project: string;
  revision: number;
  changedAt: string;
  schemes: { id: string; uri: string; localId: string; top: boolean }[];
  properties: Properties;
  stamps: Partial<Record<(typeof STAMP_EVENTS)[number], StampView>>;
}

function stampViews(stamps: Stamps): ResourceView['stamps'] {
  const views: ResourceView['stamps'] = {};
  for (const event of STAMP_EVENTS) {
    const at = stamps[`${event}At`];
    const by = stamps[`${event}By`];
    if (at !== null || by !== null) views[event] = { at: at === null ? null : isoTime(at), by };
  }
  return views;
}

/** A deleted resource is returned too, with the status `deleted`. */
export async function readResource(
  database: Database,
  actor: Actor,
  request: ResourceAddress & ForReaders & { lang?: string },
): Promise<ResourceView> {
  const reader = readerFor(database, actor);
  const found = await findResource(reader, request, DEFAULT_PAGE_SIZE);
  const { resource, project, places } = found;
  const view = viewOf(reader, found, request);
  const { links, incoming } = await linkListsOf(view, found.neighbours);
  const hidden = hiddenFrom(actor, found, request);
  for (const [name, { countsAs }] of hidden.length === 0 ? [] : Object.entries(links))
    if (hidden.includes(countsAs ?? name)) delete links[name];
  return Object.assign(summaryOf(resource, view.preference), {
    uuid: resource.uuid,
    project: project.name,
    revision: resource.revision,
    changedAt: isoTime(resource.changedAt),
    schemes: places.map(({ settings, uri, localId, top }) => ({ id: settings.id, uri, localId, top })),
    properties: hidden.length === 0 ? resource.properties : without(resource.properties, hidden),
    links,
    incoming,
    stamps: stampViews(resource.stamps),
  });
}

export async function readSummary(
  database: Database,
  actor: Actor,
  request: ResourceAddress & { lang?: string },
): Promise<Summary> {
  const { resource, project } = await findResource(readerFor(database, actor), request);
  return summaryOf(resource, preferenceIn(project, request.lang));
}

interface ResourcesRequest extends StatusChoice {
  project: string;
  scheme?: string;
  kind?: Kind;
  lang?: string;
  /** The `next` of the page before. */
  cursor?: number;
  limit?: number;
}

/** They come in the order in which they were added, so that paging misses nothing while others edit. */
export async function listResources(
  database: Database,
  actor: Actor,
  request: ResourcesRequest,
): Promise<{ items: Summary[]; next: number | null }> {
  const reader = readerFor(database, actor);
  const project = await findProject(reader, request.project);
  const scheme = request.scheme === undefined ? undefined : await findScheme(reader, request.scheme, project.id);
  const { limit } = pageOf(request);
  const found = await listOutlines(reader, {
    project: project.id,
    scheme: scheme?.id,
    kind: request.kind ?? 'concept',
    statuses: statusesOf(request),
    after: request.cursor ?? 0,
    limit: limit + 1,
  });
  const preference = preferenceIn(project, request.lang);
  return {
    items: found.slice(0, limit).map((outline) => summaryOf(outline, preference)),
    next: found.length > limit ? (found[limit - 1]?.id ?? null) : null,
  };
}
