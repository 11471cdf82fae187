// Decides what a resource that the project has already becomes when a file speaks of it, and stores that.

import { kindAfterRetyping } from '../../../model/editing/lifecycle.js';
import { withoutStoredRows } from '../../../model/icd/tables.js';
import type { ImportOptions } from '../../../model/import/options.js';
import type { Coverage } from '../../../model/import/table-coverage.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { BROADER, isStatedOnlyBy } from '../../../model/rdf/relations.js';
import type { Properties, Value } from '../../../model/rdf/values.js';
import { concat, filtered, literalsOf, subtract } from '../../../model/rdf/values.js';
import type { Kind, Resource } from '../../../model/resource.js';
import { hasOwnKind, impliedTypeOf, isSchemeItem, kindOf, statedStamps } from '../../../model/resource.js';
import { isOnlyTyped } from '../../../model/tree/bare-targets.js';
import type { LabelLink } from '../../../store/graph/links.js';
import type { BulkDraft } from '../../write/bulk/bulk-draft.js';
import { withPathParents } from '../../write/derived/path-parents.js';
import { restoreWithLinks } from '../../write/restore.js';
import type { LocalWork, SpeaksOf } from '../local-work/local-work.js';
import type { FileLinks } from '../parse/file-links.js';
import { NO_ROW } from '../parse/file-links.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { EditionPlan } from '../replace/edition-plan.js';
import { isPatch } from '../replace/edition-plan.js';
import type { Pruning } from '../replace/prune.js';
import { applyRow, inColumns } from '../replace/table-rows.js';

/** What the file alone would make of a stored resource. */
interface Revision extends Pick<Resource, 'kind' | 'properties'> {
  speaksOf: SpeaksOf;
}

export interface Revising {
  parsed: ParsedFile;
  options: ImportOptions;
  links: FileLinks;
  draft: BulkDraft;
  localWork: LocalWork;
  edition: EditionPlan | undefined;
  pruning: Pruning | undefined;
}

/** A stored resource keeps its kind, unless it has none of its own yet or its types now say otherwise. */
function lastingKind(resource: Resource, given: Kind, properties: Properties): Kind {
  if (hasOwnKind(resource.kind)) return kindAfterRetyping(resource.kind, properties);
  // The bare target of a mapping is a concept like any other once a file describes it.
  return hasOwnKind(given) || isOnlyTyped(properties) ? given : kindOf(properties);
}

/** A table's row changes only the properties that the table has columns for. */
async function revisionByRow(
  { links, draft, localWork, edition, pruning }: Revising,
  resource: Resource,
  given: FileDescription,
  labels: LabelLink[],
  coverage: Coverage,
): Promise<Revision> {
  const node = links.node(resource.uri);
  const implied = impliedTypeOf(resource);
  // A sheet spells out the SKOS type that the resource's own type implies.
  const stated =
    implied === undefined ? given.properties : subtract(given.properties, { 'rdf:type': [{ uri: implied }] });
  const row = links.extract(node, inColumns(stated, coverage));
  const reword = (label: Resource, wanted: Properties): Promise<void> =>
    draft.save(label, { properties: localWork.reconcile(label, wanted, (name) => name === LITERAL_FORM) });
  const { properties, lostLabels, movedLabels } = await applyRow(
    { tx: draft.locked.tx, reword },
    { properties: resource.properties, labels },
    row,
    coverage,
    { removesMissing: edition !== undefined },
  );
  links.extract(node, movedLabels);
  for (const { relation, target } of lostLabels) pruning?.lostLabels.add(`${resource.id} ${relation} ${target}`);
  return {
    kind: lastingKind(resource, given.kind, properties),
    properties,
    speaksOf: (name, value) => coverage.hasValue(name, value),
  };
}

/** A text takes the place of those in its language. Other values are added. */
function patched(stored: Properties, document: Properties): Properties {
  const isReplaced = (name: string, value: Value): boolean =>
    'value' in value && literalsOf(document, name).some(({ lang }) => lang === value.lang);
  const staying = filtered(stored, (name, value) => !isReplaced(name, value));
  return concat(staying, subtract(document, staying));
}

