// Streams the objects of a JSON file one at a time, whether it is one object, an array of them, or one to a line.

import { z } from 'zod';
import { TermariumError } from '../model/errors.js';
import { SourceError } from './faults.js';
import { JsonSize, parseJson, withinStack } from './json.js';
import { atLine } from './rdf/intake.js';

type TakeObject = (object: unknown) => void;

/** Finds only where each object starts and ends, and leaves the rest to the JSON parser. */
class Splitter {
  private readonly take: TakeObject;
  private held = '';
  private heldSize: JsonSize | undefined;
  private depth = 0;
  private line = 1;
  private firstLine = 1;
  private isInArray = false;
  private isInString = false;
  private isEscaped = false;

  constructor(take: TakeObject) {
    this.take = take;
  }

  write(chunk: string): void {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk.charAt(at);
      if (character === '\n') this.line++;
      if (this.depth === 0) {
        this.seeBetween(character);
        start = at;
      } else if (this.seeInside(character) === 0) this.hand(chunk.slice(start, at + 1));
    }
    if (this.depth === 0) return;
    this.heldSize ??= new JsonSize();
    this.heldSize.add(chunk.slice(start));
    this.held += chunk.slice(start);
  }

  end(): void {
    // An object that never ends is not valid, and the parser says where.
    if (this.depth > 0) this.hand('');
    if (this.isInArray) throw new SourceError('not valid JSON: the file ends inside the array', this.line);
  }

  private seeBetween(character: string): void {
    if (character === '{') {
      this.depth = 1;
      this.firstLine = this.line;
    } else if (character === (this.isInArray ? ']' : '[')) this.isInArray = !this.isInArray;
    else if (!/[\s,]/.test(character))
      throw new SourceError(`an object should start here, but there is ${JSON.stringify(character)}`, this.line);
  }

  /** Returns the depth after the character. */
  private seeInside(character: string): number {
    if (this.isEscaped) this.isEscaped = false;
    else if (character === '"') this.isInString = !this.isInString;
    else if (this.isInString) this.isEscaped = character === '\\';
    else if (character === '{') this.depth++;
    else if (character === '}') this.depth--;
    return this.depth;
  }

  private hand(rest: string): void {
    const text = this.held + rest;
    this.held = '';
    this.heldSize = undefined;
    try {
      withinStack(() => this.take(parseJson(text, this.firstLine)));
    } catch (error) {
      throw error instanceof SourceError || error instanceof TermariumError ? atLine(error, this.firstLine) : error;
    }
  }
}

/** A fault that `take` finds is reported with the line on which its object starts. */
export async function readJsonObjects(chunks: AsyncIterable<string>, take: TakeObject): Promise<void> {
  const splitter = new Splitter(take);
  for await (const chunk of chunks) splitter.write(chunk);
  splitter.end();
}

/** A list that may be absent, or be one value without brackets. JSKOS ends one with null to say that there is more. */
export function listOf<T>(member: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((json) => [json ?? []].flat().filter((each) => each !== null), z.array(member)).default([]);
}
