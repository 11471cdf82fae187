// Prepares a page of history for showing: what each change did, and whether it was undone.

import type { Database } from '../../core/database.js';
import { definitionsOf } from '../../core/icd/settings.js';
import { listImports } from '../../core/import/report/past-imports.js';
import { type EntryView, getChange, type History } from '../../core/read/history.js';
import type { ResourceView } from '../../core/read/resources.js';
import { summariesOf } from '../../core/read/search/hit-context.js';
import type { Actor } from '../../model/access.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { XL_RELATIONS } from '../../model/rdf/relations.js';
import { literalsOf, pushValue } from '../../model/rdf/values.js';
import type { Turns } from '../common/page.js';
import type { ShownChange, ShownDifference, ShownEntry } from '../common/shown.js';
import { differencesOf, icdNames } from './differences.js';
import { settingDifferences } from './settings.js';
import { type KnownResources, urisIn } from './values.js';

export const CHANGES_PER_PAGE = 25;
const MAX_ENTRIES = 20;

/** The setting `annex` holds what the compatible APIs store for themselves, and is not shown. */
function schemeDifferences({ settings }: EntryView): ShownDifference[] {
  if (!settings) return [];
  return settingDifferences({ before: { ...settings.before, annex: null }, after: { ...settings.after, annex: null } });
}

function shownEntry(entry: EntryView, known: KnownResources): ShownEntry {
  const { resource, action, removed, added, moved } = entry;
  const { 'rdf:type': _types, 'skos:inScheme': _schemes, ...described } = added;
  return {
    resource,
    action,
    differences: [
      ...differencesOf(removed, action === 'created' ? described : added, known),
      ...schemeDifferences(entry),
    ],
    isReordered: moved.length > 0,
  };
}

/** A link has an entry at both ends. Next to the other end, these say nothing new. */
const ECHOES = ['skos:narrower', 'skos:hasTopConcept', 'dcterms:replaces', '^skos:inScheme'];

function isEcho({ resource, action, added, removed, moved, settings }: EntryView): boolean {
  const properties = Object.keys({ ...added, ...removed });
  const isOwn = settings !== undefined || action !== 'updated' || moved.some(({ uri }) => uri === resource.uri);
  return !isOwn && properties.every((property) => ECHOES.includes(property));
}

function copyLabelTexts(label: EntryView, concept: EntryView, property: string): void {
  for (const side of ['added', 'removed'] as const)
    for (const text of literalsOf(label[side], LITERAL_FORM)) pushValue(concept[side], property, text);
}

/** The text of a SKOS-XL label changes in the label's own history, but readers look for it in the concept's. */
export async function addLabelEntries(
  database: Database,
  actor: Actor,
  { items }: History,
  { links }: ResourceView,
): Promise<void> {
  const properties = new Map(
    XL_RELATIONS.flatMap((name) => links[name]?.items.map(({ uri }) => [uri, name] as const) ?? []),
  );
  if (properties.size === 0) return;
  for (const { id, size, entries } of items) {
    const [own] = entries;
    if (!own || size <= 1) continue;
    const change = await getChange(database, actor, id);
    for (const entry of change.entries) {
      const property = properties.get(entry.resource.uri);
      if (property && entry.action === 'updated') copyLabelTexts(entry, own, property);
    }
  }
}

export async function showHistory(
  database: Database,
  actor: Actor,
  { items, hasMore }: History,
  { project, lang, before }: { project: string; lang?: string; before?: number },
): Promise<{ changes: ShownChange[]; turns: Turns }> {
  const trimmed = items.map((change) => {
    const telling = change.entries.filter((entry) => !isEcho(entry));
    const entries = telling.length > 0 ? telling : change.entries;
    return {
      ...change,
      size: change.size - change.entries.length + entries.length,
      entries: entries.slice(0, MAX_ENTRIES),
    };
  });
  const uris = trimmed
    .flatMap(({ entries }) => entries)
    .flatMap(({ added, removed }) => [...urisIn(added), ...urisIn(removed)]);
  const known = new Map([
    ...(await summariesOf(database, actor, project, uris, lang)),
    ...icdNames(await definitionsOf(database)),
  ]);
  const undone = new Set<number | null>();
  // Newest first, so an undo that was itself undone is known as such before it counts.
  for (const { id, undoes } of items) if (!undone.has(id)) undone.add(undoes);
  const imports = items.some(({ kind }) => kind === 'import') ? await listImports(database, actor, project) : [];
  const clashes = new Map(imports.map(({ change, report }) => [change, report.localWork?.clashes.total ?? 0]));
  const last = items.at(-1);
  return {
    changes: trimmed.map(({ settings, ...change }) => ({
      ...change,
      differences: settings ? settingDifferences(settings) : [],
      entries: change.entries.map((entry) => shownEntry(entry, known)),
      isUndone: undone.has(change.id),
      clashes: clashes.get(change.id),
    })),
    turns: {
      previous: before === undefined ? undefined : { before: '' },
      next: hasMore && last ? { before: Date.parse(last.at) } : undefined,
    },
  };
}
