// Checks the JSON-LD context that a user gives in place of a remote one.

import { invalid, TermariumError } from '../../../model/errors.js';
import { SourceError } from '../../faults.js';
import { parseJson } from '../../json.js';
import { knownContext } from './known.js';

/** The context of all schema.org is a twentieth of this. */
const MAX_CONTEXT_BYTES = 4 * 2 ** 20;
const ADVICE = 'give the JSON of the context itself, since no path or URL is ever opened';

export function checkContextSize(bytes: number): void {
  if (bytes > MAX_CONTEXT_BYTES)
    throw new TermariumError('too-large', `A context may be ${MAX_CONTEXT_BYTES / 2 ** 20} MiB at most`);
}

/** The addresses of the remote contexts that the JSON names, at any depth. */
export function addressesIn(json: unknown): Set<string> {
  const addresses = new Set<string>();
  const waiting = [json];
  while (waiting.length > 0) {
    const part = waiting.pop();
    if (!(part instanceof Object)) continue;
    for (const [key, value] of Object.entries(part)) {
      waiting.push(value);
      const named: unknown[] = key === '@context' || key === '@import' ? [value].flat() : [];
      for (const address of named.filter((each) => typeof each === 'string')) addresses.add(address);
    }
  }
  return addresses;
}

function parsed(text: string): unknown {
  checkContextSize(Buffer.byteLength(text));
  if (!/^\s*[{[]/.test(text)) throw invalid(`context: ${ADVICE}`);
  try {
    return parseJson(text.trimStart());
  } catch (error) {
    if (error instanceof RangeError) throw invalid('context: the JSON is nested too deeply');
    if (!(error instanceof SourceError)) throw error;
    throw invalid(`context${error.line === undefined ? '' : `, line ${error.line}`}: ${error.message}`);
  }
}

/** Takes a context with or without its `@context` wrapper, and returns it with one. */
export function givenContext(given: string | object): { '@context': unknown } {
  const json = parsed(typeof given === 'string' ? given : JSON.stringify(given));
  const document = { '@context': json instanceof Object && '@context' in json ? json['@context'] : json };
  const unknown = [...addressesIn(document)].find((address) => !knownContext(address));
  if (unknown !== undefined) throw invalid(`context: it names the remote context ${unknown}; ${ADVICE}`);
  return document;
}
