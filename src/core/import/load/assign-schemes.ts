// Puts the concepts and collections of an import into schemes, and gives each new scheme its id and settings.

import { randomUUID } from 'node:crypto';
import type { Hint } from '../../../model/import/hints.js';
import { batches, Tally } from '../../../model/iterables.js';
import { checkCode } from '../../../model/project.js';
import { IN_SCHEME, relationUnder, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import { tailOf } from '../../../model/rdf/uri.js';
import { defaultSchemeSettings } from '../../../model/scheme-settings.js';
import { slugOf } from '../../../model/text/folding.js';
import { isMadeUri, schemeForCollections } from '../../../model/tree/placement.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { outlinesById } from '../../../store/graph/resources.js';
import { findSchemes, saveScheme, settingsOf } from '../../../store/graph/schemes.js';
import { storedAncestry } from '../../write/derived/ancestry.js';
import {
  type FallbackScheme,
  type ItemKind,
  PLACEMENT_BATCH_SIZE,
  type PlacementResult,
  placeItems,
  placeWithin,
} from '../../write/derived/scheme-placement.js';
import { claimSchemeId, freeSchemeId } from '../../write/operations/scheme-ids.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { FileNode } from '../parse/file-links.js';
import type { Warnings } from '../parse/warnings.js';
import type { Loader } from './loader.js';

export interface AssignedScheme {
  resource: number;
  /** The short id. */
  id: string;
  uri: string;
}

/** What the id of a new scheme may be taken from. */
interface SchemeNames {
  /** The id that the user asked for. */
  asked?: string;
  /** The id of a scheme that the project has, for what names none. */
  into?: string;
  /** The file's name, as a code. */
  file: string;
  hints: Hint[];
}

/** A first import places everything anyway, so it need not look for descendants, and may have the links in memory. */
async function placeBatch(
  tx: Connection,
  { isFirstImport, placementLinks, links }: Loader,
  batch: FileNode[],
  kind: ItemKind,
  fallback: FallbackScheme,
): Promise<PlacementResult> {
  const ids = batch.map(({ id }) => id);
  if (!isFirstImport) return placeItems(tx, ids, kind, fallback);
  if (!placementLinks) return placeWithin(tx, await storedAncestry(tx, ids, relationUnder(kind)), kind, fallback);
  const ancestry = {
    resources: batch,
    upward: placementLinks.filter(({ relation }) => relation === relationUnder(kind)),
    stated: placementLinks.filter(({ relation }) => relation === IN_SCHEME || relation === TOP_CONCEPT_OF),
    memberships: [],
    schemes: [...links.nodes.values()].filter((node) => node.kind === 'scheme'),
  };
  return placeWithin(tx, ancestry, kind, fallback);
}

/** Places the file's items of one kind, and whatever else the import has moved. `sizes` counts each scheme's new members. */
async function placeKind(
  tx: Connection,
  loader: Loader,
  items: FileNode[],
  { kind, fallback, sizes }: { kind: ItemKind; fallback: FallbackScheme; sizes: Tally<number> },
): Promise<void> {
  const cycles = new Map<string | undefined, string[]>();
  for (const batch of batches(items, PLACEMENT_BATCH_SIZE)) {
    const placing = await placeBatch(tx, loader, batch, kind, fallback);
    for (const { scheme } of placing.shifts.filter(({ joined }) => joined)) sizes.add(scheme);
    for (const cycle of placing.cycles) cycles.set(cycle[0], cycle);
  }
  const others = new Set(loader.isFirstImport ? [] : loader.draft.unplaced);
  for (const { id } of items) others.delete(id);
  for (const batch of batches(others, PLACEMENT_BATCH_SIZE)) await placeItems(tx, batch, kind, fallback);
  loader.parsed.warnings.noteCycles([...cycles.values()]);
  loader.localWork.links.noteCycles([...cycles.values()]);
}

/**
 * The project's scheme that takes what the file leaves without one: the one that was named, else its only one if the
 * file has none.
 */
async function schemeToJoin(
  { tx, project }: LockedProject,
  loader: Loader,
  inFile: FileNode[],
  { asked, into = asked }: SchemeNames,
): Promise<FileNode | undefined> {
  const isOwn = ({ uri, wasStored }: FileNode): boolean =>
    !wasStored || (inFile.length === 1 && loader.parsed.mentions(uri));
  if (loader.isFirstImport || inFile.some(isOwn)) return undefined;
  const stored = await findSchemes(unrestricted(tx), { project: project.id });
  const only = inFile.length === 0 && stored.length === 1 ? stored[0] : undefined;
  const scheme = into === undefined ? only : stored.find(({ settings }) => settings.id === into);
  if (!scheme || loader.edition?.toDelete.has(scheme.id)) return undefined;
  const { id, kind, status } = scheme;
  return Object.assign(loader.links.node(scheme.uri), { id, kind, status, wasStored: true });
}

/**
 * Puts the file's concepts and collections into schemes. Returns the file's schemes, the one with most concepts first.
 */
async function placeAll(
  locked: LockedProject,
  loader: Loader,
  warnings: Warnings,
  names: SchemeNames,
): Promise<FileNode[]> {
  const { tx } = locked;
  const nodes = [...loader.links.nodes.values()];
  const schemes = nodes.filter(({ id, kind }) => kind === 'scheme' && !loader.edition?.toDelete.has(id));
  const sizes = new Tally<number>();
  const bySize = (): FileNode[] => schemes.sort((a, b) => sizes.of(b.id) - sizes.of(a.id));
  // What names no scheme goes into the only one. If there are several, a collection goes into the largest,
  // and a concept into one that is made for the purpose.
  const fallback = async (kind: ItemKind): Promise<number> => {
    const outlines = await outlinesById(
      tx,
      schemes.map(({ id }) => id),
    );
    const live = bySize().filter(({ id }) => outlines.some((each) => each.id === id && each.status !== 'deleted'));
    const joined = await schemeToJoin(locked, loader, live, names);
    if (joined && !schemes.includes(joined)) schemes.push(joined);
    if (joined) return joined.id;
    const largest = schemeForCollections(live.map((scheme) => ({ ...scheme, concepts: sizes.of(scheme.id) })));
    if (largest && (live.length === 1 || kind === 'collection')) return largest.id;
    const madeEarlier = loader.edition && live.find(({ uri, wasStored }) => wasStored && isMadeUri(uri));
    if (madeEarlier) return madeEarlier.id;
    const made = loader.links.node(`urn:uuid:${randomUUID()}`);
    await loader.makeScheme(made);
    schemes.push(made);
    warnings.note(
      'made-scheme',
      'The file gives some concepts no scheme, so one was made for them. It is not exported',
      made.uri,
    );
    return made.id;
  };
  for (const kind of ['concept', 'collection'] as const) {
    const items = nodes.filter((node) => node.kind === kind).sort((a, b) => a.id - b.id);
    let home: Promise<number> | undefined;
    const fallbackOnce = (): Promise<number> => {
      home ??= fallback(kind);
      return home;
    };
    await placeKind(tx, loader, items, { kind, fallback: fallbackOnce, sizes });
  }
  return bySize();
}

/**
 * Saves the first settings of a scheme, and returns its id: the one asked for, else the file's own, else the preferred.
 */
async function createSettings(
  { tx, project }: LockedProject,
  scheme: FileNode,
  hints: Hint[],
  { asked, preferred }: { asked: string | undefined; preferred: string },
): Promise<string> {
  const hinted = hints.filter((hint) => hint.type === 'scheme').find(({ uri }) => uri === scheme.uri)?.settings;
  const id =
    asked === undefined ? await freeSchemeId(tx, hinted?.id ?? preferred) : await claimSchemeId(tx, asked, scheme.id);
  await saveScheme(tx, project.id, scheme.id, { ...defaultSchemeSettings(id), ...hinted, id });
  return id;
}

/** Returns the file's schemes. The first is the main one, which is the largest and gets the id that was asked for. */
export async function assignSchemes(
  locked: LockedProject,
  loader: Loader,
  warnings: Warnings,
  names: SchemeNames,
): Promise<AssignedScheme[]> {
  const schemes = await placeAll(locked, loader, warnings, names);
  const [main] = schemes;
  if (!main) return [];
  const askedForMain = names.asked === undefined ? undefined : checkCode(names.asked, 'scheme id');
  const mainName = loader.isFirstImport ? locked.project.code : names.file;
  // For a new edition the id only says which scheme it replaces.
  const isNaming = askedForMain !== undefined && !loader.edition;
  const assigned: AssignedScheme[] = [];
  for (const scheme of schemes) {
    const isMain = scheme === main;
    const settings = await settingsOf(locked.tx, scheme.id);
    if (isMain && isNaming && settings && settings.id !== askedForMain)
      warnings.note('scheme-id', 'The scheme has an id already, and keeps it', settings.id);
    const choice = isMain
      ? { asked: askedForMain, preferred: mainName }
      : { asked: undefined, preferred: slugOf(tailOf(scheme.uri)) || names.file };
    const id = settings?.id ?? (await createSettings(locked, scheme, names.hints, choice));
    assigned.push({ resource: scheme.id, id, uri: scheme.uri });
  }
  if (isNaming && schemes.length > 1)
    warnings.note('scheme-id', 'The file has several schemes; the id went to the largest', main.uri);
  return assigned;
}
