// Holds what the readers and writers of XML share: entities, limits, error lines and escaping.

import { messageOf } from '../../model/errors.js';
import { MAX_PARSER_MESSAGE_LENGTH, SourceError } from '../faults.js';

const MAX_ENTITY_LENGTH = 2000;
const MAX_DEPTH = 1000;
const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

/** A document type's internal entities, expanded. External ones are refused, never loaded. */
export function entitiesOf(doctype: string): Map<string, string> {
  const entities = new Map(PREDEFINED);
  const expand = (reference: string, name: string): string => {
    if (name.startsWith('#')) return String.fromCodePoint(Number(name.replace('#', '0')));
    return entities.get(name) ?? reference;
  };
  for (const [, name = '', double, single] of doctype
    .replace(/<!--.*?-->/gs, '')
    .matchAll(/<!ENTITY\s+(\S+)\s+(?:"([^"]*)"|'([^']*)')?/g)) {
    const written = double ?? single;
    if (written === undefined)
      throw new SourceError(`the entity "${name}" is external or a parameter entity; those are never loaded`);
    const value = written.length > MAX_ENTITY_LENGTH ? written : written.replace(/&([^;&\s]+);/g, expand);
    if (value.length > MAX_ENTITY_LENGTH)
      throw new SourceError(`the entity "${name}" is longer than ${MAX_ENTITY_LENGTH} characters`);
    entities.set(name, value);
  }
  return entities;
}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new SourceError(`XML may be nested ${MAX_DEPTH} levels deep at most`);
}

/** Takes the line out of a message of either XML parser. */
export function xmlError(error: unknown, line: number): SourceError {
  if (error instanceof SourceError && error.line !== undefined) return error;
  const [, at = line, problem = ''] = /^(?:(?:Line )?(\d+)(?::| column )\d+: )?(.*)$/s.exec(messageOf(error)) ?? [];
  return new SourceError(problem.slice(0, MAX_PARSER_MESSAGE_LENGTH), Number(at));
}

/** XML allows nothing before its declaration, but editors and copying leave blank lines there. */
export async function* withoutLeadingSpace(text: AsyncIterable<string>): AsyncGenerator<string> {
  let isFirst = true;
  for await (const chunk of text) {
    yield isFirst ? chunk.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1') : chunk;
    isFirst = false;
  }
}

const ESCAPES = new Map(
  Object.entries({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;', '\n': '&#10;', '\t': '&#9;' }),
);

function escapeMatches(text: string, special: RegExp): string {
  return text.replace(special, (character) => ESCAPES.get(character) ?? character);
}

export function escapeText(text: string): string {
  return escapeMatches(text, /[&<>\r]/g);
}

export function escapeAttribute(text: string): string {
  return escapeMatches(text, /[&<"\r\n\t]/g);
}

export function fitsXml(text: string): boolean {
  return !/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text);
}
