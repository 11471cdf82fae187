// Decides, before anything is written, which resources of a project a new edition replaces, deletes or must keep.

import { required } from '../../../model/errors.js';
import type { ImportOptions } from '../../../model/import/options.js';
import { batches, groupBy, unique } from '../../../model/iterables.js';
import type { Properties } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { hasOwnKind, isSchemeItem } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { outgoingLinks } from '../../../store/graph/links.js';
import { resourcesById } from '../../../store/graph/resources.js';
import { placesIn, type Stub, stubsOf } from '../../../store/graph/scans.js';
import { usesOf } from '../../read/in-use.js';
import { readerOn } from '../../read/reader.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { LocalWork } from '../local-work/local-work.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import { reportsOf } from '../report/past-imports.js';

const IDS_PER_QUERY = 2000;

/** The part of a project that a new edition takes the place of. Resources are given by id. */
export interface EditionPlan {
  /** Every resource of the project. */
  stubs: Map<number, Stub>;
  /** Whether the file is an edition of every scheme of the project. */
  isWhole: boolean;
  /** The schemes that the file is an edition of, without those that are deleted. */
  schemes: Stub[];
  /** The resources whose descriptions the file replaces: what it does not say of them goes. */
  replaced: Set<number>;
  toDelete: Set<number>;
  /** The concepts and collections that the file lacks. */
  missing: Set<number>;
  /** The missing ones that stay because they are in use, each with its users. */
  kept: Map<number, string[]>;
}

export interface EditionRequest extends Pick<ImportOptions, 'keepMissing' | 'force'> {
  /** The URI of the scheme that the file is for, if that is known from the options or the project. */
  targetScheme: string | undefined;
  localWork: LocalWork;
}

/** What the project has before the import. */
interface StoredContent {
  live: Stub[];
  schemesOf: Map<number, number[]>;
  /** The concepts and collections that the file declares too. */
  declared: Set<number>;
}

async function storedContent(
  { tx, project }: LockedProject,
  parsed: ParsedFile,
  stubs: Stub[],
): Promise<StoredContent> {
  const live = stubs.filter(({ kind, hasTombstone }) => kind !== 'external' && !hasTombstone);
  const places = groupBy(await placesIn(tx, project.id), ({ resource }) => resource);
  const isDeclared = ({ uri, kind }: Stub): boolean =>
    isSchemeItem(kind) && parsed.has(uri) && isSchemeItem(parsed.kindOf({ uri, properties: parsed.read(uri) }));
  return {
    live,
    schemesOf: new Map([...places].map(([id, rows]) => [id, rows.map(({ scheme }) => scheme)])),
    declared: new Set(live.filter(isDeclared).map(({ id }) => id)),
  };
}

/**
 * The schemes of the concepts that the file declares. Of a concept's several schemes, those that the file describes
 * win, and then those that it names. So the export of one scheme is no edition of another that shares a concept.
 */
function schemesOfDeclared({ schemesOf, declared }: StoredContent, preferred: Set<number>[]): Set<number> {
  const found = new Set<number>();
  for (const id of declared) {
    const all = schemesOf.get(id) ?? [];
    const choices = preferred.map((schemes) => all.filter((scheme) => schemes.has(scheme)));
    for (const scheme of choices.find(({ length }) => length > 0) ?? all) found.add(scheme);
  }
  return found;
}

/** The schemes that earlier imports only ever brought together with one of `found`. */
async function importedWith({ tx, project }: LockedProject, schemes: Stub[], found: Set<number>): Promise<number[]> {
  const ids = new Map(schemes.map(({ id, uri }) => [uri, id]));
  const imports = (await reportsOf(tx, project.id)).map(({ report }) =>
    report.intoSchemes.flatMap(({ uri }) => ids.get(uri) ?? []),
  );
  const hasFound = (imported: number[]): boolean => imported.some((id) => found.has(id));
  const importedApart = new Set(imports.filter((imported) => !hasFound(imported)).flat());
  return imports
    .filter(hasFound)
    .flat()
    .filter((id) => !importedApart.has(id));
}

