// Parses the RDF in the body of a request.

import type { RdfFormat } from '../../../formats/rdf/formats.js';
import { readRdfText } from '../../../formats/rdf/read.js';
import { inFile } from '../../../formats/source.js';
import { invalid, TermariumError } from '../../../model/errors.js';
import type { Prefixes } from '../../../model/rdf/namespaces.js';
import type { Description } from '../../../model/rdf/values.js';
import { BlankLabels } from './blank-labels.js';
import { DescriptionBuilder } from './descriptions.js';
import { ParsedFile } from './parsed-file.js';

export interface ParsedBody {
  descriptions: Description[];
  prefixes: Prefixes;
}

const MAX_STATEMENTS = 50_000;

/** A body is read on the thread that serves, so it must be quick to read. */
class BoundedParsedFile extends ParsedFile {
  override statement(...statement: Parameters<ParsedFile['statement']>): void {
    if (this.statements >= MAX_STATEMENTS)
      throw new TermariumError('too-large', `it may have ${MAX_STATEMENTS} statements at most; import a larger graph`);
    super.statement(...statement);
  }
}

/** Reads a small RDF document as an import would, with its blank nodes nested. */
export async function parseGraph(text: string, format: RdfFormat, base: string): Promise<ParsedBody> {
  const parsed = new BoundedParsedFile();
  const chunks = async function* (): AsyncGenerator<string> {
    yield text.replace(/^\ufeff/, '');
  };
  try {
    await readRdfText(format, chunks(), parsed, { fileName: 'body', givenBase: base });
    parsed.finish();
    const dropped = parsed.warnings.list().find(({ code }) => code === 'dropped-json');
    if (dropped)
      throw invalid(`body: these parts have no meaning under its "@context": ${dropped.examples.join(', ')}`);
    return {
      descriptions: [...new DescriptionBuilder(parsed, new BlankLabels(parsed, '0')).descriptions()],
      prefixes: Object.fromEntries(parsed.prefixes),
    };
  } catch (error) {
    throw inFile({ path: '', name: 'body' }, error);
  } finally {
    parsed.close();
  }
}
