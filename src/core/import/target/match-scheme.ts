// Matches a file without IRIs to a scheme that the project has, so that its next edition lands on the same resources.

import { isRdfFormat } from '../../../formats/rdf/formats.js';
import type { KnownScheme, ReadOptions } from '../../../formats/read-options.js';
import { notFound, required } from '../../../model/errors.js';
import type { ImportOptions } from '../../../model/import/options.js';
import type { ImportReport } from '../../../model/import/report.js';
import { appendTo, groupBy, Tally, unique } from '../../../model/iterables.js';
import type { Project } from '../../../model/project.js';
import { BROADER } from '../../../model/rdf/relations.js';
import { baseUnder } from '../../../model/rdf/uri.js';
import { isDeprecated } from '../../../model/status.js';
import { slugOf } from '../../../model/text/folding.js';
import type { Connection } from '../../../store/db/connection.js';
import { unrestricted } from '../../../store/db/reader.js';
import { linksOnSide } from '../../../store/graph/links.js';
import { resourcesByUri } from '../../../store/graph/resources.js';
import { type MemberStub, membersOf, stubsByUri, stubsOf } from '../../../store/graph/scans.js';
import { findSchemes, placesOf, type Scheme } from '../../../store/graph/schemes.js';
import { namespaceAround } from '../../write/operations/new-identity.js';
import { freeSchemeId } from '../../write/operations/scheme-ids.js';
import { reportsOf } from '../report/past-imports.js';
import { codeFromName } from './existing-project.js';

/** The start of the IRIs of the scheme's concepts: from its pattern, else from those that it has. */
async function baseOf(connection: Connection, scheme: Scheme): Promise<string> {
  const { uriPattern } = scheme.settings;
  if (uriPattern?.endsWith('%s')) return uriPattern.slice(0, -'%s'.length);
  return (await namespaceAround(connection, scheme, 'concept')) ?? baseUnder(scheme.uri);
}

/**
 * The URI of the one concept among these, or undefined if that is ambiguous. A deprecated concept often leaves its
 * label and notation to its successor, so it counts only if there is no other.
 */
function onlyOf(namesakes: MemberStub[] = []): string | undefined {
  const preferred = namesakes.filter(({ status }) => !isDeprecated(status));
  const [only, another] = unique(preferred.length > 0 ? preferred : namesakes);
  return another ? undefined : only?.uri;
}

function byLabel(members: MemberStub[]): Map<string, MemberStub[]> {
  const index = new Map<string, MemberStub[]>();
  for (const member of members)
    for (const [, text] of member.labels()) appendTo(index, text.trim().normalize(), member);
  return index;
}

/** The language to assume for the file's texts: none if the scheme's labels mostly have none, else the likeliest. */
function assumedLanguage(members: MemberStub[], defaultLanguage: string): string | undefined {
  const languages = new Tally<string>();
  for (const member of members) for (const [lang] of member.labels()) languages.add(lang);
  if (languages.of('') > languages.of(defaultLanguage)) return undefined;
  return languages.of(defaultLanguage) > 0 ? defaultLanguage : languages.ranked()[0];
}

async function parentsOf(connection: Connection, project: number, uris: string[]): Promise<Map<string, string[]>> {
  const children = new Map((await stubsByUri(connection, project, uris)).map(({ id, uri }) => [id, uri]));
  const parents = new Map<string, string[]>();
  for (const link of await linksOnSide(connection, [...children.keys()], { relation: BROADER, inverted: false }))
    appendTo(parents, required(children.get(link.source), 'child'), link.otherUri);
  return parents;
}

async function loadKnownScheme(
  connection: Connection,
  scheme: Scheme,
  { base, replace, keepMissing }: ImportOptions,
): Promise<KnownScheme> {
  const stubs = await stubsOf(connection, scheme.project.id);
  const uris = new Set(stubs.filter(({ kind }) => kind !== 'external').map(({ uri }) => uri));
  const members = await membersOf(connection, scheme.id);
  const live = members.filter(({ status }) => status !== 'deleted');
  const ids = new Map(members.map(({ localId, uri }) => [localId, uri]));
  const notations = groupBy(live, ({ notation }) => notation);
  let labels: Map<string, MemberStub[]> | undefined;
  return {
    uri: scheme.uri,
    base: base ?? (await baseOf(connection, scheme)),
    lang: assumedLanguage(live, scheme.project.defaultLanguage),
    has: (uri) => uris.has(uri),
    withId: (id) => ids.get(id),
    withNotation: (notation) => onlyOf(notations.get(notation)),
    withLabel(label): string | undefined {
      labels ??= byLabel(live);
      return onlyOf(labels.get(label));
    },
    parentsOf: (children) => parentsOf(connection, scheme.project.id, children),
    isReplaced: replace === true && !keepMissing,
  };
}

