// Reads the history of a project or a resource, for users who have signed in.

import { type Actor, requireUser } from '../../model/access.js';
import type { Action, ChangeKind, Transition } from '../../model/editing/change.js';
import { notFound } from '../../model/errors.js';
import { groupBy } from '../../model/iterables.js';
import type { AllSettings } from '../../model/project-settings.js';
import { nameOf } from '../../model/rdf/relations.js';
import { type Properties, pushValue } from '../../model/rdf/values.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import type { Preference } from '../../model/text/language.js';
import type { Reader } from '../../store/db/reader.js';
import {
  type Change,
  type ChangeFilter,
  entriesOf,
  findChanges,
  type StoredEntry,
} from '../../store/records/history.js';
import type { Database } from '../database.js';
import { findProject, findResource, type ResourceAddress } from './find.js';
import { readerFor } from './reader.js';
import { DEFAULT_PAGE_SIZE, isoTime, pageOf, preferenceIn, type Summary, summaryOf } from './summaries.js';

export interface EntryView {
  resource: Summary;
  action: Action;
  /** The revision that the change gave it. */
  revision: number;
  added: Properties;
  removed: Properties;
  /** What took another place in an order: `uri` among the children, members or top concepts of `under`. */
  moved: { uri: string; under: string }[];
  settings?: Transition<SchemeSettings>;
}

export interface ChangeView {
  id: number;
  project: string;
  at: string;
  author: string;
  kind: ChangeKind;
  summary: string;
  undoes: number | null;
  /** How many resources it has an entry for. */
  size: number;
  entries: EntryView[];
  /** For the kind `settings`: those of the project that changed. */
  settings?: Transition<Partial<AllSettings>>;
}

/** Links are shown as this resource sees them; a one-way property that points at it gets a `^`. */
function entryView({ resource, action, revision, delta }: StoredEntry, preference: Preference): EntryView {
  const { added, removed, settings } = delta;
  const moved = delta.tops.map(({ scheme }) => ({ uri: resource.uri, under: scheme }));
  for (const { source, relation, target, before, after } of delta.links) {
    const inverted = source !== resource.uri;
    if (before && after && before.position !== after.position) moved.push({ uri: source, under: target });
    else if (!before || !after || before.stated !== after.stated)
      pushValue(after ? added : removed, nameOf({ relation, inverted }, new Map()) ?? `^${relation}`, {
        uri: inverted ? source : target,
      });
  }
  return { resource: summaryOf(resource, preference), action, revision, added, removed, moved, settings };
}

/** The released entities can be thousands, so only some of those that left and joined the list are shown. */
function settingsView({ before, after }: Transition<Partial<AllSettings>>): Transition<Partial<AllSettings>> {
  if (!before.released || !after.released) return { before, after };
  const onlyIn = (own: string[], other: string[]): string[] => {
    const shared = new Set(other);
    return own.filter((uri) => !shared.has(uri)).slice(0, DEFAULT_PAGE_SIZE);
  };
  return {
    before: { ...before, released: onlyIn(before.released, after.released) },
    after: { ...after, released: onlyIn(after.released, before.released) },
  };
}

/** With a resource in the filter, each change comes with that resource's entry alone. */
export async function changeViews(reader: Reader, filter: ChangeFilter, lang?: string): Promise<ChangeView[]> {
  const changes = await findChanges(reader, filter);
  const choice = filter.resource === undefined ? { most: DEFAULT_PAGE_SIZE } : { resource: filter.resource };
  const ids = changes.map(({ id }) => id);
  const entries = groupBy(await entriesOf(reader, ids, choice), ({ change }) => change);
  return changes.map(({ id, project, at, author, kind, summary, undoes, size, details }: Change) => {
    const preference = preferenceIn(project, lang);
    return {
      id,
      project: project.name,
      at: isoTime(at),
      author,
      kind,
      summary,
      undoes,
      size,
      entries: (entries.get(id) ?? []).map((entry) => entryView(entry, preference)),
      settings: details.settings && settingsView(details.settings),
    };
  });
}

interface HistoryOptions {
  /** Changes strictly after this time, oldest first: for polling. */
  after?: number;
  /** Changes strictly before this time, newest first: for paging back. */
  before?: number;
  limit?: number;
  lang?: string;
}

export interface History {
  items: ChangeView[];
  hasMore: boolean;
}

async function historyPage(
  reader: Reader,
  subject: { project: number; resource?: number },
  options: HistoryOptions,
): Promise<History> {
  const { limit } = pageOf(options);
  const { after, before, lang } = options;
  const found = await changeViews(
    reader,
    { ...subject, after, before, oldestFirst: after !== undefined, limit: limit + 1 },
    lang,
  );
  return { items: found.slice(0, limit), hasMore: found.length > limit };
}

export async function projectHistory(
  database: Database,
  actor: Actor,
  code: string,
  options: HistoryOptions,
): Promise<History> {
  const reader = readerFor(database, requireUser(actor));
  const project = await findProject(reader, code);
  return historyPage(reader, { project: project.id }, options);
}

export async function resourceHistory(
  database: Database,
  actor: Actor,
  request: ResourceAddress & HistoryOptions,
): Promise<History> {
  const reader = readerFor(database, requireUser(actor));
  const { resource } = await findResource(reader, request);
  return historyPage(reader, { project: resource.project, resource: resource.id }, request);
}

export async function getChange(database: Database, actor: Actor, id: number, lang?: string): Promise<ChangeView> {
  const reader = readerFor(database, requireUser(actor));
  const [change] = await changeViews(reader, { id, limit: 1 }, lang);
  if (!change) throw notFound(`There is no change ${id}`);
  return change;
}
