// Hands whole descriptions to a sink as plain statements, for the readers of formats other than RDF.

import { randomUUID } from 'node:crypto';
import type { Properties } from '../model/rdf/values.js';
import type { Sink } from './rdf/intake.js';
import { Flattener } from './rdf/serialiser.js';

/** Each emitter names its blank nodes with a random prefix, so that several can share a sink. */
export function emitterFor(sink: Sink): (uri: string, properties: Properties) => void {
  const flattener = new Flattener(`_:${randomUUID().slice(0, 8)}`);
  return (uri, properties) => {
    for (const triple of flattener.triples(uri, properties)) sink.statement(...triple);
  };
}