/** A description adds to the stored one, unless the edition replaces that. */
function revisionByDescription(
  { parsed, options, links, edition }: Revising,
  resource: Resource,
  given: FileDescription,
): Revision {
  const { id, uri, properties: stored } = resource;
  const document = links.extract(links.node(uri), given.properties);
  // The plan could not know that a blank node of the file would take over this one's label.
  if (edition?.toDelete.delete(id)) edition.replaced.add(id);
  if (edition?.replaced.has(id)) {
    // A scheme has settings and members, so it stays one.
    const kind = resource.kind === 'scheme' ? 'scheme' : given.kind;
    if (isSchemeItem(resource.kind) && kind !== resource.kind)
      parsed.warnings.note('changed-kind', 'The file gives these concepts or collections another type', uri);
    return { kind, properties: document, speaksOf: () => true };
  }
  const isTranslation = parsed.hints.some(({ type }) => type === 'translation');
  const gained = subtract(isTranslation ? withoutStoredRows(document, stored) : document, stored);
  const properties =
    edition && isPatch(given.properties, resource, options) ? patched(stored, document) : concat(stored, gained);
  return { kind: lastingKind(resource, given.kind, properties), properties, speaksOf: () => false };
}

/** What a file says of one subject. */
export interface FileDescription {
  kind: Kind;
  properties: Properties;
}

/** `labels` are the resource's SKOS-XL labels, which only a table's row needs. */
export async function revise(
  revising: Revising,
  resource: Resource,
  given: FileDescription,
  labels: LabelLink[],
): Promise<void> {
  const { parsed, links, draft, localWork } = revising;
  if (resource.tombstone)
    return localWork.compareDeleted(resource, links.extract(links.node(resource.uri), given.properties));
  const coverage = parsed.coverages.get(resource.uri);
  const { kind, properties, speaksOf } =
    coverage && (hasOwnKind(resource.kind) || !hasOwnKind(given.kind))
      ? await revisionByRow(revising, resource, given, labels, coverage)
      : revisionByDescription(revising, resource, given);
  const merged = localWork.reconcile(resource, properties, speaksOf);
  await draft.save(
    resource,
    { kind: kindAfterRetyping(kind, merged), properties: merged },
    { stated: statedStamps(given.properties) },
  );
}

/**
 * Brings back a deleted resource that the file describes, unless it is to stay deleted. It returns whole, and the file
 * then changes it like any other. Only of what an edition replaces, the links that it stated itself do not return.
 */
export async function revive(
  { parsed, options, draft, localWork, edition }: Revising,
  uri: string,
  given: Properties,
): Promise<void> {
  const resource = await draft.linkEnd(uri);
  if (!resource.tombstone || localWork.staysDeleted(resource)) return;
  parsed.warnings.note('restored', 'These were deleted, and the file brings them back', uri);
  if (!edition || parsed.coverages.has(uri) || isPatch(given, resource, options))
    return restoreWithLinks(draft, resource);
  edition.replaced.add(resource.id);
  await restoreWithLinks(draft, resource, (link) =>
    isStatedOnlyBy(link.source === uri ? 'target' : 'source', link.relation, link),
  );
}

/** A sheet's column of parents does not know of linearizations, so their paths follow here. */
export async function followMovedRows({ parsed, links, draft }: Revising): Promise<void> {
  for (const uri of parsed.coverages.keys()) {
    const entry = draft.entries.byResource.get(links.nodes.get(uri)?.id ?? NO_ROW);
    const moves = entry?.links.filter(({ source, relation }) => source === uri && relation === BROADER) ?? [];
    if (moves.length === 0 || entry?.action === 'created') continue;
    const resource = await draft.linkEnd(uri);
    await draft.save(resource, { properties: await withPathParents(draft.locked.tx, resource, moves) });
  }
}