/**
 * The schemes that the file is an edition of: those that have its concepts, and with `force` those that were imported only with
 * them. If none has its concepts, it is the target scheme, and the one that it mentions if it mentions just one.
 */
async function schemesOfEdition(
  locked: LockedProject,
  parsed: ParsedFile,
  content: StoredContent,
  { targetScheme, force }: EditionRequest,
): Promise<Set<number>> {
  const schemes = content.live.filter(({ kind }) => kind === 'scheme');
  const mentioned = new Set(schemes.filter(({ uri }) => parsed.mentions(uri)).map(({ id }) => id));
  const described = new Set(schemes.filter(({ uri }) => parsed.has(uri)).map(({ id }) => id));
  const found = schemesOfDeclared(content, [described, mentioned]);
  if (found.size === 0) {
    const named = schemes.filter(({ id, uri }) => uri === targetScheme || (mentioned.size === 1 && mentioned.has(id)));
    for (const { id } of named) found.add(id);
  }
  if (!parsed.isComplete || !force) return found;
  return new Set([...found, ...(await importedWith(locked, schemes, found))]);
}

/** Which of the candidates the roots link to, directly or through other candidates. */
async function reachedFrom(tx: Connection, roots: number[], candidates: Set<number>): Promise<Set<number>> {
  const reached = new Set<number>();
  if (candidates.size === 0) return reached;
  let frontier = roots;
  while (frontier.length > 0) {
    const next: number[] = [];
    for (const batch of batches(frontier, IDS_PER_QUERY)) {
      for (const { target } of await outgoingLinks(tx, batch)) {
        if (!candidates.has(target) || reached.has(target)) continue;
        reached.add(target);
        next.push(target);
      }
    }
    frontier = next;
  }
  return reached;
}

/** Labels and other descriptions go with the resources that had them, unless something that stays leads to them. */
async function planLeftovers(
  tx: Connection,
  edition: EditionPlan,
  live: Stub[],
  parsed: ParsedFile,
  localWork: LocalWork,
): Promise<void> {
  const { replaced, toDelete } = edition;
  const isLeftover = ({ kind, uri }: Stub): boolean =>
    !isSchemeItem(kind) && kind !== 'scheme' && !parsed.has(uri) && (parsed.isComplete || kind === 'label');
  const candidates = new Set(live.filter(isLeftover).map(({ id }) => id));
  const staying = live
    .map(({ id }) => id)
    .filter((id) => !candidates.has(id) && !replaced.has(id) && !toDelete.has(id));
  const stillUsed = await reachedFrom(tx, staying, candidates);
  const owned =
    edition.isWhole && parsed.isComplete ? candidates : await reachedFrom(tx, [...replaced, ...toDelete], candidates);
  const unused = live.filter(({ id }) => owned.has(id) && !stillUsed.has(id));
  const spared = unused.filter((stub) => localWork.spares(stub)).map(({ id }) => id);
  const remaining = new Set([...spared, ...(await reachedFrom(tx, spared, candidates))]);
  for (const { id } of unused) if (!remaining.has(id)) toDelete.add(id);
}

/**
 * Decides about the schemes that the file does not describe. One that it still mentions loses its description. Any other
 * stays, unless `force` is given and nothing is left in it. An empty one that an import made goes in any case.
 */
async function planMissingSchemes(
  tx: Connection,
  edition: EditionPlan,
  { schemesOf }: StoredContent,
  parsed: ParsedFile,
  { force, localWork }: EditionRequest,
): Promise<void> {
  const { replaced, toDelete } = edition;
  const schemesWith = (ids: number[]): Set<number> => new Set(ids.flatMap((id) => schemesOf.get(id) ?? []));
  const staying = [...schemesOf.keys()].filter((id) => !toDelete.has(id));
  const withMembers = schemesWith(staying);
  // A replaced concept has only the schemes that the file states.
  const withUnreplacedMembers = schemesWith(staying.filter((id) => !replaced.has(id)));
  const ids = edition.schemes.filter(({ uri }) => !parsed.has(uri)).map(({ id }) => id);
  for (const scheme of await resourcesById(tx, ids)) {
    const { id, uri } = scheme;
    const isDeclared = 'rdf:type' in scheme.properties;
    const isNeeded = (isDeclared ? withUnreplacedMembers : withMembers).has(id);
    if (parsed.mentions(uri)) {
      if (isDeclared) replaced.add(id);
    } else if (isDeclared && !force)
      parsed.warnings.note(
        'missing-scheme',
        'The file does not mention these schemes; they stay unless their removal is forced',
        uri,
      );
    else if (!isNeeded && !localWork.spares(scheme)) toDelete.add(id);
  }
  edition.schemes = edition.schemes.filter(({ id }) => !toDelete.has(id));
}

