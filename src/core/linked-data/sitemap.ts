// Lists what search engines are invited to, in parts of bounded cost. It reads as an anonymous visitor, whoever asks.

import type { Kind, Outline } from '../../model/resource.js';
import type { Reader } from '../../store/db/reader.js';
import { listOutlines } from '../../store/graph/resources.js';
import { findSchemes, placesOf, type Scheme } from '../../store/graph/schemes.js';
import { findProjects } from '../../store/records/projects.js';
import type { Database } from '../database.js';
import { findProject, fullCode } from '../read/find.js';
import { readerFor } from '../read/reader.js';

/** A part is a range of resource ids, so that finding it takes no counting. */
const IDS_PER_PART = 10_000;
const BATCH_SIZE = 500;
const KINDS: Kind[] = ['concept', 'collection'];

export interface SitemapPart {
  project: string;
  part: number;
}

async function listedSchemes(reader: Reader): Promise<Scheme[]> {
  return (await findSchemes(reader, {})).filter(({ settings }) => !settings.hidden);
}

function approvedAfter(reader: Reader, project: number, kind: Kind, after: number, limit: number): Promise<Outline[]> {
  return listOutlines(reader, { project, kind, statuses: ['approved'], after, limit });
}

export async function listedVocabularies(database: Database): Promise<string[]> {
  return (await listedSchemes(readerFor(database, null))).map(({ settings }) => settings.id);
}

/** The number of the first part, from this one on, in which the project has something. */
async function nextPart(reader: Reader, project: number, from: number): Promise<number | undefined> {
  const firsts: Outline[] = [];
  for (const kind of KINDS) firsts.push(...(await approvedAfter(reader, project, kind, from * IDS_PER_PART - 1, 1)));
  return firsts.length === 0 ? undefined : Math.floor(Math.min(...firsts.map(({ id }) => id)) / IDS_PER_PART);
}

export async function* sitemapParts(database: Database): AsyncGenerator<SitemapPart> {
  const reader = readerFor(database, null);
  const listed = new Set((await listedSchemes(reader)).map(({ project }) => project.id));
  for (const project of (await findProjects(reader, {})).filter(({ id }) => listed.has(id))) {
    let part = await nextPart(reader, project.id, 0);
    while (part !== undefined) {
      yield { project: fullCode(project), part };
      part = await nextPart(reader, project.id, part + 1);
    }
  }
}

async function* urisIn(reader: Reader, project: number, part: number): AsyncGenerator<string[]> {
  const end = (part + 1) * IDS_PER_PART;
  for (const kind of KINDS) {
    let after: number | undefined = part * IDS_PER_PART - 1;
    while (after !== undefined) {
      const found: Outline[] = await approvedAfter(reader, project, kind, after, BATCH_SIZE);
      const batch = found.filter(({ id }) => id < end);
      const places = await placesOf(
        reader,
        batch.map(({ id }) => id),
      );
      const listed = new Set(places.filter(({ settings }) => !settings.hidden).map(({ resource }) => resource));
      yield batch.filter(({ id }) => listed.has(id)).map(({ uri }) => uri);
      after = batch.length === BATCH_SIZE ? batch.at(-1)?.id : undefined;
    }
  }
}

/** The URIs of the approved concepts and collections in one part, a batch at a time. */
export async function sitemapUris(
  database: Database,
  { project, part }: SitemapPart,
): Promise<AsyncIterable<string[]>> {
  const reader = readerFor(database, null);
  return urisIn(reader, (await findProject(reader, project)).id, part);
}
