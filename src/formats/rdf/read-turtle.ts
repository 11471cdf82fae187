import { EventEmitter } from 'node:events';
import { Parser } from 'n3';
import { SourceError } from '../source.js';
import { atLine, type Intake } from './intake.js';

/** Without `isN3` the parser takes Turtle, TriG, N-Triples and N-Quads alike. */
export async function readTurtle(text: AsyncIterable<string>, intake: Intake, isN3: boolean): Promise<void> {
  const input = new EventEmitter();
  let line = 1;
  new Parser({ baseIRI: intake.base, format: isN3 ? 'text/n3' : undefined }).parse(input, {
    onToken(token) {
      line = token.line;
    },
    onQuad(error, quad) {
      if (error) {
        const [, problem = error.message, at = line] = /^(.*) on line (\d+)\.$/s.exec(error.message) ?? [];
        throw new SourceError(problem.slice(0, 300), Number(at));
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
