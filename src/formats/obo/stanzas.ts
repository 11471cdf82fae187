// Streams an OBO file (1.2 or 1.4) as stanzas of tags and values.

import { SourceError } from '../faults.js';
import { quoted } from '../skos-mapping.js';

const MAX_LINE_LENGTH = 2 ** 24;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', W: ' ' }));

export interface Clause {
  tag: string;
  /** Without its comment and modifiers, but with its escapes. */
  value: string;
}

export interface Stanza {
  /** Such as `Term`. The header has `''`. */
  type: string;
  line: number;
  clauses: Clause[];
}

export function unescaped(text: string): string {
  return text.replace(/\\(.)/g, (_, character: string) => ESCAPES.get(character) ?? character);
}

/** The place of the first such character from `start` on that is not escaped, or else the end. */
function indexOfUnescaped(text: string, wanted: string, start: number): number {
  let at = start;
  while (at < text.length && text[at] !== wanted) at += text[at] === '\\' ? 2 : 1;
  return Math.min(at, text.length);
}

/** Splits a value such as `"a text" EXACT []` into the text and the rest. A value without quotes is all text. */
export function quotedPart(value: string): { text: string; rest: string } {
  if (!value.startsWith('"')) return { text: unescaped(value), rest: '' };
  const end = indexOfUnescaped(value, '"', 1);
  return { text: unescaped(value.slice(1, end)), rest: value.slice(end + 1).trim() };
}

/** A comment starts at " !", and modifiers stand in braces at the end. Neither starts inside quotes. */
function bareValue(written: string): string {
  let modifiers = -1;
  let at = 0;
  for (; at < written.length; at++) {
    const character = written[at];
    const startsWord = written.charAt(at - 1).trim() === '';
    if (character === '!' && startsWord) break;
    if (character === '{' && startsWord) modifiers = at;
    if (character === '\\') at++;
    if (character === '"' && (startsWord || modifiers >= 0)) at = indexOfUnescaped(written, '"', at + 1);
  }
  const value = written.slice(0, at).trimEnd();
  // The name of a chemical may end in braces too, but has no "=" in them.
  const hasModifiers = modifiers >= 0 && value.endsWith('}') && value.includes('=', modifiers);
  return (hasModifiers ? value.slice(0, modifiers) : value).trim();
}

async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = '';
  for await (const chunk of chunks) {
    // A carriage return at the end may be the first half of a line's end.
    const lines = /[\r\n]/.test(chunk) ? (rest + chunk).split(/\r\n|\n|\r(?!$)/) : [rest + chunk];
    rest = lines.pop() ?? '';
    if (rest.length > MAX_LINE_LENGTH) throw new SourceError(`a line may be ${MAX_LINE_LENGTH / 2 ** 20} MiB at most`);
    yield lines;
  }
  yield rest.split('\r');
}

function clauseOf(text: string, line: number): Clause {
  const [start, tag] = /^([\w-]+)\s*:/.exec(text) ?? [];
  if (start === undefined || tag === undefined)
    throw new SourceError(`a line of OBO is a tag, a colon and a value, not ${JSON.stringify(quoted(text))}`, line);
  return { tag: tag.toLowerCase(), value: bareValue(text.slice(start.length)) };
}

export async function readStanzas(chunks: AsyncIterable<string>, take: (stanza: Stanza) => void): Promise<void> {
  let stanza: Stanza = { type: '', line: 1, clauses: [] };
  let number = 0;
  let continued = '';
  const see = (line: string): void => {
    const part = line.trimEnd();
    if (part.endsWith('\\') && !part.endsWith('\\\\') && continued.length + part.length < MAX_LINE_LENGTH) {
      continued += part.slice(0, -1);
      return;
    }
    const text = (continued + part).trim();
    continued = '';
    if (text === '' || text.startsWith('!')) return;
    const type = /^\[(\w+)\]/.exec(text)?.[1];
    if (type === undefined) stanza.clauses.push(clauseOf(text, number));
    else {
      take(stanza);
      stanza = { type, line: number, clauses: [] };
    }
  };
  for await (const lines of linesOf(chunks))
    for (const line of lines) {
      number++;
      see(line);
    }
  see('');
  take(stanza);
}
