// Shows the values of a refining property under both its names, for clients that know only one of them.

import { asStated, concat, filtered, type Properties, subtract } from './values.js';

function statedCopies(properties: Properties): Properties {
  return asStated(filtered(properties, (_name, { statedAs }) => statedAs !== undefined));
}

export function withStatedToo(properties: Properties): Properties {
  return concat(properties, statedCopies(properties));
}

/** Undoes `withStatedToo`. */
export function withoutStatedCopies(properties: Properties): Properties {
  return subtract(properties, statedCopies(properties));
}
