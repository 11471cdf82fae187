// Streams an XML document as small trees, one for each element that a reader asks for.

import { SaxesParser } from 'saxes';
import { TermariumError } from '../model/errors.js';
import { SourceError } from './faults.js';
import { checkDepth, entitiesOf, withoutLeadingSpace, xmlError } from './rdf/xml.js';
import { Stretch } from './stretch.js';

/** What one tree may take of the document, since it is held in memory. */
const MAX_TREE_CHARACTERS = 256 * 2 ** 20;

export type Attributes = Record<string, string | undefined>;

export interface XmlElement {
  /** Without its prefix. */
  name: string;
  attributes: Attributes;
  content: (XmlElement | string)[];
  line: number;
}

export interface ElementReader {
  /** Is asked at each start tag outside the trees. The element has no content yet. */
  wants(element: XmlElement): boolean;
  take(element: XmlElement): void;
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** All child elements, or those of one name. */
export function childrenOf({ content }: XmlElement, name?: string): XmlElement[] {
  return content.filter((part) => typeof part !== 'string').filter((part) => name === undefined || part.name === name);
}

export function textWithin({ content }: XmlElement): string {
  return content.map((part) => (typeof part === 'string' ? part : textWithin(part))).join('');
}

/** Throws a `SourceError` with the line of the first fault. External entities are never loaded. */
export async function readElements(text: AsyncIterable<string>, reader: ElementReader): Promise<void> {
  const parser = new SaxesParser();
  const stretch = new Stretch();
  const open: XmlElement[] = [];
  let depth = 0;
  let heldCharacters = 0;
  const addText = (piece: string): void => {
    open.at(-1)?.content.push(piece);
  };
  parser.on('doctype', (doctype) => Object.assign(parser.ENTITIES, Object.fromEntries(entitiesOf(doctype))));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    checkDepth(++depth);
    const element: XmlElement = { name: localName(name), attributes, content: [], line: parser.line };
    const parent = open.at(-1);
    parent?.content.push(element);
    if (parent || reader.wants(element)) open.push(element);
  });
  parser.on('closetag', () => {
    stretch.end();
    depth--;
    const element = open.pop();
    if (!element || open.length > 0) return;
    heldCharacters = 0;
    reader.take(element);
  });
  const feed = (chunk: string | null): void => {
    try {
      parser.write(chunk);
    } catch (error) {
      throw error instanceof TermariumError && error.code === 'too-large' ? error : xmlError(error, parser.line);
    }
  };
  for await (const chunk of stretch.pieces(withoutLeadingSpace(text), () => parser.line)) {
    feed(chunk);
    const [tree] = open;
    if (tree) heldCharacters += chunk.length;
    if (tree && heldCharacters > MAX_TREE_CHARACTERS)
      throw new SourceError(`one <${tree.name}> may take ${MAX_TREE_CHARACTERS / 2 ** 20} MiB at most`, tree.line);
  }
  feed(null);
}