/**
 * What uses each of the resources. `usesOf` returns only the first few uses, so it is asked until there are no more.
 */
async function usersOf({ tx, user }: LockedProject, stubs: Stub[], ignored: number[]): Promise<Map<number, string[]>> {
  const users = new Map<number, string[]>();
  for (const batch of batches(stubs, IDS_PER_QUERY)) {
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

/** A file that is not RDF may name its scheme without being able to describe it. */
function isOnlyNamed(parsed: ParsedFile, { uri, kind }: Stub): boolean {
  return kind === 'scheme' && !parsed.isRdf && Object.keys(parsed.read(uri)).length === 1;
}

/** Where missing resources stay, a subject without a type is no description of one. It replaces only what it gives. */
export function isPatch(
  given: Properties,
  { kind }: Pick<Resource, 'kind'>,
  { keepMissing }: Pick<ImportOptions, 'keepMissing'>,
): boolean {
  return keepMissing === true && hasOwnKind(kind) && !('rdf:type' in given);
}

export async function planEdition(
  locked: LockedProject,
  parsed: ParsedFile,
  request: EditionRequest,
): Promise<EditionPlan> {
  const { keepMissing, force, localWork } = request;
  const { tx, project } = locked;
  const stubs = await stubsOf(tx, project.id);
  const content = await storedContent(locked, parsed, stubs);
  const { live, schemesOf, declared } = content;
  const ownSchemes = await schemesOfEdition(locked, parsed, content, request);
  const schemes = live.filter(({ kind }) => kind === 'scheme');
  const otherSchemes = schemes.filter(({ id }) => !ownSchemes.has(id));
  const isWhole = otherSchemes.length === 0;
  if (parsed.listsAll('concept'))
    for (const { uri } of otherSchemes)
      parsed.warnings.note('other-scheme', 'The file is no edition of these schemes, so they stay as they are', uri);

  const belongsToEdition = ({ id, kind }: Stub): boolean => {
    if (!isSchemeItem(kind)) return kind !== 'scheme' || ownSchemes.has(id);
    return declared.has(id) || (schemesOf.get(id)?.every((scheme) => ownSchemes.has(scheme)) ?? isWhole);
  };
  const isReplaced = (stub: Stub): boolean =>
    parsed.has(stub.uri) &&
    !parsed.coverages.has(stub.uri) &&
    belongsToEdition(stub) &&
    !isOnlyNamed(parsed, stub) &&
    !(keepMissing && isPatch(parsed.read(stub.uri), stub, request));
  const isMissing = (stub: Stub): boolean =>
    isSchemeItem(stub.kind) && parsed.listsAll(stub.kind) && !parsed.has(stub.uri) && belongsToEdition(stub);
  const missing = live.filter(isMissing);
  const edition: EditionPlan = {
    stubs: new Map(stubs.map((stub) => [stub.id, stub])),
    isWhole,
    schemes: schemes.filter(({ id }) => ownSchemes.has(id)),
    replaced: new Set(live.filter(isReplaced).map(({ id }) => id)),
    toDelete: new Set(),
    missing: new Set(missing.map(({ id }) => id)),
    kept: new Map(),
  };
  if (keepMissing) return edition;

  const unwanted = missing.filter((stub) => !localWork.spares(stub));
  if (!force) edition.kept = await usersOf(locked, unwanted, [...edition.replaced, ...edition.missing]);
  for (const { id } of unwanted) if (!edition.kept.has(id)) edition.toDelete.add(id);
  if (parsed.isComplete) await planMissingSchemes(tx, edition, content, parsed, request);
  await planLeftovers(tx, edition, live, parsed, localWork);
  return edition;
}
