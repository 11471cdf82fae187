// Reads Turtle, TriG, N3, N-Triples and N-Quads as a stream.

import { EventEmitter } from 'node:events';
import type { DirectionalLanguage, DataFactory as Factory, Literal, NamedNode, Term } from '@rdfjs/types';
import { DataFactory, Parser } from 'n3';
import { RDF } from '../../model/rdf/namespaces.js';
import { MAX_PARSER_MESSAGE_LENGTH, SourceError } from '../faults.js';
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

/** Without `isN3` the parser takes Turtle, TriG, N-Triples and N-Quads alike. */
export async function readTurtle(text: AsyncIterable<string>, intake: Intake, isN3: boolean): Promise<void> {
  const input = new EventEmitter();
  let line = 1;
  let depth = 0;
  new Parser({ factory, baseIRI: intake.base, format: isN3 ? 'text/n3' : undefined }).parse(input, {
    onToken(token) {
      line = token.line;
      if (token.type.length > MAX_BRACKET_LENGTH) return;
      depth += DEPTH_STEPS[token.type] ?? 0;
      if (depth > MAX_DEPTH) throw new SourceError(`brackets may nest ${MAX_DEPTH} levels at most`, line);
    },
    onQuad(error, quad) {
      if (error) {
        const [, problem = error.message, at = line] = /^(.*) on line (\d+)\.$/s.exec(error.message) ?? [];
        throw new SourceError(problem.slice(0, MAX_PARSER_MESSAGE_LENGTH), Number(at));
      }
      if (quad) intake.quad(quad);
    },
    onPrefix: (name, namespace) => intake.sink.prefix(name, namespace.value),
  });
  // The parser works within `emit`, so what its callbacks throw arrives here.
  const feed = (event: string, chunk?: string): void => {
    try {
      input.emit(event, chunk);
    } catch (error) {
      throw atLine(error, line);
    }
  };
  for await (const chunk of text) feed('data', chunk);
  feed('end');
}
