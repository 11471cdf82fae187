// Reads RDF text with the parser for its format.

import type { RdfFormat } from './formats.js';
import { Intake, type RdfOptions, type RdfReader, type Sink } from './intake.js';

// The parsers are large, and an import needs only one.
async function readerFor(format: RdfFormat): Promise<RdfReader> {
  if (format === 'rdfxml') return (await import('./read-rdfxml.js')).readRdfXml;
  if (format === 'jsonld') return (await import('./read-jsonld.js')).readJsonLd;
  if (format === 'trix') return (await import('./read-trix.js')).readTrix;
  const { readTurtle } = await import('./read-turtle.js');
  return (text, intake) => readTurtle(text, intake, format);
}

/** Passes every statement to the sink, or throws a `SourceError` with the line of the first fault. */
export async function readRdfText(
  format: RdfFormat,
  text: AsyncIterable<string>,
  sink: Sink,
  options: RdfOptions,
): Promise<void> {
  const read = await readerFor(format);
  await read(text, new Intake(sink, options));
}
