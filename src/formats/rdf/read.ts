import { basename } from 'node:path';
import { inFile, type SourceFile, textOf } from '../source.js';
import { detectFormat } from './detect.js';
import type { RdfFormat } from './formats.js';
import { Intake, type Reader, type Sink } from './intake.js';

/** Relative IRIs are resolved against the file's name here, so the result does not depend on its folder. */
export const RELATIVE_BASE = 'file:///';

// The parsers are large, and an import needs only one.
async function readerFor(format: RdfFormat): Promise<Reader> {
  if (format === 'rdfxml') return (await import('./read-rdfxml.js')).readRdfXml;
  if (format === 'jsonld') return (await import('./read-jsonld.js')).readJsonLd;
  if (format === 'trix') return (await import('./read-trix.js')).readTrix;
  const { readTurtle } = await import('./read-turtle.js');
  return (text, intake) => readTurtle(text, intake, format === 'n3');
}

/** Passes every statement of the file to the sink, or throws `invalid` with the line of the first fault. */
export async function readRdf(
  file: SourceFile,
  sink: Sink,
  onProgress: (fraction: number) => void,
): Promise<RdfFormat> {
  const chunks = textOf(file, onProgress);
  try {
    const first = await chunks.next();
    const head = first.done ? '' : first.value;
    const format = detectFormat(file.name, head);
    const whole = async function* (): AsyncGenerator<string> {
      yield head;
      yield* chunks;
    };
    const read = await readerFor(format);
    await read(whole(), new Intake(sink, RELATIVE_BASE + encodeURIComponent(basename(file.name).toWellFormed())));
    return format;
  } catch (error) {
    throw inFile(file, error);
  } finally {
    await chunks.return(undefined);
  }
}
