// Derives a resource's search terms, shown labels and notation from its statements.

import { groupBy } from '../../../model/iterables.js';
import { hasOwnKind, notationOf, type Resource } from '../../../model/resource.js';
import { type LinkedLabels, shownLabels, termsOf, toLinkedLabels } from '../../../model/search/terms.js';
import { HOLDING_RELATIONS } from '../../../model/wording/stored-texts.js';
import type { Connection } from '../../../store/db/connection.js';
import { labelLinks } from '../../../store/graph/links.js';
import { updateResource } from '../../../store/graph/resources.js';
import { removeTerms, type TermWriter } from '../../../store/search/term-index.js';

/** Sets the labels and notation that the resource goes by, and hands its search terms to the writer. */
export function deriveTerms(resource: Resource, linked: LinkedLabels, writer: TermWriter): void {
  const terms = termsOf(resource.uri, resource.properties, linked);
  resource.labels = shownLabels(terms);
  resource.notation = notationOf(resource.properties);
  resource.labelKey = writer.add(resource, hasOwnKind(resource.kind) ? terms : []);
}

/** Saves the resources with all that is derived from their statements. Their linked labels and notes must be saved already. */
export async function reindex(
  tx: Connection,
  resources: Resource[],
  writer: TermWriter,
  onIndexed?: (resource: Resource, linked: LinkedLabels) => void,
): Promise<void> {
  if (resources.length === 0) return;
  const ids = resources.map(({ id }) => id);
  const labels = groupBy(await labelLinks(tx, ids, HOLDING_RELATIONS), ({ source }) => source);
  await removeTerms(tx, ids);
  for (const resource of resources) {
    const linked = toLinkedLabels(labels.get(resource.id) ?? []);
    deriveTerms(resource, linked, writer);
    onIndexed?.(resource, linked);
    await updateResource(tx, resource);
  }
  await writer.flush();
}
