// Adds to the entries of a list what helps a reader to tell them apart: scheme, parents, successors and definition.

import type { Actor } from '../../../model/access.js';
import { batches, groupBy, unique } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import { BROADER, REPLACED_BY } from '../../../model/rdf/relations.js';
import { concat, type Literal } from '../../../model/rdf/values.js';
import { toLinkedLabels } from '../../../model/search/terms.js';
import type { Preference } from '../../../model/text/language.js';
import type { Reader } from '../../../store/db/reader.js';
import { labelLinks, linksOnSide } from '../../../store/graph/links.js';
import { outlinesById, resourcesByUri } from '../../../store/graph/resources.js';
import { findSchemes, placesOf } from '../../../store/graph/schemes.js';
import type { Database } from '../../database.js';
import { findProject, lookUpProject } from '../find.js';
import { readerFor } from '../reader.js';
import { forwardTargets } from '../retired.js';
import { MAX_PAGE_SIZE, preferenceIn, type ShownText, type Summary, summaryOf } from '../summaries.js';
import { bestText, schemeLabel } from '../vocabularies.js';

const GLOSSES = ['skos:definition', 'skos:scopeNote'];

/** What tells an entry of a list from others with the same label. */
export interface HitContext {
  revision: number;
  scheme: { id: string; label: ShownText } | null;
  parents: Summary[];
  successors: Summary[];
  definition: Literal | null;
  createdBy: string | null;
}

async function targetsOf(
  reader: Reader,
  ids: number[],
  relation: string,
  preference: Preference,
): Promise<(id: number) => Summary[]> {
  const links = await linksOnSide(reader, ids, { relation, inverted: false });
  const outlines = await outlinesById(reader, unique(links.map(({ target }) => target)));
  const summaries = new Map(outlines.map((outline) => [outline.id, summaryOf(outline, preference)]));
  const bySource = groupBy(links, ({ source }) => source);
  return (id) => bySource.get(id)?.flatMap(({ target }) => summaries.get(target) ?? []) ?? [];
}

interface ContextOptions {
  lang?: string;
  /** The short id of the scheme to show for a resource that is in several. */
  scheme?: string;
}

/** The context of each of the URIs that the project describes. */
async function contextsIn(
  reader: Reader,
  project: Project,
  uris: string[],
  options: ContextOptions,
): Promise<Map<string, HitContext>> {
  const preference = preferenceIn(project, options.lang);
  const resources = await resourcesByUri(reader, project.id, uris);
  const ids = resources.map(({ id }) => id);
  const parentsOf = await targetsOf(reader, ids, BROADER, preference);
  const successorsOf = await targetsOf(reader, ids, REPLACED_BY, preference);
  const places = groupBy(await placesOf(reader, ids), ({ resource }) => resource);
  const schemes = await findSchemes(reader, { project: project.id });
  const notes = groupBy(await labelLinks(reader, ids, GLOSSES), ({ source }) => source);
  const contexts = new Map<string, HitContext>();
  for (const resource of resources) {
    const { id, uri, kind, revision, properties, stamps } = resource;
    if (kind === 'external') continue;
    const forwards = successorsOf(id).length > 0 ? [] : await forwardTargets(reader, resource);
    const own = schemes.filter((scheme) => places.get(id)?.some((place) => place.scheme === scheme.id));
    const scheme = own.find(({ settings }) => settings.id === options.scheme) ?? own[0];
    contexts.set(uri, {
      revision,
      scheme: scheme ? { id: scheme.settings.id, label: schemeLabel(scheme, options.lang) } : null,
      parents: parentsOf(id),
      successors: [...successorsOf(id), ...forwards.map((end) => summaryOf(end, preference))],
      definition: bestText(concat(properties, toLinkedLabels(notes.get(id) ?? [])), GLOSSES, preference),
      createdBy: stamps.createdBy,
    });
  }
  return contexts;
}

/** The items name their project, as search hits do. Those that it does not describe are left out. */
export async function withContext<T extends { uri: string; project: string }>(
  database: Database,
  actor: Actor,
  items: T[],
  options: ContextOptions,
): Promise<(T & HitContext)[]> {
  const reader = readerFor(database, actor);
  const byProject = new Map<string, Map<string, HitContext>>();
  for (const [name, group] of groupBy(items, ({ project }) => project)) {
    const uris = group.map(({ uri }) => uri);
    const project = await lookUpProject(reader, name);
    if (project) byProject.set(name, await contextsIn(reader, project, uris, options));
  }
  return items.flatMap((item) => {
    const context = byProject.get(item.project)?.get(item.uri);
    return context ? { ...item, ...context } : [];
  });
}

/** The summaries of those URIs that the project knows. */
export async function summariesOf(
  database: Database,
  actor: Actor,
  code: string,
  uris: string[],
  lang?: string,
): Promise<Map<string, Summary>> {
  const reader = readerFor(database, actor);
  const project = await findProject(reader, code);
  const preference = preferenceIn(project, lang);
  const summaries = new Map<string, Summary>();
  for (const batch of batches(unique(uris), MAX_PAGE_SIZE)) {
    for (const resource of await resourcesByUri(reader, project.id, batch))
      summaries.set(resource.uri, summaryOf(resource, preference));
  }
  return summaries;
}
