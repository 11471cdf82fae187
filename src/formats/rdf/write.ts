// Writes descriptions in any RDF format, as a stream or as one text.

import type { Prefixes } from '../../model/rdf/namespaces.js';
import { type Description, distinctAcrossGraphs, isEmpty } from '../../model/rdf/values.js';
import { FORMAT_FACTS, type RdfFormat } from './formats.js';
import { byGraph, type Serialiser } from './serialiser.js';
import { jsonLdSerialiser } from './write-jsonld.js';
import { lineSerialiser, turtleSerialiser } from './write-turtle.js';
import { rdfXmlSerialiser, trixSerialiser } from './write-xml.js';

const SERIALISERS: Record<RdfFormat, (prefixes: Prefixes) => Serialiser> = {
  turtle: turtleSerialiser,
  trig: turtleSerialiser,
  n3: turtleSerialiser,
  ntriples: lineSerialiser,
  nquads: lineSerialiser,
  rdfxml: rdfXmlSerialiser,
  jsonld: jsonLdSerialiser,
  trix: trixSerialiser,
};

function graphsMerged({ uri, properties }: Description): Description {
  return {
    uri,
    properties: Object.fromEntries(
      Object.entries(properties).map(([name, values]) => [name, distinctAcrossGraphs(values)]),
    ),
  };
}

/** One piece of text per batch. A format without named graphs gets the statements of all graphs together. */
export async function* writeRdf(
  batches: AsyncIterable<Description[]> | Iterable<Description[]>,
  format: RdfFormat,
  prefixes: Prefixes,
): AsyncGenerator<string> {
  const serialiser = SERIALISERS[format](prefixes);
  let text = serialiser.start;
  for await (const batch of batches) {
    for (const description of batch.filter(({ properties }) => !isEmpty(properties))) {
      if (!FORMAT_FACTS[format].namedGraphs) text += serialiser.describe(graphsMerged(description), '');
      else for (const [graph, part] of byGraph(description)) text += serialiser.describe(part, graph);
    }
    yield text;
    text = '';
  }
  yield text + serialiser.end();
}

export async function rdfText(descriptions: Description[], format: RdfFormat, prefixes: Prefixes): Promise<string> {
  let text = '';
  for await (const piece of writeRdf([descriptions], format, prefixes)) text += piece;
  return text;
}