/** The project's scheme that the options name. */
function namedScheme(schemes: Scheme[], { intoScheme, schemeId }: ImportOptions): Scheme | undefined {
  const named = schemes.find(({ settings }) => settings.id === (intoScheme ?? schemeId));
  if (!named && intoScheme !== undefined) throw notFound(`There is no scheme "${intoScheme}" in this project`);
  return named;
}

/** The schemes that files of this name have gone into, as each report has them, the latest first. */
async function schemesFromFile(
  connection: Connection,
  project: number,
  name: string,
): Promise<ImportReport['intoSchemes'][]> {
  return (await reportsOf(connection, project))
    .filter(({ report }) => !isRdfFormat(report.format) && codeFromName(report.file) === name)
    .map(({ report }) => report.intoSchemes);
}

/** Under a root, a scheme's URI has its id instead of the file's name, so only the history connects the two. */
function madeUnderRoot(schemes: Scheme[], earlier: ImportReport['intoSchemes'][]): Scheme | undefined {
  const made = earlier.flatMap((into) => (into.length === 1 ? into : [])).find(({ id, uri }) => uri.endsWith(`/${id}`));
  return schemes.find(({ uri, settings }) => uri === made?.uri && settings.uriPattern === `${uri}/%s`);
}

/** The start of the IRIs for a new scheme. Under a root it has the id that the scheme will get. */
async function newBase(connection: Connection, options: ImportOptions, name: string, id: string): Promise<string> {
  const { base, baseRoot, schemeId } = options;
  if (base !== undefined) return base;
  if (baseRoot === undefined) return `urn:x-termarium:${schemeId ?? name}:`;
  return `${baseUnder(baseRoot)}${schemeId ?? (await freeSchemeId(connection, id))}/`;
}

/**
 * The options for the file's reader, with a way to look up the project's schemes. `name` is the file's name, as a code.
 */
export async function readOptionsFor(
  connection: Connection,
  project: Project | undefined,
  name: string,
  options: ImportOptions,
): Promise<Omit<ReadOptions, 'fileName'>> {
  const schemes = project ? await findSchemes(unrestricted(connection), { project: project.id }) : [];
  const named = namedScheme(schemes, options);
  const firstId = project?.code ?? options.project?.split(':').at(-1) ?? name;
  const base = await newBase(connection, options, name, schemes.length === 0 ? firstId : name);
  if (!project || schemes.length === 0) return { ...options, base, givenBase: options.base };
  const withSameBase = schemes.find(({ settings }) => settings.uriPattern === `${base}%s`);
  const isOpen = options.schemeId === undefined && options.base === undefined;
  const earlier = isOpen ? await schemesFromFile(connection, project.id, name) : [];
  const only = options.replace && options.schemeId === undefined && schemes.length === 1 ? schemes[0] : undefined;
  const target = named ?? withSameBase ?? madeUnderRoot(schemes, earlier) ?? only;
  // The scheme that the first URI names, else the one that has most of these resources.
  const schemeWithMost = async (uris: string[]): Promise<Scheme | undefined> => {
    const resources = await resourcesByUri(connection, project.id, uris);
    const sizes = new Tally<number>();
    const ids = resources.map(({ id }) => id);
    for (const { scheme } of await placesOf(connection, ids)) sizes.add(scheme);
    return schemes.find(({ uri }) => uri === uris[0]) ?? schemes.find(({ id }) => id === sizes.ranked()[0]);
  };
  const earlierUris = new Set(earlier.flat().map(({ uri }) => uri));
  const mayTakeParts = schemes.filter(({ uri }) => options.replace || options.intoScheme || earlierUris.has(uri));
  const schemeOfPart = (part: string): Scheme | undefined =>
    schemes.find(({ uri }) => uri === base + part) ??
    mayTakeParts.find(({ uri }) => slugOf(uri.split(/[/#:]/).at(-1) ?? '') === part);
  return {
    ...options,
    base: options.base ?? (target ? await baseOf(connection, target) : base),
    givenBase: options.base,
    scheme: target?.uri,
    async findScheme(part, uris): Promise<KnownScheme | undefined> {
      const scheme =
        part === undefined
          ? (named ?? (await schemeWithMost(uris)) ?? target)
          : ((await schemeWithMost(uris)) ?? schemeOfPart(part));
      return (
        scheme && loadKnownScheme(connection, scheme, part === undefined ? options : { ...options, base: undefined })
      );
    },
  };
}
