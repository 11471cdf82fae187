// Keeps an entity in its linearizations when its parents change.

import { OWN } from '../rdf/namespaces.js';
import type { Properties } from '../rdf/values.js';
import { firstText, withValues } from '../rdf/values.js';
import { parseFlag } from './entity.js';
import { CODECS, linkIn, nestedIn } from './tables.js';
import { IN_LINEARIZATION, PATH_PARENT } from './vocabulary.js';

function pathAfter(row: Properties, before: string[], now: string[]): string | undefined {
  const path = linkIn(row, PATH_PARENT);
  if (path === undefined) {
    // With one parent the path went without saying. Beside a second one it has to be said.
    const isIncluded = parseFlag(firstText(row, `${OWN}isIncludedInLinearization`)) === 'TRUE';
    if (!isIncluded || before.length !== 1 || now.length < 2) return undefined;
    return now.find((parent) => parent === before[0]) ?? now[0];
  }
  if (now.includes(path) || !before.includes(path)) return path;
  return now.find((parent) => !before.includes(parent)) ?? now[0];
}

/**
 * A path through a parent that the entity has left goes through the new parent, else through the first that remains.
 * A row that the `earlier` statements lack had no path to keep, so it stays as it was written.
 */
export function withPathsFollowing(
  properties: Properties,
  earlier: Properties,
  before: string[],
  now: string[],
): Properties {
  const { property } = CODECS.linearizations;
  const rows = properties[property] ?? [];
  const linearizations = nestedIn(earlier, property).map((row) => linkIn(row.properties, IN_LINEARIZATION));
  const followed = rows.map((row) => {
    if (!('properties' in row) || !linearizations.includes(linkIn(row.properties, IN_LINEARIZATION))) return row;
    const path = pathAfter(row.properties, before, now);
    if (path === linkIn(row.properties, PATH_PARENT)) return row;
    return { ...row, properties: withValues(row.properties, PATH_PARENT, path === undefined ? [] : [{ uri: path }]) };
  });
  return followed.every((row, index) => row === rows[index]) ? properties : withValues(properties, property, followed);
}
