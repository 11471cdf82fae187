// Reads the files of an import or a check into a `ParsedFile`.

import { basename } from 'node:path';
import { isRdfFormat } from '../../../formats/rdf/formats.js';
import { readFile } from '../../../formats/read.js';
import type { ReadOptions } from '../../../formats/read-options.js';
import type { SourceFile } from '../../../formats/source.js';
import { invalid, required } from '../../../model/errors.js';
import { ParsedFile } from './parsed-file.js';

/** Reads the files whole and runs the work on them. The parsed file is closed when the work ends. */
export async function withParsedFiles<T>(
  files: SourceFile[],
  options: Omit<ReadOptions, 'fileName'>,
  onProgress: (fraction: number) => void,
  work: (parsed: ParsedFile, format: string) => Promise<T>,
): Promise<T> {
  const { name } = required(files[0], 'file');
  const parsed = new ParsedFile();
  try {
    const format = await readFile(files, parsed, { ...options, fileName: basename(name) }, onProgress);
    parsed.finish();
    parsed.isRdf = isRdfFormat(format);
    if (parsed.statements + parsed.amendments.length === 0) {
      const advice = format === 'jsonld' ? '; JSON needs a "@context" to be JSON-LD, which --context can give' : '';
      throw invalid(`${name}: the file holds no ${parsed.isRdf ? 'RDF statements' : 'data'}${advice}`, { file: name });
    }
    return await work(parsed, format);
  } finally {
    parsed.close();
  }
}
