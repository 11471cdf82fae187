// Builds the lists of an import report: what was added, changed, moved, removed and kept.

import type { LinkChange } from '../../../model/editing/change.js';
import { CHANGE_LISTS, type ChangedResource, type Changes, noChanges } from '../../../model/import/report.js';
import { groupBy } from '../../../model/iterables.js';
import { BROADER, formsOf, isSymmetric, MEMBER, MEMBER_OF, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import type { Kind } from '../../../model/resource.js';
import { outlinesById } from '../../../store/graph/resources.js';
import { preferenceIn } from '../../read/summaries.js';
import type { BulkDraft } from '../../write/bulk/bulk-draft.js';
import type { BulkEntry } from '../../write/bulk/entries.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { FileNode } from '../parse/file-links.js';
import type { EditionPlan } from '../replace/edition-plan.js';
import type { StatementChange } from './differences.js';
import { differencesOf, labelOf, labelValues, MAX_LISTED, MAX_VALUES, statementChanges } from './differences.js';

type ListName = (typeof CHANGE_LISTS)[number];
export type ListedResource = Pick<FileNode, 'id' | 'uri' | 'kind'>;

/** What an import has stored. */
interface Imported {
  /** All resources that it may have changed, by URI. */
  nodes: ReadonlyMap<string, ListedResource>;
  added: ListedResource[];
  draft: BulkDraft;
  edition: EditionPlan | undefined;
}

/** A link is shown at the end that people look at: the child for its parent, the collection for its members. */
function changesOfLink({ source, relation, target, before, after }: LinkChange, uri: string): StatementChange[] {
  const value = { uri: source === uri ? target : source };
  const isShownHere = relation === MEMBER_OF ? target === uri : source === uri || isSymmetric(relation);
  const property = relation === MEMBER_OF ? MEMBER : relation;
  if (!before || !after)
    return isShownHere ? [{ property, value, isAdded: !before, isMove: relation === BROADER }] : [];
  const restated = formsOf(relation)
    .filter(({ bit, inverted }) => (before.stated ^ after.stated) & bit && (inverted ? target : source) === uri)
    .map((form) => ({ property: form.property, value, isAdded: (after.stated & form.bit) !== 0, isMove: false }));
  const isShifted = before.position !== after.position && source === uri && relation !== TOP_CONCEPT_OF;
  return isShifted ? [...restated, { property: 'position', value, isAdded: true, isMove: true }] : restated;
}

function changesOfLinksAndTops({ links, tops }: BulkEntry, uri: string): StatementChange[] {
  return [
    ...links.flatMap((link) => changesOfLink(link, uri)),
    ...tops.map(({ scheme }) => ({ property: 'position', value: { uri: scheme }, isAdded: true, isMove: true })),
  ];
}

function listsFor({ id, uri, kind }: ListedResource, { draft, edition }: Imported): ListName[] {
  if (edition?.kept.has(id)) return ['kept'];
  const entry = draft.entries.byResource.get(id);
  if (entry?.action === 'restored') return kind === 'external' ? [] : ['added'];
  if (entry?.action === 'deleted') return ['removed'];
  if (entry?.action !== 'updated') return [];
  const changes = changesOfLinksAndTops(entry, uri);
  const names: ListName[] = [];
  if (changes.some(({ isMove }) => isMove)) names.push('moved');
  if (entry.record !== undefined || changes.some(({ isMove }) => !isMove)) names.push('changed');
  return names;
}

function resourcesByList(imported: Imported): Record<ListName, ListedResource[]> {
  const { nodes, added, draft, edition } = imported;
  const lists: Record<ListName, ListedResource[]> = {
    added: [...added],
    changed: [],
    moved: [],
    removed: [],
    kept: [],
  };
  if (draft.entries.byResource.size === 0 && !edition) return lists;
  const isAdded = new Set(added);
  const others = [...nodes.values()].filter((node) => !isAdded.has(node));
  for (const node of others) for (const name of listsFor(node, imported)) lists[name].push(node);
  return lists;
}

function changesShownIn(list: ListName, { id, uri }: ListedResource, { draft }: Imported): StatementChange[] {
  const entry = draft.entries.byResource.get(id);
  if (!entry || list === 'kept') return [];
  const changes = changesOfLinksAndTops(entry, uri);
  if (list !== 'changed') return changes.filter(({ isMove }) => isMove);
  const delta = draft.entries.deltaOf(entry);
  return [
    ...statementChanges(delta.removed, { isAdded: false }),
    ...statementChanges(delta.added, { isAdded: true }),
    ...changes.filter(({ isMove }) => !isMove),
  ];
}

const LISTED_FIRST: Kind[] = ['concept', 'collection', 'scheme'];

function firstToList(all: ListedResource[]): ListedResource[] {
  const byKind = groupBy(all, ({ kind }) => (LISTED_FIRST.includes(kind) ? kind : 'other'));
  return [...LISTED_FIRST, 'other' as const]
    .flatMap((kind) => byKind.get(kind)?.slice(0, MAX_LISTED) ?? [])
    .slice(0, MAX_LISTED);
}

/** Each list has its totals, and its first resources with their labels and differences. */
export async function changeListsOf(locked: LockedProject, imported: Imported): Promise<Changes> {
  const changes = noChanges();
  const lists = resourcesByList(imported);
  const preference = preferenceIn(locked.project, undefined);
  for (const name of CHANGE_LISTS.filter((each) => lists[each].length > 0)) {
    const first = firstToList(lists[name]);
    const ids = first.map(({ id }) => id);
    const outlines = new Map((await outlinesById(locked.tx, ids)).map((outline) => [outline.id, outline]));
    const items = first.map(
      (node): ChangedResource => ({
        uri: node.uri,
        kind: node.kind,
        label: labelOf(outlines.get(node.id), preference),
        differences: differencesOf(changesShownIn(name, node, imported)),
        ...(name === 'kept' && { usedBy: imported.edition?.kept.get(node.id)?.slice(0, MAX_VALUES) }),
      }),
    );
    await labelValues(locked, items, preference);
    changes[name] = {
      total: lists[name].length,
      concepts: lists[name].filter(({ kind }) => kind === 'concept').length,
      items,
    };
  }
  return changes;
}
