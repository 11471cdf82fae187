// Holds what the RDF writers share: their interface, the naming of nested nodes, and prefixed names.

import { groupBy } from '../../model/iterables.js';
import { type Prefixes, propertyIri, RDF, RDF_NIL } from '../../model/rdf/namespaces.js';
import {
  type Description,
  isSimple,
  type Literal,
  type Properties,
  pushValue,
  type Reference,
  type Value,
} from '../../model/rdf/values.js';

/** Turns descriptions into text one at a time, so that an export of any size streams. */
export interface Serialiser {
  start: string;
  /** All statements are in the given graph; `''` is the default one. */
  describe(description: Description, graph: string): string;
  end(): string;
}

export function byGraph({ uri, properties }: Description): [graph: string, description: Description][] {
  const statements = Object.entries(properties).flatMap(([name, values]) => values.map((value) => ({ name, value })));
  return [...groupBy(statements, ({ value }) => value.graph ?? '')].map(([graph, group]) => {
    const part: Properties = {};
    for (const { name, value } of group) pushValue(part, name, value);
    return [graph, { uri, properties: part }];
  });
}

export type Triple = [subject: string, predicate: string, object: Literal | Reference];

/** Names nested nodes and list cells, for the formats that have only plain triples. */
export class Flattener {
  private blanks = 0;
  private readonly prefix: string;

  // The names start with "n", so they cannot clash with those of stored blank nodes, which start with "b".
  constructor(prefix = '_:') {
    this.prefix = prefix;
  }

  *triples(subject: string, properties: Properties): Generator<Triple> {
    for (const [name, values] of Object.entries(properties)) {
      for (const value of values) yield* this.statement(subject, propertyIri(name), value);
    }
  }

  private fresh(): string {
    return `${this.prefix}n${++this.blanks}`;
  }

  private *statement(subject: string, predicate: string, value: Value): Generator<Triple> {
    if (isSimple(value)) {
      yield [subject, predicate, value];
      return;
    }
    let uri = this.fresh();
    yield [subject, predicate, { uri }];
    if ('properties' in value) {
      yield* this.triples(uri, value.properties);
      return;
    }
    for (const [index, item] of value.list.entries()) {
      const rest = index === value.list.length - 1 ? RDF_NIL : this.fresh();
      yield* this.statement(uri, `${RDF}first`, item);
      yield [uri, `${RDF}rest`, { uri: rest }];
      uri = rest;
    }
  }
}

/** Shortens IRIs with prefixes, where the rest is a name that the format allows. */
export function shortener(prefixes: Prefixes, localName: RegExp): (iri: string) => string | undefined {
  const longestFirst = Object.entries(prefixes).sort((a, b) => b[1].length - a[1].length);
  return (iri) => {
    const found = longestFirst.find(
      ([, namespace]) => iri.startsWith(namespace) && localName.test(iri.slice(namespace.length)),
    );
    return found && `${found[0]}:${iri.slice(found[1].length)}`;
  };
}
