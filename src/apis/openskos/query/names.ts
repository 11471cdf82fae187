// Resolves the ids, codes, URIs and prefixed names in a request.

import { loadResources } from '../../../core/read/described.js';
import { findHandles, findResources, type Handle, readableSchemes } from '../../../core/read/filtered-lists.js';
import { fullCode } from '../../../core/read/find.js';
import { invalid } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import type { Institution, Project } from '../../../model/project.js';
import type { Prefixes } from '../../../model/rdf/namespaces.js';
import { isUuid } from '../../../model/rdf/uri.js';
import { hasOwnKind, type Kind, type Resource } from '../../../model/resource.js';
import type { Call } from '../call.js';
import { ANSWER_PREFIXES } from '../output/send.js';

/** Where prefixes disagree, ours count first, then the configured ones, then the oldest set's. */
export function prefixesOf({ projects, configuredPrefixes }: Call): Prefixes {
  const all = [...projects.map(({ prefixes }) => prefixes).reverse(), configuredPrefixes, ANSWER_PREFIXES];
  return Object.fromEntries(all.flatMap((prefixes) => Object.entries(prefixes)).filter(([name]) => name !== ''));
}

/** Undefined unless the name starts with a known prefix. */
export function expand(call: Call, name: string): string | undefined {
  const [, prefix = '', rest = ''] = /^([\w.-]+):(?!\/\/)(.*)$/s.exec(name) ?? [];
  const prefixes = prefix === '' ? {} : prefixesOf(call);
  return Object.hasOwn(prefixes, prefix) ? prefixes[prefix] + rest : undefined;
}

export function spellingsOf(call: Call, name: string): string[] {
  return unique([isUuid(name.toLowerCase()) ? name.toLowerCase() : name, expand(call, name) ?? name]);
}

/** A uuid or URI counts before a code. */
function byName<T extends { uuid: string; uri: string }>(
  call: Call,
  all: T[],
  name: string,
  codesOf: (item: T) => string[],
): T[] {
  const spellings = spellingsOf(call, name);
  const exact = all.filter(({ uuid, uri }) => spellings.includes(uuid) || spellings.includes(uri));
  return exact.length > 0 ? exact : all.filter((item) => codesOf(item).includes(name));
}

export function institutionsNamed(call: Call, name: string): Institution[] {
  return byName(call, call.institutions, name, ({ code }) => [code]);
}

export function setsNamed(call: Call, name: string): Project[] {
  return byName(call, call.projects, name, (set) => [set.code, fullCode(set)]);
}

export function onlySet(sets: Project[], name: string): Project | undefined {
  if (sets.length < 2) return sets[0];
  const choices = sets.map(fullCode);
  throw invalid(`Several institutions have a set "${name}"; write ${choices.join(' or ')}`);
}

/** Oldest set first. Without a kind, also what is only referred to. Schemes answer to their short id too. */
export async function resourcesNamed(call: Call, names: string[], kind?: Kind): Promise<Handle[]> {
  const projects = call.projects.map(({ id }) => id);
  const found = await findHandles(
    call.database,
    projects,
    names.flatMap((name) => spellingsOf(call, name)),
  );
  const codes = kind === 'scheme' ? names.filter((name) => !name.includes(':') && !isUuid(name)) : [];
  const schemes = codes.length === 0 ? [] : await readableSchemes(call.database, call.actor);
  const coded = schemes
    .filter(({ settings }) => codes.includes(settings.id))
    .map(({ id, uri, project }): Handle => ({ id, uri, uuid: null, kind: 'scheme', project: project.id }));
  return [...found.filter((handle) => kind === undefined || handle.kind === kind), ...coded];
}

/** The resources with this name in full, without what is only referred to. */
export async function describedUnder(call: Call, name: string, kind: Kind | undefined): Promise<Resource[]> {
  if (kind === 'scheme')
    return loadResources(call.database, unique((await resourcesNamed(call, [name], kind)).map(({ id }) => id)));
  const projects = call.projects.map(({ id }) => id);
  const found = await findResources(call.database, projects, spellingsOf(call, name));
  return found.filter((resource) => (kind === undefined ? hasOwnKind(resource.kind) : resource.kind === kind));
}
