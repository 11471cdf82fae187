// Edits links by a property that refines their relation, such as `isothes:broaderGeneric`. A link that is also stated in
// another way stays.

import type { ValuesOperation } from '../../../model/editing/change.js';
import { formOf, formsWith, type LinkStatement, orient, statementsOfLink } from '../../../model/rdf/relations.js';
import type { Reference } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import type { Draft } from '../draft.js';
import { addLink, type FoundLink, linksBetween, linksOn, sidesFor } from './links.js';

interface RefinedEdit extends Pick<ValuesOperation, 'op'> {
  /** The SKOS property that `statedAs` counts as. */
  meaning: string;
  statedAs: string;
  given: Reference[];
}

async function restate(draft: Draft, link: FoundLink, statements: LinkStatement[]): Promise<void> {
  if (statements.length === 0) await draft.removeLinks([link]);
  else await draft.putLink(link, link.state, { ...link.state, ...formsWith(statements) });
}

export async function editRefinedLinks(
  draft: Draft,
  resource: Resource,
  { op, meaning, statedAs, given }: RefinedEdit,
): Promise<void> {
  const form = formOf(meaning);
  const sides = await sidesFor(draft, form);
  const bitTo = ({ uri }: Resource): number => orient(form, resource.uri, uri).bit;
  const othersIn = ({ state, other }: FoundLink): LinkStatement[] =>
    statementsOfLink(state).filter((each) => each.statedAs !== statedAs || each.bit !== bitTo(other));
  const isStatedSo = (link: FoundLink): boolean => othersIn(link).length < statementsOfLink(link.state).length;
  const named = new Set(given.map(({ uri }) => uri));
  const goes = ({ other }: FoundLink): boolean =>
    op === 'remove' ? named.has(other.uri) : !named.has(other.uri) && other.status !== 'deleted';
  for (const link of op === 'add' ? [] : await linksOn(draft, resource, sides))
    if (isStatedSo(link) && goes(link)) await restate(draft, link, othersIn(link));
  for (const { uri, graph } of op === 'remove' ? [] : given) {
    const other = await draft.linkEnd(uri);
    const [link] = await linksBetween(draft, resource, sides, other);
    if (!link) await addLink(draft, resource, form, other, { graph, statedAs });
    else if (!isStatedSo(link)) await restate(draft, link, [...othersIn(link), { bit: bitTo(other), graph, statedAs }]);
  }
}
