// Defines the tree of nodes that every answer is built as, and flattens it to RDF descriptions.

import { RDF_NIL } from '../../../model/rdf/namespaces.js';
import type { Description, Literal, Properties, Reference, Value } from '../../../model/rdf/values.js';
import { booleanLiteral } from '../../../model/rdf/values.js';
import type { Kind } from '../../../model/resource.js';

export const HYDRA = 'http://www.w3.org/ns/hydra/core#';
export const MEMBER_ORDER = 'openskos:memberOrder';

/** A link, with what is known of its end. */
export interface OutputLink extends Reference {
  id?: number;
  kind?: Kind | 'set' | 'institution' | 'user' | 'profile';
  /** What a page calls an end that no vocabulary describes. */
  name?: string;
}

/** Links that are worked out only when they are written, because those of a whole page would take too much memory. */
export interface LaterLinks {
  later(): OutputValue[];
  /** All that may be among them. Many nodes share one such list. */
  possible: OutputValue[];
}

export type OutputValue = Value | OutputLink | { node: Node } | LaterLinks;

/** An answer as a tree. Every format writes the same triples from it. */
export interface Node {
  uri: string;
  kind?: OutputLink['kind'];
  properties: Record<string, OutputValue[]>;
}

export function text(value: string | null | undefined): Literal[] {
  return value === undefined || value === null || value === '' ? [] : [{ value }];
}

export function flag(value: boolean): Literal[] {
  return [booleanLiteral(value)];
}

export function listOf(uris: string[]): Value[] {
  return [uris.length === 0 ? { uri: RDF_NIL } : { list: uris.map((uri) => ({ uri })) }];
}

/** The descriptions of all nodes, and then one batch for each list of links that was left for later. */
export function* descriptionsOf(root: Node): Generator<Description[]> {
  const nodes = [root];
  const postponed: (() => Node)[] = [];
  const plain = (term: OutputValue, uri: string, name: string): Value[] => {
    if ('later' in term) {
      postponed.push(() => ({ uri, properties: { [name]: term.later() } }));
      return [];
    }
    if (!('node' in term)) return [term];
    nodes.push(term.node);
    return [{ uri: term.node.uri }];
  };
  const descriptions: Description[] = [];
  // The loop also visits the nested nodes that `plain` adds.
  for (const { uri, properties: terms } of nodes) {
    const properties: Properties = {};
    for (const [name, values] of Object.entries(terms)) {
      const own = values.flatMap((term) => plain(term, uri, name));
      if (own.length > 0) properties[name] = own;
    }
    descriptions.push({ uri, properties });
  }
  yield descriptions;
  for (const make of postponed) yield* descriptionsOf(make());
}
