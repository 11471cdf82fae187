// A concept that names no scheme is in one all the same. Where an import of the export would guess another, the export
// says which, so that it gives the same trees.

import { isStructural } from '../../model/editing/rules.js';
import { required } from '../../model/errors.js';
import { groupBy, unique } from '../../model/iterables.js';
import { IN_SCHEME, relationUnder, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import type { Properties } from '../../model/rdf/values.js';
import { concat } from '../../model/rdf/values.js';
import { withAncestors } from '../../model/tree/cycles.js';
import { isMadeUri, schemeForCollections } from '../../model/tree/placement.js';
import type { Connection } from '../../store/db/connection.js';
import { unrestricted } from '../../store/db/reader.js';
import { formsInUse } from '../../store/graph/links.js';
import type { Membership } from '../../store/graph/memberships.js';
import { resourcesById } from '../../store/graph/resources.js';
import { schemesSharingMembers, topsNamingNoScheme } from '../../store/graph/scans.js';
import type { Scheme } from '../../store/graph/schemes.js';
import { everySchemeOf, findSchemes } from '../../store/graph/schemes.js';
import { countMembers } from '../../store/graph/statistics.js';
import { laterEntriesOf } from '../../store/records/history.js';
import { storedAncestry } from '../write/derived/ancestry.js';
import type { ItemKind } from '../write/derived/scheme-placement.js';
import { changesInForce } from '../write/history/in-force.js';
import type { ExportPlan } from './plan.js';

interface ExportedScheme extends Scheme {
  /** Whether the export's statements make it a scheme. */
  isStated: boolean;
}

function isMade(scheme: ExportedScheme): boolean {
  return !scheme.isStated && isMadeUri(scheme.uri);
}

/**
 * A scheme that an import made is in no file, so as long as the files alone account for the trees it is not exported.
 * That ends when an edit creates or deletes a scheme, or takes a link from one of the tops.
 */
async function isPlacedByEdits(connection: Connection, project: number, tops: Membership[]): Promise<boolean> {
  const resources = [...tops.map(({ resource }) => resource), ...(await everySchemeOf(connection, project))];
  const edits = new Set(
    (await changesInForce(connection, project, 0)).filter(({ kind }) => kind === 'edit').map(({ id }) => id),
  );
  const entries = edits.size === 0 ? [] : await laterEntriesOf(connection, resources, 0);
  return entries.some(
    ({ change, action, delta }) =>
      edits.has(change) &&
      (action !== 'updated' || delta.links.some(({ relation, after }) => !after && isStructural(relation))),
  );
}

async function isStated(connection: Connection, { id }: Scheme): Promise<boolean> {
  const [scheme] = await resourcesById(connection, [id]);
  if (scheme && 'rdf:type' in scheme.properties) return true;
  return (
    (await formsInUse(connection, id, IN_SCHEME)) !== 0 || (await formsInUse(connection, id, TOP_CONCEPT_OF)) !== 0
  );
}

/** The top of a cycle has ancestors, and one of them may name the scheme. Only a live one of its kind counts. */
async function withoutInheriting(connection: Connection, tops: Membership[], kind: ItemKind): Promise<Membership[]> {
  const own = tops.filter((top) => top.kind === kind);
  if (own.length === 0) return own;
  const { resources, upward, stated } = await storedAncestry(
    connection,
    own.map(({ resource }) => resource),
    relationUnder(kind),
  );
  const passingOn = new Set(
    resources.filter((resource) => resource.kind === kind && resource.status !== 'deleted').map(({ id }) => id),
  );
  const parents = groupBy(
    upward.filter(({ target }) => passingOn.has(target)),
    ({ source }) => source,
  );
  const stating = new Set(stated.map(({ source }) => source));
  const parentsOf = (id: number): number[] => parents.get(id)?.map(({ target }) => target) ?? [];
  return own.filter(
    ({ resource }) => ![...withAncestors(resource, parentsOf)].some((id) => id !== resource && stating.has(id)),
  );
}

/** Whether an import would put all of them where they are: into the only scheme, or else into one that it makes. */
function areGuessedRight(concepts: Membership[], schemes: ExportedScheme[]): boolean {
  const [home, another] = unique(concepts.map(({ scheme }) => scheme));
  if (home === undefined || another !== undefined) return home === undefined;
  const stated = schemes.filter((scheme) => scheme.isStated);
  if (stated.length === 1) return stated[0]?.id === home;
  return schemes.some((scheme) => scheme.id === home && isMade(scheme));
}

async function guessForCollections(connection: Connection, schemes: ExportedScheme[]): Promise<number | undefined> {
  const sized = [];
  for (const scheme of schemes)
    sized.push({ ...scheme, concepts: (await countMembers(connection, scheme.id)).get('concept') ?? 0 });
  return schemeForCollections(sized.filter(({ isStated: isNamed, concepts }) => isNamed || concepts > 0))?.id;
}

/** By resource id, the URI of the scheme that the export has to add. */
export async function schemesToState(
  connection: Connection,
  { project, scheme }: ExportPlan,
): Promise<Map<number, string>> {
  const all = await findSchemes(unrestricted(connection), { project: project.id });
  const reached =
    scheme === undefined || all.length < 2 ? undefined : [scheme, ...(await schemesSharingMembers(connection, scheme))];
  const schemes: ExportedScheme[] = [];
  for (const each of all.filter(({ id }) => reached?.includes(id) ?? true))
    schemes.push({ ...each, isStated: await isStated(connection, each) });
  const [first, second] = schemes;
  if (!first || (!second && (first.isStated || isMadeUri(first.uri)))) return new Map();
  const tops = (
    await topsNamingNoScheme(
      connection,
      schemes.map(({ id }) => id),
    )
  ).filter((top) => (scheme ?? top.scheme) === top.scheme);
  const concepts = await withoutInheriting(connection, tops, 'concept');
  const collections = await withoutInheriting(connection, tops, 'collection');
  const guess = collections.length === 0 ? undefined : await guessForCollections(connection, schemes);
  // Naming one scheme can change the guess for the others, so it is all or none.
  if (areGuessedRight(concepts, schemes) && collections.every((top) => top.scheme === guess)) return new Map();
  const hasMadeScheme = schemes.some((each) => isMade(each) && concepts.some((top) => top.scheme === each.id));
  if (hasMadeScheme && !(await isPlacedByEdits(connection, project.id, tops))) return new Map();
  const uris = new Map(schemes.map(({ id, uri }) => [id, uri]));
  return new Map([...concepts, ...collections].map((top) => [top.resource, required(uris.get(top.scheme), 'scheme')]));
}

export function withStatedScheme(properties: Properties, scheme: string | undefined): Properties {
  return scheme === undefined ? properties : concat(properties, { [IN_SCHEME]: [{ uri: scheme }] });
}
