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
}

export type OutputValue = Value | OutputLink | { node: Node };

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

export function descriptionsOf(root: Node): Description[] {
  const nodes = [root];
  const plain = (term: OutputValue): Value => {
    if (!('node' in term)) return term;
    nodes.push(term.node);
    return { uri: term.node.uri };
  };
  const descriptions: Description[] = [];
  // The loop also visits the nested nodes that `plain` adds.
  for (const { uri, properties: terms } of nodes) {
    const properties: Properties = {};
    for (const [name, values] of Object.entries(terms)) if (values.length > 0) properties[name] = values.map(plain);
    descriptions.push({ uri, properties });
  }
  return descriptions;
}
