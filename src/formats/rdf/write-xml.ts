// Writes RDF/XML and TriX, and refuses what XML cannot hold.

import { invalid, type TermariumError } from '../../model/errors.js';
import { groupBy } from '../../model/iterables.js';
import { type Prefixes, RDF } from '../../model/rdf/namespaces.js';
import { isBlank } from '../../model/rdf/uri.js';
import type { Literal, Reference } from '../../model/rdf/values.js';
import { Flattener, type Serialiser, shortener } from './serialiser.js';
import { escapeAttribute, escapeText, fitsXml } from './xml.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const NAME_START = 'A-Z_a-z\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u3001-\\ud7ff';
const NAME = `[${NAME_START}][${NAME_START}0-9.\\u00b7-]*$`;
const NAME_AT_END = new RegExp(NAME);
/** RDF/XML uses these for its own syntax. */
const RESERVED = new Set(
  [
    'RDF',
    'ID',
    'about',
    'parseType',
    'resource',
    'nodeID',
    'datatype',
    'Description',
    'li',
    'bagID',
    'aboutEach',
    'aboutEachPrefix',
  ].map((name) => RDF + name),
);

function inexpressible(subject: string, what: string): TermariumError {
  return invalid(`${subject} has ${what}, which this XML format cannot hold; export as Turtle or JSON-LD instead`);
}

function content(literal: Literal, subject: string): string {
  if (!fitsXml(literal.value)) throw inexpressible(subject, 'text with a control character');
  return escapeText(literal.value);
}

function language({ lang }: Literal): string {
  return lang ? ` xml:lang="${lang}"` : '';
}

export function rdfXmlSerialiser(prefixes: Prefixes): Serialiser {
  const usable = Object.entries(prefixes).filter(
    ([name, namespace]) => name !== '' && !/^(xml|rdf$)/i.test(name) && namespace !== RDF,
  );
  const declared = { rdf: RDF, ...Object.fromEntries(usable) };
  const shorten = shortener(declared, new RegExp(`^${NAME}`));
  const flattener = new Flattener();
  const identify = (uri: string, attribute: string): string =>
    isBlank(uri) ? `rdf:nodeID="${uri.slice(2)}"` : `rdf:${attribute}="${escapeAttribute(uri)}"`;

  const property = (owner: string, predicate: string, object: Literal | Reference): string => {
    const prefixed = shorten(predicate);
    const name = prefixed ?? NAME_AT_END.exec(predicate)?.[0];
    if (name === undefined || RESERVED.has(predicate)) throw inexpressible(owner, `the property ${predicate}`);
    const tag = prefixed ?? `${name} xmlns="${escapeAttribute(predicate.slice(0, -name.length))}"`;
    if ('uri' in object) return `    <${tag} ${identify(object.uri, 'resource')}/>\n`;
    const datatype = object.datatype ? ` rdf:datatype="${escapeAttribute(object.datatype)}"` : '';
    return `    <${tag}${language(object)}${datatype}>${content(object, owner)}</${name}>\n`;
  };

  return {
    start: `${DECLARATION}<rdf:RDF${Object.entries(declared)
      .map(([name, namespace]) => `\n    xmlns:${name}="${escapeAttribute(namespace)}"`)
      .join('')}>\n`,
    describe: ({ uri, properties }) =>
      [...groupBy(flattener.triples(uri, properties), ([subject]) => subject)]
        .map(([subject, triples]) => {
          const lines = triples.map(([, predicate, object]) => property(uri, predicate, object));
          return `  <rdf:Description ${identify(subject, 'about')}>\n${lines.join('')}  </rdf:Description>\n`;
        })
        .join(''),
    end: () => '</rdf:RDF>\n',
  };
}

export function trixSerialiser(): Serialiser {
  const flattener = new Flattener();
  const node = (uri: string): string => (isBlank(uri) ? `<id>${uri.slice(2)}</id>` : `<uri>${escapeText(uri)}</uri>`);
  const term = (value: Literal | Reference, owner: string): string => {
    if ('uri' in value) return node(value.uri);
    if (value.datatype)
      return `<typedLiteral datatype="${escapeAttribute(value.datatype)}">${content(value, owner)}</typedLiteral>`;
    return `<plainLiteral${language(value)}>${content(value, owner)}</plainLiteral>`;
  };
  let openGraph: string | undefined;
  const closeGraph = (): string => (openGraph === undefined ? '' : '  </graph>\n');
  return {
    start: `${DECLARATION}<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/">\n`,
    describe({ uri, properties }, graph): string {
      let text = graph === openGraph ? '' : `${closeGraph()}  <graph>${graph === '' ? '' : node(graph)}\n`;
      openGraph = graph;
      for (const [subject, predicate, object] of flattener.triples(uri, properties)) {
        text += `    <triple>${node(subject)}${node(predicate)}${term(object, uri)}</triple>\n`;
      }
      return text;
    },
    end: () => `${closeGraph()}</TriX>\n`,
  };
}
