// Describes schemes and concepts for the formats that have a record for each.

import type { LinkEnd, SkosRecord } from '../../formats/record-formats.js';
import { OPERATOR } from '../../model/access.js';
import { IN_SCHEME, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import type { Literal } from '../../model/rdf/values.js';
import { isDeprecated } from '../../model/status.js';
import type { Connection } from '../../store/db/connection.js';
import { unrestricted } from '../../store/db/reader.js';
import { topMembers } from '../../store/graph/members.js';
import type { Database } from '../database.js';
import {
  type Described,
  describe,
  endsWithoutNotes,
  namingLabels,
  placesByResource,
  plainTextsIn,
  type SchemePlace,
} from '../read/described.js';
import { seenBy } from '../read/reader.js';
import { allResources, withinScheme } from './batches.js';
import type { ExportPlan } from './plan.js';

function textsOf(described: Described, property: string): Literal[] {
  if (property !== 'skos:prefLabel' && property !== 'skos:altLabel') return plainTextsIn(described, property);
  const labels = namingLabels(described);
  const isFirst = (label: Literal): boolean => labels.find(({ lang }) => lang === label.lang) === label;
  if (property === 'skos:prefLabel') return labels.filter(isFirst);
  return [...labels.filter((label) => !isFirst(label)), ...plainTextsIn(described, property)];
}

function recordOf(described: Described, places: SchemePlace[], tops: LinkEnd[]): SkosRecord {
  const { uri, kind, uuid, status, stamps, properties } = described.resource;
  const derived = new Map<string, LinkEnd[]>([
    [IN_SCHEME, places],
    [TOP_CONCEPT_OF, places.filter(({ top }) => top)],
    ['skos:hasTopConcept', tops],
  ]);
  return {
    uri,
    kind: kind === 'scheme' ? kind : 'concept',
    uuid,
    isDeprecated: isDeprecated(status),
    createdAt: stamps.createdAt,
    modifiedAt: stamps.modifiedAt,
    texts: (property) => textsOf(described, property),
    links: (property) =>
      derived.get(property) ?? [
        ...endsWithoutNotes(described, property),
        ...(properties[property]?.filter((value) => 'uri' in value) ?? []),
      ],
  };
}

export async function* skosRecords(
  database: Database,
  connection: Connection,
  plan: ExportPlan,
): AsyncGenerator<SkosRecord[]> {
  // The plan has checked that the project may be seen, and links never lead out of it.
  const snapshot = { ...seenBy(database, OPERATOR), reader: unrestricted(connection) };
  for await (const all of allResources(connection, plan.project.id)) {
    const chosen = plan.scheme === undefined ? all : await withinScheme(connection, all, plan.scheme);
    const resources = chosen.filter(({ kind, tombstone }) => !tombstone && (kind === 'concept' || kind === 'scheme'));
    if (resources.length === 0) continue;
    const places = await placesByResource(
      snapshot,
      resources.map(({ id }) => id),
    );
    const records: SkosRecord[] = [];
    for (const described of await describe(snapshot, resources, { withNotes: true })) {
      const { id, kind } = described.resource;
      const tops = kind === 'scheme' ? await topMembers(snapshot.reader, [id], ['concept']) : [];
      records.push(recordOf(described, places.get(id) ?? [], tops));
    }
    yield records;
  }
}
