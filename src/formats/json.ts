// Reads a JSON file whole, and reports a fault by its line or its path.

import { printParseErrorCode, visit } from 'jsonc-parser';
import type { z } from 'zod';
import { messageOf, TermariumError } from '../model/errors.js';
import { SourceError } from './faults.js';

/** JSON cannot be read as a stream, so it has a limit of its own. */
const MAX_CHARACTERS = 256 * 2 ** 20;
/** Each takes far more time and memory than its few characters. A vocabulary of the largest size has fewer. */
const MAX_VALUES = 32_000_000;
const MAX_REPORTED_FAULTS = 5;
const [QUOTE, BACKSLASH, COMMA, BRACE, BRACKET] = Buffer.from('"\\,{[');

/** Measures one JSON text as it arrives, and refuses it before it is parsed. */
export class JsonSize {
  private characters = 0;
  private values = 0;
  private isInString = false;
  private isEscaped = false;

  add(piece: string): void {
    this.characters += piece.length;
    for (let at = 0; at < piece.length; at++) this.see(piece.charCodeAt(at));
    if (this.characters > MAX_CHARACTERS) throw tooLarge(`be ${MAX_CHARACTERS / 2 ** 20} MiB`);
    if (this.values > MAX_VALUES) throw tooLarge(`hold ${MAX_VALUES / 1e6} million values`);
  }

  private see(code: number): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (code === QUOTE) this.isInString = !this.isInString;
    else if (this.isInString) this.isEscaped = code === BACKSLASH;
    else if (code === COMMA || code === BRACE || code === BRACKET) this.values++;
  }
}

function tooLarge(limit: string): TermariumError {
  return new TermariumError('too-large', `JSON may ${limit} at most; convert a larger file to Turtle or N-Triples`);
}

export async function wholeJson(chunks: AsyncIterable<string>): Promise<string> {
  const size = new JsonSize();
  let text = '';
  for await (const chunk of chunks) {
    size.add(chunk);
    text += chunk;
  }
  return text;
}

/** `firstLine` is the line of the file on which the text starts. */
export function parseJson(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const onError = (code: number, _offset: number, _length: number, line: number): never => {
      throw new SourceError(
        `not valid JSON: ${printParseErrorCode(code)
          .replace(/(?<=.)[A-Z]/g, ' $&')
          .toLowerCase()}`,
        line + firstLine,
      );
    };
    // The built-in parser does not tell the line, so a second one looks for the fault.
    visit(text, { onError }, { disallowComments: true });
    throw new SourceError(`not valid JSON: ${messageOf(error)}`);
  }
}

/** Checks JSON of a known layout. A fault is named by its path, such as `[3].labels[0].label`. */
export function jsonAs<T>(json: unknown, layout: z.ZodType<T>): T {
  const result = layout.safeParse(json);
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, MAX_REPORTED_FAULTS).map(({ path, message }) => {
    const place = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
    return `${place.replace(/^\./, '') || 'the top level'}: ${message}`;
  });
  throw new SourceError(faults.join('; '));
}

/** JSON is read by recursion, which the size of the stack limits. */
export function withinStack<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? new SourceError('the JSON is nested too deeply') : error;
  }
}

export async function readJsonAs<T>(chunks: AsyncIterable<string>, layout: z.ZodType<T>): Promise<T> {
  const text = await wholeJson(chunks);
  return withinStack(() => jsonAs(parseJson(text), layout));
}
