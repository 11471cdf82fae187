// Takes an ICD entity's path parents along when its parents change, for edits and imports alike.

import type { LinkChange } from '../../../model/editing/change.js';
import { withPathsFollowing } from '../../../model/icd/paths.js';
import { CODECS } from '../../../model/icd/tables.js';
import { BROADER } from '../../../model/rdf/relations.js';
import type { Properties } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { linksOnSide } from '../../../store/graph/links.js';

/** The entity's statements after these changes to its links to parents, which are stored already. */
export async function withPathParents(
  tx: Connection,
  { id, properties, tombstone }: Resource,
  changes: Pick<LinkChange, 'target' | 'before' | 'after'>[],
  earlier: Properties = properties,
): Promise<Properties> {
  if (tombstone || !(CODECS.linearizations.property in properties)) return properties;
  const now = (await linksOnSide(tx, [id], { relation: BROADER, inverted: false })).map(({ otherUri }) => otherUri);
  const gained = changes.filter((change) => !change.before).map(({ target }) => target);
  const lost = changes.filter((change) => change.before && !change.after).map(({ target }) => target);
  return withPathsFollowing(properties, earlier, [...now.filter((parent) => !gained.includes(parent)), ...lost], now);
}
