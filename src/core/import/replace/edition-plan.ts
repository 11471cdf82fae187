import { required } from '../../../model/errors.js';
import type { ImportOptions } from '../../../model/import/options.js';
import { batches, groupBy, unique } from '../../../model/iterables.js';
import { isSchemeItem, type Kind, kindOf } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { outgoingLinks } from '../../../store/graph/links.js';
import { resourcesById } from '../../../store/graph/resources.js';
import { placesIn, type Stub, stubsOf } from '../../../store/graph/scans.js';
import { usesOf } from '../../read/in-use.js';
import { readerOn } from '../../read/reader.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import { reportsOf } from '../report/past-imports.js';

/** The part of a project that a new edition takes the place of. Resources are given by id. */
export interface EditionPlan {
  stubs: Map<number, Stub>;
  /** Whether it holds every scheme of the project. */
  isWhole: boolean;
  /** The schemes in it that stay. */
  schemes: Stub[];
  /** Resources of which the file has the last word: what it does not say of them goes. */
  replaced: Set<number>;
  toDelete: Set<number>;
  /** The concepts and collections that the file lacks. */
  missing: Set<number>;
  /** Would be doomed, but are used by these. */
  kept: Map<number, string[]>;
}

interface Survey {
  live: Stub[];
  schemesOf: Map<number, number[]>;
  /** The concepts and collections that the file declares too. */
  declared: Set<number>;
}

async function survey({ tx, project }: LockedProject, parsed: ParsedFile, stubs: Stub[]): Promise<Survey> {
  const live = stubs.filter(({ kind, hasTombstone }) => kind !== 'external' && !hasTombstone);
  const places = groupBy(await placesIn(tx, project.id), ({ resource }) => resource);
  const isDeclared = ({ uri, kind }: Stub): boolean =>
    isSchemeItem(kind) && parsed.has(uri) && isSchemeItem(kindOf(parsed.read(uri), parsed.classesAreConcepts));
  return {
    live,
    schemesOf: new Map([...places].map(([id, rows]) => [id, rows.map(({ scheme }) => scheme)])),
    declared: new Set(live.filter(isDeclared).map(({ id }) => id)),
  };
}

/** The schemes that hold the file's concepts, and those that only came with them. Naming another does not make it so. */
async function schemesInScope(
  locked: LockedProject,
  parsed: ParsedFile,
  { live, schemesOf, declared }: Survey,
  target: string | undefined,
): Promise<Set<number>> {
  const schemes = live.filter(({ kind }) => kind === 'scheme');
  const mentioned = new Set(schemes.filter(({ uri }) => parsed.mentions(uri)).map(({ id }) => id));
  const found = new Set<number>();
  for (const id of declared) {
    const own = schemesOf.get(id) ?? [];
    for (const scheme of own.some((each) => mentioned.has(each)) ? own.filter((each) => mentioned.has(each)) : own)
      found.add(scheme);
  }
  if (found.size === 0)
    for (const { id, uri } of schemes) if (uri === target || (mentioned.size === 1 && mentioned.has(id))) found.add(id);
  if (!parsed.isComplete) return found;
  const ids = new Map(schemes.map(({ id, uri }) => [uri, id]));
  const imports = (await reportsOf(locked.tx, locked.project.id)).map(({ report }) =>
    report.intoSchemes.flatMap(({ uri }) => ids.get(uri) ?? []),
  );
  const byKinship = groupBy(imports, (each) => each.some((id) => found.has(id)));
  const foreign = new Set(byKinship.get(false)?.flat());
  for (const id of byKinship.get(true)?.flat() ?? []) if (!foreign.has(id)) found.add(id);
  return found;
}

/** Which of the candidates the resources lead to, directly or through one another. */
async function reachedFrom(tx: Connection, roots: number[], candidates: Set<number>): Promise<Set<number>> {
  const reached = new Set<number>();
  for (let round = candidates.size === 0 ? [] : roots; round.length > 0; ) {
    const next: number[] = [];
    for (const batch of batches(round, 2000))
      for (const { target } of await outgoingLinks(tx, batch)) {
        if (candidates.has(target) && !reached.has(target)) next.push(target);
        if (candidates.has(target)) reached.add(target);
      }
    round = next;
  }
  return reached;
}

/** Labels and other descriptions go with the resources that had them, unless something that stays leads to them. */
async function doomLeftovers(tx: Connection, edition: EditionPlan, live: Stub[], parsed: ParsedFile): Promise<void> {
  const { replaced, toDelete } = edition;
  const isLeftover = ({ kind, uri }: Stub): boolean =>
    !isSchemeItem(kind) && kind !== 'scheme' && !parsed.has(uri) && (parsed.isComplete || kind === 'label');
  const candidates = new Set(live.filter(isLeftover).map(({ id }) => id));
  const staying = live
    .map(({ id }) => id)
    .filter((id) => !candidates.has(id) && !replaced.has(id) && !toDelete.has(id));
  const spared = await reachedFrom(tx, staying, candidates);
  const owned =
    edition.isWhole && parsed.isComplete ? candidates : await reachedFrom(tx, [...replaced, ...toDelete], candidates);
  for (const id of owned) if (!spared.has(id)) toDelete.add(id);
}

