// These routes manage providers, which is Atramhasis's word for the settings of schemes.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { tagProblems } from '../../core/languages.js';
import { addProject } from '../../core/projects.js';
import { loadResources } from '../../core/read/described.js';
import { findHandles, readableProjects, readableSchemes, type Scheme } from '../../core/read/filtered-lists.js';
import type { ScopedDatabase } from '../../core/read/reader.js';
import { seenBy } from '../../core/read/reader.js';
import { isSchemeIdTaken, lookUpScheme } from '../../core/read/scheme-members.js';
import { editIn } from '../../core/write/edit.js';
import { atomically } from '../../core/write/transactions.js';
import { type Actor, hasRole } from '../../model/access.js';
import type { Operation } from '../../model/editing/change.js';
import { required } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import { mintUri } from '../../model/scheme-settings.js';
import type { Api } from '../shared/api.js';
import { tags } from './context.js';
import { Missing, type Offence, ValidationError } from './errors.js';

const INVALID = 'Provider could not be validated.';
const STRATEGIES = { NUMERIC: 'numeric', GUID: 'uuid', MANUAL: 'manual' } as const;

/** How much of an id is kept in front of a suffix, so that the whole is still short enough for an id. */
const NUMBERED_STEM_LENGTH = 56;
const RETIRED_STEM_LENGTH = 48;

/** Only Atramhasis's clients care about these. They are stored as JSON in `annex`, the scheme's settings by API. */
const clientSettings = z.object({
  default_language: z.string().nullable().default(null),
  force_display_language: z.string().nullable().default(null),
  metadata: z.record(z.string(), z.unknown()).default({}),
  expand_strategy: z.enum(['recurse', 'visit']).default('recurse'),
});

const providerBody = clientSettings.extend({
  id: z.string().nullish(),
  conceptscheme_uri: z.string(),
  uri_pattern: z.string(),
  subject: z.array(z.string()).default([]),
  id_generation_strategy: z.enum(['NUMERIC', 'GUID', 'MANUAL']).default('NUMERIC'),
});
type ProviderBody = z.output<typeof providerBody>;

const provider = providerBody.extend({ id: z.string(), type: z.string() }).meta({ id: 'AtramhasisProvider' });

export function subjectsOf({ hidden, readOnly }: SchemeSettings): string[] {
  return [...(hidden ? ['hidden'] : []), ...(readOnly ? ['external'] : [])];
}

function strategyNameOf(strategy: SchemeSettings['idStrategy']): keyof typeof STRATEGIES {
  if (strategy === 'uuid') return 'GUID';
  return strategy === 'manual' ? 'MANUAL' : 'NUMERIC';
}

function providerOf(scheme: Scheme): z.output<typeof provider> {
  const { id, idStrategy } = scheme.settings;
  return {
    id,
    type: 'SQLAlchemyProvider',
    conceptscheme_uri: scheme.uri,
    uri_pattern: mintUri('%s', scheme),
    subject: subjectsOf(scheme.settings),
    id_generation_strategy: strategyNameOf(idStrategy),
    ...clientSettings.parse(JSON.parse(scheme.settings.annex.atramhasis ?? '{}')),
  };
}

function offencesOf(body: ProviderBody, id: string | undefined): Offence[] {
  const repeated = Object.keys(body.metadata).filter((key) => Object.hasOwn(providerBody.shape, key));
  const languages = (['default_language', 'force_display_language'] as const).filter(
    (key) => body[key] && tagProblems(body[key]).length > 0,
  );
  return [
    ...(id !== undefined && body.id !== id ? [{ id: 'Id does not match with id parameter in url.' }] : []),
    ...(repeated.length > 0 ? [{ metadata: `Found disallowed key(s): ${repeated.join(', ')}.` }] : []),
    ...languages.map((key) => ({ [key]: 'Invalid language.' })),
    ...(body.subject.some((word) => word !== 'hidden' && word !== 'external')
      ? [{ subject: 'Subject must be one of: "hidden"' }]
      : []),
  ];
}

/** Only what differs from the provider as it is shown, so that defaults stay defaults. */
function settingsOf(body: ProviderBody, scheme?: Scheme): Partial<SchemeSettings> {
  const shown = scheme && providerOf(scheme);
  const own = JSON.stringify(clientSettings.parse(body));
  return {
    hidden: body.subject.includes('hidden'),
    readOnly: body.subject.includes('external'),
    ...(body.uri_pattern !== shown?.uri_pattern && { uriPattern: body.uri_pattern }),
    ...(body.id_generation_strategy !== shown?.id_generation_strategy && {
      idStrategy: STRATEGIES[body.id_generation_strategy],
    }),
    ...(own !== JSON.stringify(clientSettings.parse(shown ?? {})) && {
      annex: { ...scheme?.settings.annex, atramhasis: own },
    }),
  };
}

async function firstFree(
  isTaken: (name: string) => Promise<boolean>,
  nameOf: (number: number) => string,
): Promise<string> {
  for (let number = 1; ; number++) if (!(await isTaken(nameOf(number)))) return nameOf(number);
}

/**
 * Gives the project for a new provider, and the operation that puts the scheme there. A scheme that was deleted comes
 * back empty, so that the ids of its items are not given out again.
 */
