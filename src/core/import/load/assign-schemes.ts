import { randomUUID } from 'node:crypto';
import type { Hint } from '../../../model/import/hints.js';
import { batches, Tally } from '../../../model/iterables.js';
import { checkCode } from '../../../model/project.js';
import { IN_SCHEME, relationUnder, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import { tailOf } from '../../../model/rdf/uri.js';
import { defaultSchemeSettings } from '../../../model/scheme-settings.js';
import { slugOf } from '../../../model/text/folding.js';
import type { Connection } from '../../../store/db/connection.js';
import { outlinesById } from '../../../store/graph/resources.js';
import { saveScheme, settingsOf } from '../../../store/graph/schemes.js';
import { storedAncestry } from '../../write/derived/ancestry.js';
import {
  type FallbackScheme,
  type ItemKind,
  type PlacementResult,
  placeItems,
  placeWithin,
} from '../../write/derived/scheme-placement.js';
import { claimSchemeId, freeSchemeId } from '../../write/operations/scheme-ids.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { FileNode } from '../parse/file-links.js';
import type { Warnings } from '../parse/warnings.js';
import { type Loader, PLACEMENT_BATCH_SIZE } from './loader.js';

function placeBatch(
  tx: Connection,
  { isFirstImport, hierarchy, links }: Loader,
  batch: FileNode[],
  kind: ItemKind,
  fallback: FallbackScheme,
): Promise<PlacementResult> {
  const ids = batch.map(({ id }) => id);
  if (!isFirstImport) return placeItems(tx, ids, kind, fallback);
  if (!hierarchy)
    return storedAncestry(tx, ids, relationUnder(kind)).then((ancestry) => placeWithin(tx, ancestry, kind, fallback));
  const ancestry = {
    resources: batch,
    upward: hierarchy.filter(({ relation }) => relation === relationUnder(kind)),
    stated: hierarchy.filter(({ relation }) => relation === IN_SCHEME || relation === TOP_CONCEPT_OF),
    memberships: [],
    schemes: [...links.nodes.values()].filter((node) => node.kind === 'scheme'),
  };
  return placeWithin(tx, ancestry, kind, fallback);
}

/** Puts the file's concepts and collections into schemes. Returns the file's schemes, the one with most concepts first. */
async function placeAll({ tx }: LockedProject, loader: Loader, warnings: Warnings): Promise<FileNode[]> {
  const nodes = [...loader.links.nodes.values()];
  const schemes = nodes.filter(({ id, kind }) => kind === 'scheme' && !loader.edition?.toDelete.has(id));
  const sizes = new Tally<number>();
  const bySize = (): FileNode[] => schemes.sort((a, b) => sizes.of(b.id) - sizes.of(a.id));
  const fallback = async (kind: ItemKind): Promise<number> => {
    const outlines = await outlinesById(
      tx,
      schemes.map(({ id }) => id),
    );
    const live = bySize().filter(({ id }) => outlines.some((each) => each.id === id && each.status !== 'deleted'));
    if (live[0] && (live.length === 1 || kind === 'collection')) return live[0].id;
    const madeEarlier = loader.edition && live.find(({ uri, wasStored }) => wasStored && uri.startsWith('urn:uuid:'));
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
    const cycles = new Map<string | undefined, string[]>();
    for (const batch of batches(items, PLACEMENT_BATCH_SIZE)) {
      const placing = await placeBatch(tx, loader, batch, kind, fallbackOnce);
      for (const { scheme, joined } of placing.shifts) if (joined) sizes.add(scheme);
      for (const cycle of placing.cycles) cycles.set(cycle[0], cycle);
    }
    warnings.noteCycles([...cycles.values()]);
  }
  return bySize();
}

/** The file's main scheme is named as asked, else after the project or the file; the others after their URIs. It comes first. */
export async function assignSchemes(
  locked: LockedProject,
  loader: Loader,
  warnings: Warnings,
  names: { asked?: string; file: string; hints: Hint[] },
): Promise<{ resource: number; id: string; uri: string }[]> {
  const { tx, project } = locked;
  const schemes = await placeAll(locked, loader, warnings);
  const [main] = schemes;
  const settled = [];
  for (const scheme of schemes) {
    const settings = await settingsOf(tx, scheme.id);
    const asked = scheme === main && names.asked !== undefined ? checkCode(names.asked, 'scheme id') : undefined;
    if (settings && asked !== undefined && asked !== settings.id && !loader.edition)
      warnings.note('scheme-id', 'The scheme has an id already, and keeps it', settings.id);
    if (settings) {
      settled.push({ resource: scheme.id, id: settings.id, uri: scheme.uri });
      continue;
    }
    const wish =
      scheme === main ? (loader.isFirstImport ? project.code : names.file) : slugOf(tailOf(scheme.uri)) || names.file;
    const hinted = names.hints.filter((hint) => hint.type === 'scheme').find(({ uri }) => uri === scheme.uri)?.settings;
    const id =
      asked === undefined ? await freeSchemeId(tx, hinted?.id ?? wish) : await claimSchemeId(tx, asked, scheme.id);
    await saveScheme(tx, project.id, scheme.id, { ...defaultSchemeSettings(id), ...hinted, id });
    settled.push({ resource: scheme.id, id, uri: scheme.uri });
  }
  if (main && names.asked !== undefined && schemes.length > 1 && !loader.edition)
    warnings.note('scheme-id', 'The file has several schemes; the id went to the largest', main.uri);
  return settled;
}