/** A scheme that the file lacks goes when nothing is left in it. One that was made for the data is in no file. */
async function settleSchemeFates(
  tx: Connection,
  edition: EditionPlan,
  { schemesOf }: Survey,
  parsed: ParsedFile,
  removes: boolean,
): Promise<void> {
  const { replaced, toDelete } = edition;
  const staying = (ids: Iterable<number>): Set<number> => new Set([...ids].flatMap((id) => schemesOf.get(id) ?? []));
  const inhabited = staying([...schemesOf.keys()].filter((id) => !toDelete.has(id)));
  const needed = staying([...schemesOf.keys()].filter((id) => !toDelete.has(id) && !replaced.has(id)));
  for (const scheme of await resourcesById(
    tx,
    edition.schemes.map(({ id }) => id),
  )) {
    const isDeclared = 'rdf:type' in scheme.properties;
    if (parsed.has(scheme.uri) || !removes || !parsed.isComplete) continue;
    if (parsed.mentions(scheme.uri)) {
      if (isDeclared) replaced.add(scheme.id);
    } else if (!(isDeclared ? needed : inhabited).has(scheme.id)) toDelete.add(scheme.id);
  }
  edition.schemes = edition.schemes.filter(({ id }) => !toDelete.has(id));
}

/** What uses each of the resources. The test answers with the first few uses, so it is asked until there are no more. */
async function usersOf({ tx, user }: LockedProject, stubs: Stub[], ignored: number[]): Promise<Map<number, string[]>> {
  const users = new Map<number, string[]>();
  for (const batch of batches(stubs, 2000)) {
    const open = new Map(batch.map(({ uri, id }) => [uri, id]));
    for (let isDone = false; !isDone; ) {
      const uses = groupBy(await usesOf(readerOn(tx, user), [...open.values()], ignored), ({ used }) => used);
      for (const [uri, own] of uses) {
        users.set(required(open.get(uri), 'resource'), unique(own.map((use) => use.user)));
        open.delete(uri);
      }
      isDone = uses.size === 0;
    }
  }
  return users;
}

export async function planEdition(
  locked: LockedProject,
  parsed: ParsedFile,
  { keepMissing, force }: ImportOptions,
  target: string | undefined,
): Promise<EditionPlan> {
  const { tx, project } = locked;
  const stubs = await stubsOf(tx, project.id);
  const found = await survey(locked, parsed, stubs);
  const { live, schemesOf, declared } = found;
  const inside = await schemesInScope(locked, parsed, found, target);
  const schemes = groupBy(
    live.filter(({ kind }) => kind === 'scheme'),
    ({ id }) => inside.has(id),
  );
  const edition: EditionPlan = {
    stubs: new Map(stubs.map((stub) => [stub.id, stub])),
    isWhole: !schemes.has(false),
    schemes: schemes.get(true) ?? [],
    replaced: new Set(),
    toDelete: new Set(),
    missing: new Set(),
    kept: new Map(),
  };
  const isOurs = ({ id, kind }: Stub): boolean => {
    if (!isSchemeItem(kind)) return kind !== 'scheme' || inside.has(id);
    return declared.has(id) || (schemesOf.get(id)?.every((scheme) => inside.has(scheme)) ?? edition.isWhole);
  };
  // A file that is not RDF may name its scheme without being able to describe it.
  const isBare = ({ uri, kind }: Stub): boolean =>
    kind === 'scheme' && parsed.isForeign && Object.keys(parsed.read(uri)).length === 1;
  for (const stub of live)
    if (parsed.has(stub.uri) && !parsed.coverages.has(stub.uri) && isOurs(stub) && !isBare(stub))
      edition.replaced.add(stub.id);
  if (parsed.listsAll('concept'))
    for (const { uri } of schemes.get(false) ?? [])
      parsed.warnings.note('other-scheme', 'The file is no edition of these schemes, so they stay as they are', uri);

  const isListed = (kind: Kind): boolean => isSchemeItem(kind) && parsed.listsAll(kind);
  const missing = live.filter((stub) => isListed(stub.kind) && !parsed.has(stub.uri) && isOurs(stub));
  edition.missing = new Set(missing.map(({ id }) => id));
  if (!keepMissing && !force) edition.kept = await usersOf(locked, missing, [...edition.replaced, ...edition.missing]);
  for (const id of keepMissing ? [] : edition.missing) if (!edition.kept.has(id)) edition.toDelete.add(id);
  await settleSchemeFates(tx, edition, found, parsed, !keepMissing);
  if (!keepMissing) await doomLeftovers(tx, edition, live, parsed);
  return edition;
}
