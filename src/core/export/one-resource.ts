// Writes a single resource as RDF.

import type { RdfFormat } from '../../formats/rdf/formats.js';
import { writeRdf } from '../../formats/rdf/write.js';
import type { Actor } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import { groupBy, unique } from '../../model/iterables.js';
import { CORE_PREFIXES } from '../../model/rdf/namespaces.js';
import { isBlank } from '../../model/rdf/uri.js';
import { concat, type Description, referencesIn } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { NOTE_RELATIONS } from '../../model/wording/stored-texts.js';
import type { Connection } from '../../store/db/connection.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { findResource, type ResourceAddress } from '../read/find.js';
import { readerFor } from '../read/reader.js';
import { inferredProperties } from './derived-statements.js';
import { statedProperties, withLinks } from './stated-statements.js';

function holdsText(property: string): boolean {
  return property.startsWith('skosxl:') || NOTE_RELATIONS.includes(property);
}

function isPart({ uri, kind, tombstone }: Resource): boolean {
  return !tombstone && (isBlank(uri) || kind === 'label' || kind === 'other');
}

/**
 * The resources with their parts. Links that only the other end states are inferred, since the reader has no other way
 * to learn of them. `isWanted` is asked once for each part.
 */
export async function* descriptionsOf(
  connection: Connection,
  resources: Resource[],
  isWanted: (part: string) => boolean = () => true,
): AsyncGenerator<Description[]> {
  for (const [project, ofProject] of groupBy(resources, (each) => each.project)) {
    const own = await withLinks(connection, ofProject);
    const inferred = await inferredProperties(connection, own);
    const described = own.map((each, index) => ({
      uri: each.resource.uri,
      properties: concat(statedProperties(each), inferred[index] ?? {}),
    }));
    yield described;
    const parts = described
      .flatMap(({ properties }) => Object.entries(properties))
      .flatMap(([name, values]) => referencesIn(values).filter((uri) => holdsText(name) || isBlank(uri)));
    const partResources = await resourcesByUri(connection, project, unique(parts).filter(isWanted));
    const linked = await withLinks(connection, partResources.filter(isPart));
    yield linked.map((each) => ({ uri: each.resource.uri, properties: statedProperties(each) }));
  }
}

/** One resource with its SKOS-XL labels, notes and blank nodes. */
export async function resourceRdf(
  database: Database,
  actor: Actor,
  address: ResourceAddress,
  format: RdfFormat,
): Promise<string> {
  const reader = readerFor(database, actor);
  const { resource } = await findResource(reader, address);
  if (resource.tombstone) throw notFound(`${resource.uri} has been deleted`);
  let text = '';
  for await (const piece of writeRdf(descriptionsOf(reader, [resource]), format, CORE_PREFIXES)) text += piece;
  return text;
}
