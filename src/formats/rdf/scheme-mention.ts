// Tells without parsing whether an RDF file speaks of a scheme.

import { checkIsFile, type SourceFile, textOf } from '../source.js';
import { isRdf } from './detect.js';

const SCHEME_WORDS = /ConceptScheme|inScheme|[tT]opConcept|MADSScheme|DefinedTermSet/;
/** More than the longest of those words, which two chunks may share. */
const OVERLAP = 20;

/** Undefined if the file is no RDF, or cannot be read; its import will say why. */
export async function mentionsScheme(file: SourceFile): Promise<boolean | undefined> {
  try {
    await checkIsFile(file);
    let before: string | undefined;
    for await (const chunk of textOf(file, () => undefined)) {
      if (before === undefined && !isRdf(file.name, chunk)) return undefined;
      if (SCHEME_WORDS.test((before ?? '') + chunk)) return true;
      before = chunk.slice(-OVERLAP);
    }
    return false;
  } catch {
    return undefined;
  }
}
