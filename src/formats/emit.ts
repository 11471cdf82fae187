import { randomUUID } from 'node:crypto';
import type { Properties } from '../model/rdf/values.js';
import type { Sink } from './rdf/intake.js';
import { Flattener } from './rdf/serialiser.js';

/** Hands descriptions to a sink as plain statements, for readers that build them whole. */
export function emitterFor(sink: Sink): (uri: string, properties: Properties) => void {
  const flattener = new Flattener(`_:${randomUUID().slice(0, 8)}`);
  return (uri, properties) => {
    for (const triple of flattener.triples(uri, properties)) sink.statement(...triple);
  };
}
