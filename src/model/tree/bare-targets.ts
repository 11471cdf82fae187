// Data often gives the target of a mapping the type `skos:Concept`, and says no more of it. That is a concept of another
// vocabulary, so it stays outside the tree.

import { MAPPINGS } from '../rdf/relations.js';
import type { Properties } from '../rdf/values.js';

export function isOnlyTyped(properties: Properties): boolean {
  return 'rdf:type' in properties && Object.keys(properties).length === 1;
}

/** `properties` are all those that lead to a concept of which nothing but its type is said. */
export function isBareTarget(properties: string[]): boolean {
  return properties.length > 0 && properties.every((name) => MAPPINGS.includes(name));
}
