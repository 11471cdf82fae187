// Works out from the history how a project differs from the state that a file was made from: its last edition, or for
// a sheet of our own the moment of its export.

import type { LinkChange } from '../../../model/editing/change.js';
import { NetDifference } from '../../../model/editing/net-difference.js';
import type { IdRun } from '../../../model/id-runs.js';
import { idsIn, isInRuns } from '../../../model/id-runs.js';
import { isStatedOnlyBy } from '../../../model/rdf/relations.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { outlinesById } from '../../../store/graph/resources.js';
import { findSchemes } from '../../../store/graph/schemes.js';
import type { ChangeDetails, ChangeStub, Entry } from '../../../store/records/history.js';
import { changeStubsAfter } from '../../../store/records/history.js';
import { localWorkAfter } from '../../../store/records/local-work.js';
import { changesInForce, entriesInBatches } from '../../write/history/in-force.js';
import { newIdsOf } from '../../write/history/new-ids.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import { alignWithStore } from './align.js';

export interface FoundWork {
  difference: NetDifference;
  /** Whether the file is a sheet that this project exported. */
  isOwnSheet: boolean;
  /** Whether the vocabulary has so far been published as spreadsheets. */
  comesAsSheets: boolean;
}

type Origin = NonNullable<ChangeDetails['origin']>;

/** Imports of storage format 1 do not say what they were. */
function originOf({ details }: ChangeStub, newIds: IdRun[], schemes: number[]): Origin {
  if (details.origin) return details.origin;
  if (details.report?.replaced) return 'edition';
  return schemes.some((id) => isInRuns(newIds, id)) ? 'first' : 'local';
}

/** Of a vocabulary's first import only this is local work: what the resources that were there before say because of it. */
async function ofOlderResources(tx: Connection, entries: Entry[]): Promise<Entry[]> {
  const updated = entries.filter(({ action }) => action === 'updated');
  const uris = new Map(
    (
      await outlinesById(
        tx,
        updated.map(({ resource }) => resource),
      )
    ).map(({ id, uri }) => [id, uri]),
  );
  return updated.map((entry) => {
    const isOwn = ({ source, relation, after }: LinkChange): boolean =>
      after !== null && isStatedOnlyBy(source === uris.get(entry.resource) ? 'source' : 'target', relation, after);
    return { ...entry, delta: { ...entry.delta, links: entry.delta.links.filter(isOwn) } };
  });
}

async function addChange(
  tx: Connection,
  difference: NetDifference,
  change: ChangeStub,
  origin: Origin,
  newIds: IdRun[],
): Promise<void> {
  if (origin === 'edition') return;
  for await (const entries of entriesInBatches(tx, change.id)) {
    for (const entry of origin === 'first' ? await ofOlderResources(tx, entries) : entries)
      difference.add(entry, change.author);
  }
  if (origin === 'first') return;
  const delta = { added: {}, removed: {}, links: [], tops: [] };
  for (const resource of idsIn(newIds)) difference.add({ resource, action: 'created', delta }, change.author);
}

async function leftByEdition(tx: Connection, edition: ChangeStub | undefined): Promise<NetDifference> {
  const difference = new NetDifference();
  if (!edition) return difference;
  for (const [resource, { links, ...own }] of await localWorkAfter(tx, edition.id)) {
    difference.resources.set(resource, own);
    for (const link of links) difference.addLink(link);
  }
  return difference;
}

export async function findLocalWork(locked: LockedProject, parsed: ParsedFile): Promise<FoundWork> {
  const { tx, project } = locked;
  const exportedAt = parsed.hints.find((hint) => hint.type === 'exported')?.at;
  const isOwnSheet =
    exportedAt !== undefined && (await changeStubsAfter(tx, project.id, exportedAt - 1))[0]?.at === exportedAt;
  const all = await changesInForce(tx, project.id, 0);
  const edition = isOwnSheet ? undefined : all.findLast(({ details }) => details.origin === 'edition');
  const changes = await changesInForce(tx, project.id, (isOwnSheet ? exportedAt : edition?.at) ?? 0);
  const newIds = await newIdsOf(tx, project.id, changes);
  const schemes = (await findSchemes(unrestricted(tx), { project: project.id })).map(({ id }) => id);
  const difference = await leftByEdition(tx, edition);
  for (const change of changes) {
    const ids = newIds.get(change.id) ?? [];
    // To a sheet of our own, whatever happened after its export is other people's work.
    const origin = isOwnSheet || change.kind !== 'import' ? 'local' : originOf(change, ids, schemes);
    await addChange(tx, difference, change, origin, ids);
  }
  await alignWithStore(locked, difference);
  const published = all.findLast(({ kind, details }) => kind === 'import' && details.origin !== 'local');
  return { difference, isOwnSheet, comesAsSheets: (published?.details.report?.sheets.length ?? 0) > 0 };
}
