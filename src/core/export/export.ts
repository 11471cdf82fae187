// Writes a project or a scheme as RDF, a spreadsheet, MARCXML or JSKOS.

import { writeRdf } from '../../formats/rdf/write.js';
import { isRecordFormat } from '../../formats/record-formats.js';
import { isTableFormat } from '../../formats/table/formats.js';
import { batches } from '../../model/iterables.js';
import { CORE_PREFIXES, type Prefixes } from '../../model/rdf/namespaces.js';
import { type Description, distinctValues, type Properties, referencesIn } from '../../model/rdf/values.js';
import { isSchemeItem, type Resource } from '../../model/resource.js';
import type { Connection } from '../../store/db/connection.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { allResources, BATCH_SIZE, withinScheme } from './batches.js';
import { bookkeeping, inferredProperties } from './derived-statements.js';
import type { ExportPlan, ExportRun } from './plan.js';
import { statedProperties, withLinks } from './stated-statements.js';
import { rowDescriptions } from './table-rows.js';
import { schemesToState, withStatedScheme } from './unstated-schemes.js';

const USUAL_PREFIXES = ['skos', 'dcterms', 'owl', 'rdf', 'rdfs', 'xsd'];

function prefixesFor({ project, bookkeeping: hasBookkeeping }: ExportPlan): Prefixes {
  const wanted = hasBookkeeping ? [...USUAL_PREFIXES, 'openskos'] : USUAL_PREFIXES;
  const known = Object.values(project.prefixes);
  const missing = Object.entries(CORE_PREFIXES).filter(
    ([name, namespace]) => wanted.includes(name) && !known.includes(namespace),
  );
  return { ...Object.fromEntries(missing), ...project.prefixes };
}

function withInferred(stated: Properties, inferred: Properties): Properties {
  const properties = { ...stated };
  // Inferred lists are complete and in the stored order, so they go first.
  for (const [name, values] of Object.entries(inferred))
    properties[name] = distinctValues([...values, ...(stated[name] ?? [])]);
  return properties;
}

async function describe(connection: Connection, resources: Resource[], plan: ExportRun): Promise<Description[]> {
  const batch = await withLinks(
    connection,
    resources.filter(({ tombstone }) => !tombstone),
  );
  const inferred = plan.inferred ? await inferredProperties(connection, batch) : [];
  return batch.map((linked, index) => {
    const { uri, kind } = linked.resource;
    const stated = withStatedScheme(statedProperties(linked), plan.schemesToState.get(linked.resource.id));
    const extra = kind === 'external' ? undefined : inferred[index];
    const properties = extra ? withInferred(stated, extra) : stated;
    return {
      uri,
      properties:
        plan.bookkeeping && kind !== 'external' && kind !== 'other'
          ? { ...properties, ...bookkeeping(linked.resource) }
          : properties,
    };
  });
}

/** The scheme and its members, then the labels, blank nodes and other descriptions that they lead to. */
async function* schemeDescriptions(
  connection: Connection,
  plan: ExportRun,
  scheme: number,
): AsyncGenerator<Description[]> {
  const seen = new Set<string>();
  let waiting: string[] = [];
  const describeAndFollow = async (resources: Resource[]): Promise<Description[]> => {
    const descriptions = await describe(connection, resources, plan);
    for (const uri of descriptions.flatMap(({ properties }) => referencesIn(Object.values(properties).flat()))) {
      if (!seen.has(uri)) waiting.push(uri);
      seen.add(uri);
    }
    return descriptions;
  };
  for await (const resources of allResources(connection, plan.project.id)) {
    const members = await withinScheme(connection, resources, scheme);
    yield await describeAndFollow(members);
  }
  while (waiting.length > 0) {
    const round = waiting;
    waiting = [];
    for (const uris of batches(round, BATCH_SIZE)) {
      const resources = await resourcesByUri(connection, plan.project.id, uris);
      yield await describeAndFollow(resources.filter(({ kind }) => !isSchemeItem(kind) && kind !== 'scheme'));
    }
  }
}

async function* descriptions(connection: Connection, plan: ExportRun): AsyncGenerator<Description[]> {
  if (plan.scheme !== undefined) yield* schemeDescriptions(connection, plan, plan.scheme);
  else
    for await (const resources of allResources(connection, plan.project.id))
      yield await describe(connection, resources, plan);
}

async function piecesOf(
  database: Database,
  connection: Connection,
  plan: ExportPlan,
): Promise<AsyncIterable<string | Uint8Array>> {
  const { format, project } = plan;
  if (isRecordFormat(format)) {
    const records = (await import('./skos-records.js')).skosRecords(database, connection, plan);
    if (format === 'jskos') return (await import('../../formats/jskos/write.js')).writeJskos(records);
    return (await import('../../formats/marc/write.js')).writeMarcXml(records, project);
  }
  const run = { ...plan, schemesToState: await schemesToState(connection, plan) };
  if (!isTableFormat(format)) return writeRdf(descriptions(connection, run), format, prefixesFor(plan));
  const { writeTable } = await import('../../formats/table/write/write.js');
  return writeTable(() => rowDescriptions(connection, run), format, project.changedAt);
}

/** Writes one consistent state of the project, a batch at a time, as fast as `write` takes it. */
export function runExport(
  database: Database,
  plan: ExportPlan,
  write: (piece: string | Uint8Array) => Promise<void>,
): Promise<void> {
  return database.snapshot(async (connection) => {
    for await (const piece of await piecesOf(database, connection, plan)) if (piece.length > 0) await write(piece);
  });
}