async function homeFor(database: ScopedDatabase, actor: Actor, uri: string, id: string): Promise<[Project, Operation]> {
  const projects = await readableProjects(database, actor);
  const managed = projects.filter(({ institution }) => hasRole(actor, 'administrator', institution));
  const handles = await findHandles(
    database,
    managed.map((project) => project.id),
    [uri],
  );
  const [deleted] = await loadResources(
    database,
    handles.filter(({ kind }) => kind === 'scheme').map((handle) => handle.id),
  );
  const earlier = managed.find((project) => project.id === deleted?.project);
  if (earlier) return [earlier, { op: 'restore', uri }];
  const code = await firstFree(
    async (name) => projects.some((project) => project.code === name),
    (number) => (number === 1 ? id : `${id.slice(0, NUMBERED_STEM_LENGTH)}-${number}`),
  );
  const { uuid } = await addProject(database, actor, { code });
  const added = (await readableProjects(database, actor)).find((project) => project.uuid === uuid);
  return [required(added, 'project'), { op: 'create', kind: 'scheme', uri }];
}

/** Refuses a body that is invalid or clashes with another provider. Returns the id that the scheme is to have. */
async function checkedId(
  database: Database,
  actor: Actor,
  body: ProviderBody,
  idInPath: string | undefined,
  known: Scheme | undefined,
): Promise<string> {
  const uri = body.conceptscheme_uri;
  if (!known && (await readableSchemes(database, actor)).some((scheme) => scheme.uri === uri))
    throw new ValidationError(INVALID, [{ conceptscheme_uri: 'Collides with existing provider.' }]);
  const isTaken = (name: string): Promise<boolean> => isSchemeIdTaken(database, name);
  const id = body.id || (await firstFree(isTaken, String));
  const offences = offencesOf(body, idInPath);
  if (known && known.uri !== uri) offences.push({ conceptscheme_uri: 'It cannot be changed.' });
  if (!known && (await isTaken(id))) offences.push({ id: `${id} already exists.` });
  if (offences.length > 0) throw new ValidationError(INVALID, offences);
  return id;
}

function saveProvider(
  outer: Database,
  actor: Actor,
  body: ProviderBody,
  idInPath?: string,
): Promise<{ saved: z.output<typeof provider>; isNew: boolean }> {
  return atomically(outer, async (database) => {
    const uri = body.conceptscheme_uri;
    const known = idInPath === undefined ? undefined : await lookUpScheme(database, actor, idInPath);
    const id = await checkedId(database, actor, body, idInPath, known);
    const [project, ...opening] = known ? [known.project] : await homeFor(seenBy(database, actor), actor, uri, id);
    await editIn(database, actor, project, {
      operations: [...opening, { op: 'configure', uri, settings: { ...settingsOf(body, known), id } }],
    });
    const scheme = required(await lookUpScheme(database, actor, id), 'scheme');
    return { saved: providerOf(scheme), isNew: !known };
  });
}

export function providerRoutes(api: Api, database: Database): void {
  const params = z.object({ id: z.string() });
  const find = async (actor: Actor, id: string): Promise<Scheme> => {
    const scheme = await lookUpScheme(database, actor, id);
    if (!scheme) throw new Missing();
    return scheme;
  };
  const querystring = z.object({ subject: z.string().optional() });

  api.get(
    '/providers',
    {
      schema: { tags, summary: 'List the settings of all schemes', querystring, response: { 200: z.array(provider) } },
    },
    async ({ actor, query }) =>
      (await readableSchemes(database, actor))
        .map(providerOf)
        .filter(({ subject }) => !query.subject || subject.includes(query.subject)),
  );

  api.get(
    '/providers/:id',
    { schema: { tags, summary: "A scheme's settings", params, response: { 200: provider } } },
    async (request) => providerOf(await find(request.actor, request.params.id)),
  );

  api.post(
    '/providers',
    {
      schema: {
        tags,
        summary: 'Create an empty scheme in a project of its own',
        body: providerBody,
        response: { 201: provider },
      },
    },
    async (request, reply) => {
      const { saved } = await saveProvider(database, request.actor, request.body);
      return reply.code(201).send(saved);
    },
  );

  const body = providerBody.extend({ id: z.string() });
  api.put(
    '/providers/:id',
    {
      schema: {
        tags,
        summary: "Replace a scheme's settings, or create it",
        params,
        body,
        response: { 200: provider, 201: provider },
      },
    },
    async (request, reply) => {
      const { saved, isNew } = await saveProvider(database, request.actor, request.body, request.params.id);
      return reply.code(isNew ? 201 : 200).send(saved);
    },
  );

  api.delete(
    '/providers/:id',
    { schema: { tags, summary: 'Delete a scheme with all its items', params, response: { 204: z.undefined() } } },
    async ({ actor, params: { id } }, reply) => {
      const { uri, project } = await find(actor, id);
      const retired = await firstFree(
        (name) => isSchemeIdTaken(database, name),
        (number) => `${id.slice(0, RETIRED_STEM_LENGTH)}-deleted-${number}`,
      );
      const operations: Operation[] = [
        { op: 'configure', uri, settings: { id: retired } },
        { op: 'delete', uri, subtree: true },
      ];
      await editIn(database, actor, project, { operations, summary: `Deleted the scheme ${id} with all its items` });
      return reply.code(204).send();
    },
  );
}
