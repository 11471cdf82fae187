import { basename } from 'node:path';
import { RDF_FORMATS } from '../../../formats/rdf/formats.js';
import { readFile } from '../../../formats/read.js';
import type { ReadOptions } from '../../../formats/read-options.js';
import type { SourceFile } from '../../../formats/source.js';
import { invalid, required } from '../../../model/errors.js';
import { ParsedFile } from './parsed-file.js';

/** Reads the files whole, and lends what they say to the work. */
export async function withParsedFiles<T>(
  files: SourceFile[],
  options: Omit<ReadOptions, 'fileName'>,
  onProgress: (fraction: number) => void,
  work: (staging: ParsedFile, format: string) => Promise<T>,
): Promise<T> {
  const { name } = required(files[0], 'file');
  const staging = new ParsedFile();
  try {
    const format = await readFile(files, staging, { ...options, fileName: basename(name) }, onProgress);
    staging.finish();
    staging.isForeign = !RDF_FORMATS.some((each) => each === format);
    if (staging.statements + staging.amendments.length === 0)
      throw invalid(
        `${name}: the file holds no ${staging.isForeign ? 'data' : 'RDF statements'}${format === 'jsonld' ? '; JSON needs a "@context" to be JSON-LD' : ''}`,
        { file: name },
      );
    return await work(staging, format);
  } finally {
    staging.close();
  }
}
