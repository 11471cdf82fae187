import type { LinkChange } from '../../../model/editing/change.js';
import {
  CHANGE_LISTS,
  type ChangedResource,
  type Changes,
  type Difference,
  noChanges,
  type ShownValue,
} from '../../../model/import/report.js';
import { groupBy, unique } from '../../../model/iterables.js';
import { propertyName } from '../../../model/rdf/namespaces.js';
import { BROADER, formsOf, isSymmetric, MEMBER, MEMBER_OF, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import type { Value } from '../../../model/rdf/values.js';
import type { Kind, Outline } from '../../../model/resource.js';
import { type Preference, pickLabel } from '../../../model/text/language.js';
import { outlinesById, resourcesByUri } from '../../../store/graph/resources.js';
import { preferenceIn } from '../../read/summaries.js';
import type { BulkEntry } from '../../write/bulk/bulk-draft.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { Loader } from '../load/loader.js';
import type { FileNode } from '../parse/file-links.js';

export const MAX_LISTED = 100;
const MAX_PROPERTIES = 30;
const MAX_VALUES = 20;
const MAX_TEXT_LENGTH = 300;

type ListName = (typeof CHANGE_LISTS)[number];
export type ListedResource = Pick<FileNode, 'id' | 'uri' | 'kind'>;
type Loaded = Pick<Loader, 'draft' | 'added' | 'edition'> & { links: { nodes: ReadonlyMap<string, ListedResource> } };

/** One statement that comes or goes. */
interface Step {
  property: string;
  value: Value;
  isAdded: boolean;
  isMove: boolean;
}

/** A link is told at the end that people look at: the child for its parent, the collection for its members. */
function stepsOfLink({ source, relation, target, before, after }: LinkChange, uri: string): Step[] {
  const value = { uri: source === uri ? target : source };
  const isTold = relation === MEMBER_OF ? target === uri : source === uri || isSymmetric(relation);
  const property = relation === MEMBER_OF ? MEMBER : relation;
  if (!before || !after) return isTold ? [{ property, value, isAdded: !before, isMove: relation === BROADER }] : [];
  const restated = formsOf(relation)
    .filter(({ bit, inverted }) => (before.stated ^ after.stated) & bit && (inverted ? target : source) === uri)
    .map((form) => ({ property: form.property, value, isAdded: (after.stated & form.bit) !== 0, isMove: false }));
  const isShifted = before.position !== after.position && source === uri && relation !== TOP_CONCEPT_OF;
  return isShifted ? [...restated, { property: 'position', value, isAdded: true, isMove: true }] : restated;
}

function stepsOfPlace({ links, tops }: BulkEntry, uri: string): Step[] {
  return [
    ...links.flatMap((link) => stepsOfLink(link, uri)),
    ...tops.map(({ scheme }) => ({ property: 'position', value: { uri: scheme }, isAdded: true, isMove: true })),
  ];
}

function sortedOut({ links, draft, added, edition }: Loaded): Record<ListName, ListedResource[]> {
  const lists: Record<ListName, ListedResource[]> = {
    added: [...added],
    changed: [],
    moved: [],
    removed: [],
    kept: [],
  };
  for (const node of draft.entries.size > 0 || edition ? links.nodes.values() : []) {
    const entry = draft.entries.get(node.id);
    if (edition?.kept.has(node.id)) lists.kept.push(node);
    else if (entry?.action === 'restored') lists.added.push(node);
    else if (entry?.action === 'deleted') lists.removed.push(node);
    else if (entry?.action === 'updated') {
      const steps = stepsOfPlace(entry, node.uri);
      if (steps.some(({ isMove }) => isMove)) lists.moved.push(node);
      if (entry.record !== undefined || steps.some(({ isMove }) => !isMove)) lists.changed.push(node);
    }
  }
  return lists;
}

function stepsIn(list: ListName, { id, uri }: ListedResource, { draft }: Loaded): Step[] {
  const entry = draft.entries.get(id);
  if (!entry || list === 'kept') return [];
  const steps = stepsOfPlace(entry, uri);
  if (list !== 'changed') return steps.filter(({ isMove }) => isMove);
  const delta = draft.deltaOf(entry);
  const own = [false, true].flatMap((isAdded) =>
    Object.entries(isAdded ? delta.added : delta.removed).flatMap(([property, values]) =>
      values.map((value) => ({ property, value, isAdded, isMove: false })),
    ),
  );
  return [...own, ...steps.filter(({ isMove }) => !isMove)];
}

function clipped(text: string): string {
  return (text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text).toWellFormed();
}

function textOf(value: Value): string {
  if ('value' in value) return value.value;
  if ('uri' in value) return propertyName(value.uri);
  return ('list' in value ? value.list : Object.values(value.properties).flat()).map(textOf).join(', ');
}

function shown(value: Value): ShownValue {
  const text = clipped(textOf(value));
  if ('uri' in value) return { text, uri: value.uri };
  return 'value' in value && value.lang ? { text, lang: value.lang } : { text };
}

function differencesOf(steps: Step[]): Difference[] {
  return [...groupBy(steps, ({ property }) => property)].slice(0, MAX_PROPERTIES).map(([property, group]) => {
    const side = (isAdded: boolean): ShownValue[] =>
      group
        .filter((step) => step.isAdded === isAdded)
        .slice(0, MAX_VALUES)
        .map(({ value }) => shown(value));
    return { property, removed: side(false), added: side(true) };
  });
}

function labelOf(outline: Outline | undefined, preference: Preference): string | null {
  const text = pickLabel(outline?.labels ?? [], preference)?.[1];
  return text === undefined ? null : clipped(text);
}

const LISTED_FIRST: Kind[] = ['concept', 'collection', 'scheme'];

function firstOf(all: ListedResource[]): ListedResource[] {
  const byKind = groupBy(all, ({ kind }) => (LISTED_FIRST.includes(kind) ? kind : 'other'));
  return [...LISTED_FIRST, 'other' as const]
    .flatMap((kind) => byKind.get(kind)?.slice(0, MAX_LISTED) ?? [])
    .slice(0, MAX_LISTED);
}

/** What the import has done, for people to read: totals, and the first of each with labels and differences. */
export async function changeListsOf(
  { tx, project }: Pick<LockedProject, 'tx' | 'project'>,
  loader: Loaded,
): Promise<Changes> {
  const [changes, lists, preference] = [noChanges(), sortedOut(loader), preferenceIn(project, undefined)];
  for (const name of CHANGE_LISTS.filter((each) => lists[each].length > 0)) {
    const first = firstOf(lists[name]);
    const outlines = new Map(
      (
        await outlinesById(
          tx,
          first.map(({ id }) => id),
        )
      ).map((each) => [each.id, each]),
    );
    const items = first.map(
      (node): ChangedResource => ({
        uri: node.uri,
        kind: node.kind,
        label: labelOf(outlines.get(node.id), preference),
        differences: differencesOf(stepsIn(name, node, loader)),
        ...(name === 'kept' && { usedBy: loader.edition?.kept.get(node.id)?.slice(0, MAX_VALUES) }),
      }),
    );
    const values = items.flatMap(({ differences }) =>
      differences.flatMap(({ added, removed }) => [...added, ...removed]),
    );
    const others = await resourcesByUri(tx, project.id, unique(values.flatMap(({ uri }) => uri ?? [])));
    const labels = new Map(others.map((other) => [other.uri, labelOf(other, preference)]));
    for (const value of values) value.text = labels.get(value.uri ?? '') ?? value.text;
    changes[name] = {
      total: lists[name].length,
      concepts: lists[name].filter(({ kind }) => kind === 'concept').length,
      items,
    };
  }
  return changes;
}
