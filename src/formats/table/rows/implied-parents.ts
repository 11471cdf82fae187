// Decides which of the parents that codes imply may be written into a scheme that exists.

import type { Coverage } from '../../../model/import/table-coverage.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { type Properties, referencesIn } from '../../../model/rdf/values.js';
import { withAncestors } from '../../../model/tree/cycles.js';
import type { KnownScheme } from '../../read-options.js';
import { shareOf } from '../cells/profile.js';
import type { Table } from '../columns/table.js';

/** An edition moves some concepts, and people move others. */
const LEAST_AGREEMENT = 0.7;

/**
 * A list of codes and labels says nothing against a hierarchy that was made in another way. So the codes move known
 * concepts only in a whole edition of a scheme that follows its codes, or has no hierarchy yet.
 */
export async function settleImpliedParents(
  table: Table,
  descriptions: Map<string, Properties>,
  known: KnownScheme | undefined,
  coverage: Coverage,
): Promise<void> {
  if (!table.columns.some(({ isImplied }) => isImplied)) return;
  const stored = [...descriptions.keys()].filter((uri) => known?.has(uri));
  const parents = (await known?.parentsOf(stored)) ?? new Map<string, string[]>();
  const impliedFor = (uri: string): string[] => referencesIn(descriptions.get(uri)?.[BROADER] ?? []);
  // An edition may put a new level between a concept and its parent.
  const agrees = ([uri, own]: [string, string[]]): boolean =>
    own.some((parent) => withAncestors(uri, impliedFor).has(parent));
  const followsCodes = parents.size === 0 || shareOf([...parents], agrees) >= LEAST_AGREEMENT;
  if (stored.length === 0 || (known?.isReplaced && followsCodes)) {
    coverage.addLinks(BROADER);
    return;
  }
  for (const uri of stored) delete descriptions.get(uri)?.[BROADER];
  table.reasons.push('Only new concepts are placed by their codes. Those that the scheme has keep their parents.');
}
