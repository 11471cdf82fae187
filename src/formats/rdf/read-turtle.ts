// Reads Turtle, TriG, N3, N-Triples and N-Quads as a stream.

import { EventEmitter } from 'node:events';
import type { DirectionalLanguage, DataFactory as Factory, Literal, NamedNode, Term } from '@rdfjs/types';
import { DataFactory, Parser } from 'n3';
import { RDF } from '../../model/rdf/namespaces.js';
import { MAX_PARSER_MESSAGE_LENGTH, SourceError } from '../faults.js';
import { Stretch } from '../stretch.js';
import type { RdfFormat } from './formats.js';
import { atLine, type Intake } from './intake.js';

const LANG_STRING = DataFactory.namedNode(`${RDF}langString`);
const MAX_DEPTH = 10_000;
const MAX_BRACKET_LENGTH = 2;
const DEPTH_STEPS: Record<string, number> = { '(': 1, '[': 1, '{': 1, '<<': 1, ')': -1, ']': -1, '}': -1, '>>': -1 };

/** The library's own literal joins its parts into one string, and searches that for each part again. */
class TaggedText implements Literal {
  readonly termType = 'Literal';
  readonly datatype: NamedNode = LANG_STRING;
  readonly value: string;
  readonly language: string;

  constructor(value: string, language: string) {
    this.value = value;
    this.language = language;
  }

  /** The parser's messages show this. */
  get id(): string {
    return `"${this.value}"@${this.language}`;
  }

  equals(other: Term | null | undefined): boolean {
    return other?.equals(DataFactory.literal(this.value, this.language)) ?? false;
  }
}

const library: Factory = DataFactory;
const factory: Factory = {
  ...library,
  literal: (value: string, kind?: string | NamedNode | DirectionalLanguage) =>
    typeof kind === 'string' ? new TaggedText(value, kind.toLowerCase()) : library.literal(value, kind),
};

/** Takes the whole Turtle family under any of its names, since these often lie. Only N3 is a language apart. */
class FamilyParser extends Parser {
  private readonly intake: Intake;

  constructor(intake: Intake, format: RdfFormat) {
    super({ factory, baseIRI: intake.base, format: format === 'n3' ? 'text/n3' : 'application/trig' });
    this.intake = intake;
    // In Turtle, a fourth term is no graph but a value after a forgotten comma.
    this._supportsQuads = format === 'ntriples' || format === 'nquads';
  }

  override _resolveRelativeIRI(iri: string): string | null {
    this.intake.hasRelativeIris = true;
    return super._resolveRelativeIRI(iri);
  }
}

function syntaxError({ message }: Error, line: number): SourceError {
  const [, problem = message, at = line] = /^(.*) on line (\d+)\.$/s.exec(message) ?? [];
  const advice = problem.startsWith('Expected punctuation') ? '; a comma, semicolon or full stop is missing' : '';
  return new SourceError(problem.slice(0, MAX_PARSER_MESSAGE_LENGTH) + advice, Number(at));
}

/** The library takes a datatype that follows no plain text for a term of its own. */
function checkDatatypeAfter(previous: string): void {
  if (previous === 'langcode') throw new SourceError('a literal has a language tag or a datatype, not both');
  if (previous !== 'literal') throw new SourceError('a datatype must follow a text in quotes');
}

export async function readTurtle(text: AsyncIterable<string>, intake: Intake, format: RdfFormat): Promise<void> {
  const input = new EventEmitter();
  const parser = new FamilyParser(intake, format);
  const stretch = new Stretch();
  let line = 1;
  let depth = 0;
  let previous = '';
  parser.parse(input, {
    onToken(token) {
      line = token.line;
      stretch.end();
      if (token.type === 'type' || token.type === 'typeIRI') checkDatatypeAfter(previous);
      previous = token.type;
      if (token.type.length > MAX_BRACKET_LENGTH) return;
      depth += DEPTH_STEPS[token.type] ?? 0;
      if (depth > MAX_DEPTH) throw new SourceError(`brackets may nest ${MAX_DEPTH} levels at most`, line);
    },
    onQuad(error, quad) {
      if (error) throw syntaxError(error, line);
      if (quad) intake.quad(quad);
    },
    onPrefix(name, namespace) {
      // A file with prefixes is Turtle, whatever its name says.
      parser._supportsQuads = false;
      intake.prefix(name, namespace.value);
    },
  });
  // The parser works within `emit`, so what its callbacks throw arrives here.
  const feed = (event: string, chunk?: string): void => {
    try {
      input.emit(event, chunk);
    } catch (error) {
      throw atLine(error, line);
    }
  };
  for await (const chunk of stretch.pieces(text, () => line)) feed('data', chunk);
  feed('end');
}
