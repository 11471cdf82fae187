// Reads a JSON file whole, and reports a fault by its line or its path.

import { printParseErrorCode, visit } from 'jsonc-parser';
import type { z } from 'zod';
import { messageOf, TermariumError } from '../model/errors.js';
import { SourceError } from './faults.js';

/** JSON cannot be read as a stream, so it has a limit of its own. */
const MAX_CHARACTERS = 256 * 2 ** 20;
const MAX_REPORTED_FAULTS = 5;

export function checkJsonLength(length: number): void {
  if (length > MAX_CHARACTERS)
    throw new TermariumError(
      'too-large',
      `JSON may be ${MAX_CHARACTERS / 2 ** 20} MiB at most; convert a larger file to Turtle or N-Triples`,
    );
}

export async function wholeJson(chunks: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const chunk of chunks) {
    text += chunk;
    checkJsonLength(text.length);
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
