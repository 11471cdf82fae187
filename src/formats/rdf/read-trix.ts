// Reads TriX as a stream.

import { SaxesParser, type SaxesTagNS } from 'saxes';
import type { Literal, Reference } from '../../model/rdf/values.js';
import { SourceError } from '../faults.js';
import { Stretch } from '../stretch.js';
import type { Intake } from './intake.js';
import { entitiesOf, withoutLeadingSpace, xmlError } from './xml.js';

/** The elements that may stand in each element, and at the root. */
const CHILDREN = new Map<string | undefined, string[]>([
  [undefined, ['trix']],
  ['trix', ['graph']],
  ['graph', ['uri', 'id', 'triple']],
  ['triple', ['uri', 'id', 'plainliteral', 'typedliteral']],
]);

function termOf({ local, attributes }: SaxesTagNS, content: string, intake: Intake): Literal | Reference {
  if (local === 'uri') return { uri: intake.resolved(content.trim()) };
  if (local === 'id') return { uri: `_:${content.trim()}` };
  if (local.toLowerCase() === 'plainliteral') return intake.literal(content, attributes['xml:lang']?.value, undefined);
  if (!attributes.datatype) throw new SourceError('<typedLiteral> needs a datatype');
  return intake.literal(content, undefined, intake.resolved(attributes.datatype.value));
}

export async function readTrix(text: AsyncIterable<string>, intake: Intake): Promise<void> {
  const parser = new SaxesParser({ xmlns: true });
  const stretch = new Stretch();
  const open: string[] = [];
  let content = '';
  let graph: string | undefined;
  let terms: (Literal | Reference)[] = [];

  const closeTriple = (): void => {
    const [subject, predicate, object, extra] = terms;
    if (!subject || !predicate || !object || extra)
      throw new SourceError(`a <triple> has three parts, not ${terms.length}`);
    if (!('uri' in subject) || !('uri' in predicate) || predicate.uri.startsWith('_:')) {
      throw new SourceError('a <triple> starts with a <uri> or <id>, then a <uri>');
    }
    intake.statement(subject.uri, predicate.uri, object, graph);
    terms = [];
  };
  const addText = (piece: string): void => {
    content += piece;
  };

  parser.on('doctype', (doctype) => Object.assign(parser.ENTITIES, Object.fromEntries(entitiesOf(doctype))));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ local }) => {
    if (!CHILDREN.get(open.at(-1))?.includes(local.toLowerCase()))
      throw new SourceError(`<${local}> cannot stand here in TriX`);
    open.push(local.toLowerCase());
    content = '';
  });
  parser.on('closetag', (tag) => {
    stretch.end();
    const name = open.pop();
    if (name === 'triple') closeTriple();
    else if (name === 'graph' || name === 'trix') graph = undefined;
    else {
      const term = termOf(tag, content, intake);
      if (open.at(-1) === 'triple') terms.push(term);
      else if ('uri' in term) graph = term.uri;
    }
  });

  const feed = (chunk: string | null): void => {
    try {
      parser.write(chunk);
    } catch (error) {
      throw xmlError(error, parser.line);
    }
  };
  for await (const chunk of stretch.pieces(withoutLeadingSpace(text), () => parser.line)) feed(chunk);
  feed(null);
}
