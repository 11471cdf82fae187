import { basename } from 'node:path';
import { foreignFormatOf, readForeign } from './foreign.js';
import { detectFormat } from './rdf/detect.js';
import type { Sink } from './rdf/intake.js';
import { RELATIVE_BASE, readRdfText } from './rdf/read.js';
import type { ReadOptions } from './read-options.js';
import { inFile, type SourceFile, textOf } from './source.js';

/** Passes all that the file says to the sink, or throws `invalid` with the place of the first fault. Returns its format. */
export async function readFile(
  file: SourceFile,
  sink: Sink,
  options: ReadOptions,
  onProgress: (fraction: number) => void,
): Promise<string> {
  const chunks = textOf(file, onProgress);
  try {
    const first = await chunks.next();
    const head = first.done ? '' : first.value;
    const whole = async function* (): AsyncGenerator<string> {
      yield head;
      yield* chunks;
    };
    const foreign = foreignFormatOf(head);
    if (foreign) {
      await readForeign(foreign, whole(), sink, options);
      return foreign;
    }
    const format = detectFormat(file.name, head);
    await readRdfText(format, whole(), sink, RELATIVE_BASE + encodeURIComponent(basename(file.name).toWellFormed()));
    return format;
  } catch (error) {
    throw inFile(file, error);
  } finally {
    await chunks.return(undefined);
  }
}
