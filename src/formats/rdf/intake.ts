// Defines the sink that all readers write to, and brings the terms of RDF parsers into its form.

import type { BaseQuad, Term } from '@rdfjs/types';
import { resolve } from 'relative-to-absolute-iri';
import { messageOf } from '../../model/errors.js';
import type { Hint } from '../../model/import/hints.js';
import type { SheetReport } from '../../model/import/report.js';
import type { Coverage } from '../../model/import/table-coverage.js';
import { XSD_STRING } from '../../model/rdf/namespaces.js';
import { escapeForbidden, hasScheme } from '../../model/rdf/uri.js';
import type { Literal, Reference } from '../../model/rdf/values.js';
import { checkLanguage } from '../../model/text/language.js';
import { SourceError } from '../faults.js';
import type { ReadOptions } from '../read-options.js';

/** Where statements go. Blank nodes start with `_:`. What it throws is reported with the line. */
export interface Sink {
  statement(subject: string, predicate: string, value: Literal | Reference): void;
  prefix(name: string, namespace: string): void;
  warn(code: string, message: string, example: string): void;
  hint(hint: Hint): void;
  sheet(report: SheetReport): void;
  /** The file gives only this part of the subject's description. */
  covers(subject: string, coverage: Coverage): void;
}

export type RdfOptions = Pick<ReadOptions, 'fileName' | 'givenBase' | 'context'>;

/**
 * Without a base, parsers resolve against the file's name under this scheme, which tells their results from IRIs that
 * were written with `file:`. The folder is left out, so that it does not matter where the file lies.
 */
const UNRESOLVED = 'x-termarium-relative:';

export type RdfReader = (text: AsyncIterable<string>, intake: Intake) => Promise<void>;

export function atLine(error: unknown, line: number | undefined): SourceError {
  return error instanceof SourceError && error.line !== undefined ? error : new SourceError(messageOf(error), line);
}

/** What all readers share: brings a parser's terms into our form and passes them on. */
export class Intake {
  readonly sink: Sink;
  /** What relative IRIs are resolved against. */
  readonly base: string;
  readonly context: RdfOptions['context'];
  /** Set at the first relative IRI, so that the statements of other files need no search for them. */
  hasRelativeIris = false;
  private readonly languages: Map<string, string> = new Map();

  constructor(sink: Sink, { fileName, givenBase, context }: RdfOptions) {
    this.sink = sink;
    this.base = givenBase ?? `${UNRESOLVED}///${encodeURIComponent(fileName.toWellFormed())}`;
    this.context = context;
  }

  /** For parsers that leave relative IRIs as they are. */
  resolved(written: string): string {
    return this.iri(hasScheme(written) ? written : resolve(written, this.base));
  }

  prefix(name: string, namespace: string): void {
    this.sink.prefix(name, withFileScheme(namespace));
  }

  /** For formats that do not keep spaces and the like out of IRIs themselves. */
  iri(written: string): string {
    const iri = escapeForbidden(written.trim());
    if (!hasScheme(iri)) throw new SourceError(`"${written}" is not an absolute IRI`);
    if (iri !== written)
      this.sink.warn(
        'escaped-iri',
        'IRIs had spaces or other forbidden characters, which are now percent-encoded',
        withFileScheme(iri),
      );
    this.hasRelativeIris ||= iri.startsWith(UNRESOLVED);
    return iri;
  }

  literal(value: string, tag: string | undefined, datatype: string | undefined): Literal {
    if (!tag) return datatype === undefined || datatype === XSD_STRING ? { value } : { value, datatype };
    let lang = this.languages.get(tag);
    if (lang === undefined) {
      lang = checkLanguage(tag.trim().replaceAll('_', '-'), 'language');
      if (tag.includes('_'))
        this.sink.warn('language-tag', 'Language tags with an underscore were read with a hyphen', tag);
      this.languages.set(tag, lang);
    }
    return { value, lang };
  }

  statement(subject: string, predicate: string, value: Literal | Reference, graph: string | undefined): void {
    if (graph !== undefined) value.graph = graph;
    if (this.hasRelativeIris) this.relativeStatement(subject, predicate, value);
    else this.sink.statement(subject, predicate, value);
  }

  quad({ subject, predicate, object, graph }: BaseQuad): void {
    if (predicate.termType !== 'NamedNode') throw new SourceError('a property must be an IRI');
    this.statement(
      nodeOf(subject),
      predicate.value,
      this.valueOf(object),
      graph.termType === 'DefaultGraph' ? undefined : nodeOf(graph),
    );
  }

  private relativeStatement(subject: string, predicate: string, value: Literal | Reference): void {
    if ('uri' in value) value.uri = this.settled(value.uri);
    else if (value.datatype !== undefined) value.datatype = this.settled(value.datatype);
    if (value.graph !== undefined) value.graph = this.settled(value.graph);
    this.sink.statement(this.settled(subject), this.settled(predicate), value);
  }

  private settled(node: string): string {
    const iri = withFileScheme(node);
    if (iri !== node)
      this.sink.warn(
        'relative-iri',
        'The file has relative IRIs and no base, so they were resolved against its name; give one with --base',
        iri,
      );
    return iri;
  }

  private valueOf(term: Term): Literal | Reference {
    if (term.termType !== 'Literal') return { uri: nodeOf(term) };
    const { language } = term;
    if (language && term.direction) throw new SourceError('text with a base direction (RDF 1.2) cannot be stored');
    return this.literal(term.value, language, language ? undefined : term.datatype.value);
  }
}

export function withFileScheme(iri: string): string {
  return iri.startsWith(UNRESOLVED) ? `file:${iri.slice(UNRESOLVED.length)}` : iri;
}

function nodeOf(term: Term): string {
  if (term.termType === 'NamedNode') return term.value;
  if (term.termType === 'BlankNode') return `_:${term.value}`;
  if (term.termType === 'Quad') throw new SourceError('triple terms (RDF 1.2) cannot be stored');
  throw new SourceError(
    term.termType === 'Variable'
      ? 'N3 variables and rules are not data and cannot be stored'
      : 'text cannot be the subject of a statement',
  );
}
