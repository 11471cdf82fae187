// Splits a file into the parts that go into different projects: one for each OpenSKOS set that it describes.

import type { InstitutionOrigin, ProjectOrigin } from '../../../model/import/hints.js';
import { groupBy, Tally } from '../../../model/iterables.js';
import {
  INSTITUTION_TYPE,
  institutionOrigin,
  SET_TYPE,
  setOrigin,
  TENANT_PROPERTIES,
} from '../../../model/openskos.js';
import { isCode } from '../../../model/project.js';
import { isBlank, tailOf } from '../../../model/rdf/uri.js';
import { firstText, hasType, type Properties, referencesIn, type Value } from '../../../model/rdf/values.js';
import { slugOf } from '../../../model/text/folding.js';
import type { ParsedFile } from '../parse/parsed-file.js';

const MAX_INLINE_DEPTH = 4;

/** The part of a file that goes into one project. */
export interface Part {
  origin: ProjectOrigin;
  /** Absent for the whole file. */
  subjects?: ReadonlySet<string>;
}

function asCode(text: string | undefined): string | undefined {
  return text === undefined || isCode(text) ? text : slugOf(text) || undefined;
}

/** Blank nodes that the description leads to, such as an address, become part of it. */
function inlinedDescription(parsed: ParsedFile, subject: string, depth = 0): Properties {
  const inline = (value: Value): Value[] => {
    if (!('uri' in value && isBlank(value.uri))) return [value];
    return depth < MAX_INLINE_DEPTH ? [{ properties: inlinedDescription(parsed, value.uri, depth + 1) }] : [];
  };
  return Object.fromEntries(
    Object.entries(parsed.read(subject)).map(([name, values]) => [name, values.flatMap(inline)]),
  );
}

function tenantIn(properties: Properties): Value | undefined {
  return TENANT_PROPERTIES.flatMap((name) => properties[name] ?? [])[0];
}

function nameIn(tenant: Value): string | undefined {
  if ('uri' in tenant) return tenant.uri;
  return 'value' in tenant ? tenant.value.trim() : undefined;
}

/** A tenant is given as a code or as a URI, and the file may or may not describe it. */
function institutionOf(parsed: ParsedFile, statements: Properties[]): InstitutionOrigin | undefined {
  const tenant = statements.map(tenantIn).find((value) => value !== undefined);
  const name = tenant && nameIn(tenant);
  if (!tenant || !name) return undefined;
  const known = [...parsed.codedSubjects]
    .map((uri) => ({ uri, properties: inlinedDescription(parsed, uri) }))
    .filter(({ properties }) => hasType(properties, INSTITUTION_TYPE))
    .find(({ uri, properties }) => uri === name || firstText(properties, 'openskos:code') === name);
  const origin = known ? institutionOrigin(known.uri, known.properties) : { uri: 'uri' in tenant ? name : undefined };
  const code = asCode(origin.code ?? ('uri' in tenant ? tailOf(name) : name));
  return code === undefined ? undefined : { ...origin, code };
}

function originOfSet(parsed: ParsedFile, set: string, member: string | undefined): ProjectOrigin {
  const properties = inlinedDescription(parsed, set);
  const origin = setOrigin(set, properties);
  const statements = [properties, member === undefined ? {} : parsed.read(member)];
  return { ...origin, code: asCode(origin.code), institution: institutionOf(parsed, statements) };
}

/** Labels, blank nodes and the like name no set; they go with the first resource that leads to them. */
function assignRemaining(parsed: ParsedFile, setOfSubject: Map<string, string>, largest: string): void {
  const subjects = new Set(parsed.subjects());
  for (const [subject, set] of setOfSubject) {
    for (const uri of referencesIn(Object.values(parsed.read(subject)).flat()))
      if (subjects.has(uri) && !setOfSubject.has(uri)) setOfSubject.set(uri, set);
  }
  for (const subject of subjects) if (!setOfSubject.has(subject)) setOfSubject.set(subject, largest);
}

/**
 * One part, unless the file describes several OpenSKOS sets and no project was named for it. The largest comes first.
 */
export function partsOf(parsed: ParsedFile, { isProjectNamed }: { isProjectNamed: boolean }): Part[] {
  const setOfSubject = new Map(parsed.setsOfSubjects);
  const sampleMembers = new Map([...setOfSubject].map(([subject, set]) => [set, subject]));
  const describedSets = [...parsed.codedSubjects].filter((uri) => hasType(parsed.read(uri), SET_TYPE));
  for (const uri of describedSets) setOfSubject.set(uri, uri);
  const sizes = new Tally<string>();
  for (const set of setOfSubject.values()) sizes.add(set);
  const sets = sizes.ranked();
  const largest = sets.find((set) => describedSets.includes(set)) ?? sets[0];
  if (largest === undefined) return [{ origin: parsed.hints.find((hint) => hint.type === 'project')?.origin ?? {} }];
  if (describedSets.length < 2 || isProjectNamed)
    return [{ origin: originOfSet(parsed, largest, sampleMembers.get(largest)) }];
  assignRemaining(parsed, setOfSubject, largest);
  const bySet = groupBy(setOfSubject, ([, set]) => set);
  const codes = new Tally<string>();
  return sets.map((set) => {
    const origin = originOfSet(parsed, set, sampleMembers.get(set));
    const code = origin.code ?? (slugOf(tailOf(set)) || 'set');
    const key = `${origin.institution?.code}:${code}`;
    codes.add(key);
    return {
      origin: { ...origin, code: codes.of(key) === 1 ? code : `${code}-${codes.of(key)}` },
      subjects: new Set(bySet.get(set)?.map(([subject]) => subject)),
    };
  });
}
