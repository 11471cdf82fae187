// Writes the Turtle family of formats. The writer of N3.js is not used, because it writes an IRI such as <geo:x> as the
// prefixed name geo:x, which is another IRI.

import { type Prefixes, propertyIri } from '../../model/rdf/namespaces.js';
import { isBlank } from '../../model/rdf/uri.js';
import type { Literal, Properties, Reference, Value } from '../../model/rdf/values.js';
import { Flattener, type Serialiser, shortener } from './serialiser.js';

const LOCAL_NAME = /^(?!-)(?:[\w-]|%[0-9A-Fa-f]{2}|(?<=.)\.(?!$))*$/;
const INDENT = '    ';

type Shorten = (iri: string) => string | undefined;

function node(uri: string, shorten?: Shorten): string {
  return isBlank(uri) ? uri : (shorten?.(uri) ?? `<${uri}>`);
}

/** JSON's string escapes are all valid in Turtle and N-Triples. */
function term(value: Literal | Reference, shorten?: Shorten): string {
  if ('uri' in value) return node(value.uri, shorten);
  const text = JSON.stringify(value.value);
  if (value.lang) return `${text}@${value.lang}`;
  return value.datatype ? `${text}^^${node(value.datatype, shorten)}` : text;
}

export function turtleSerialiser(prefixes: Prefixes): Serialiser {
  const shorten = shortener(prefixes, LOCAL_NAME);
  const object = (value: Value, indent: string): string => {
    if ('list' in value) return `( ${value.list.map((item) => object(item, indent)).join(' ')} )`;
    if (!('properties' in value)) return term(value, shorten);
    const inner = body(value.properties, indent + INDENT);
    return inner === '' ? '[]' : `[\n${inner}\n${indent}]`;
  };
  const body = (properties: Properties, indent: string): string =>
    Object.entries(properties)
      .map(([name, values]) => {
        const predicate = name === 'rdf:type' ? 'a' : node(propertyIri(name), shorten);
        return `${indent}${predicate} ${values.map((value) => object(value, indent)).join(`,\n${indent}${INDENT}`)}`;
      })
      .join(' ;\n');
  return {
    start: Object.entries(prefixes)
      .map(([name, namespace]) => `@prefix ${name}: <${namespace}> .\n`)
      .join(''),
    describe({ uri, properties }, graph): string {
      const statements = `${node(uri, shorten)}\n${body(properties, INDENT)} .\n`;
      return graph === '' ? `\n${statements}` : `\n${node(graph, shorten)} {\n${statements}}\n`;
    },
    end: () => '',
  };
}

/** Writes N-Triples and N-Quads. */
export function lineSerialiser(): Serialiser {
  const flattener = new Flattener();
  return {
    start: '',
    describe({ uri, properties }, graph): string {
      const ending = graph === '' ? ' .\n' : ` ${node(graph)} .\n`;
      let lines = '';
      for (const [subject, predicate, object] of flattener.triples(uri, properties))
        lines += `${node(subject)} <${predicate}> ${term(object)}${ending}`;
      return lines;
    },
    end: () => '',
  };
}
