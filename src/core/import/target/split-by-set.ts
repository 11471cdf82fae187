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

/** What of a file goes into one project. */
export interface Part {
  origin: ProjectOrigin;
  /** Absent for the whole file. */
  subjects?: ReadonlySet<string>;
}

function asCode(text: string | undefined): string | undefined {
  return text === undefined || isCode(text) ? text : slugOf(text) || undefined;
}

/** Blank nodes that the description leads to, such as an address, become part of it. */
function described(parsed: ParsedFile, subject: string, depth = 0): Properties {
  const inline = (value: Value): Value[] => {
    if (!('uri' in value && isBlank(value.uri))) return [value];
    return depth < 4 ? [{ properties: described(parsed, value.uri, depth + 1) }] : [];
  };
  return Object.fromEntries(
    Object.entries(parsed.read(subject)).map(([name, values]) => [name, values.flatMap(inline)]),
  );
}

function tenantIn(properties: Properties): Value | undefined {
  return TENANT_PROPERTIES.flatMap((name) => properties[name] ?? [])[0];
}

/** A tenant is given as a code or as a URI, and the file may or may not describe it. */
function institutionOf(parsed: ParsedFile, statements: Properties[]): InstitutionOrigin | undefined {
  const tenant = statements.map(tenantIn).find((value) => value !== undefined);
  const name = tenant && ('uri' in tenant ? tenant.uri : 'value' in tenant ? tenant.value.trim() : undefined);
  if (!tenant || !name) return undefined;
  const known = [...parsed.codedSubjects]
    .map((uri) => ({ uri, properties: described(parsed, uri) }))
    .filter(({ properties }) => hasType(properties, INSTITUTION_TYPE))
    .find(({ uri, properties }) => uri === name || firstText(properties, 'openskos:code') === name);
  const origin = known ? institutionOrigin(known.uri, known.properties) : { uri: 'uri' in tenant ? name : undefined };
  const code = asCode(origin.code ?? ('uri' in tenant ? tailOf(name) : name));
  return code === undefined ? undefined : { ...origin, code };
}

function originOfSet(parsed: ParsedFile, set: string, member: string | undefined): ProjectOrigin {
  const properties = described(parsed, set);
  const origin = setOrigin(set, properties);
  const statements = [properties, member === undefined ? {} : parsed.read(member)];
  return { ...origin, code: asCode(origin.code), institution: institutionOf(parsed, statements) };
}

/** Labels, blank nodes and the like name no set; they go with the first resource that leads to them. */
function spread(parsed: ParsedFile, homes: Map<string, string>, largest: string): void {
  const subjects = new Set(parsed.subjects());
  for (const [subject, set] of homes) {
    for (const uri of referencesIn(Object.values(parsed.read(subject)).flat()))
      if (subjects.has(uri) && !homes.has(uri)) homes.set(uri, set);
  }
  for (const subject of subjects) if (!homes.has(subject)) homes.set(subject, largest);
}

/** One part, unless the file describes several OpenSKOS sets and no project was named for it. The largest comes first. */
export function partsOf(parsed: ParsedFile, isProjectNamed: boolean): Part[] {
  const homes = new Map(parsed.setsOfSubjects);
  const members = new Map([...homes].map(([subject, set]) => [set, subject]));
  const describedSets = [...parsed.codedSubjects].filter((uri) => hasType(parsed.read(uri), SET_TYPE));
  for (const uri of describedSets) homes.set(uri, uri);
  const sizes = new Tally<string>();
  for (const set of homes.values()) sizes.add(set);
  const sets = sizes.ranked();
  const largest = sets.find((set) => describedSets.includes(set)) ?? sets[0];
  if (largest === undefined) return [{ origin: parsed.hints.find((hint) => hint.type === 'project')?.origin ?? {} }];
  if (describedSets.length < 2 || isProjectNamed)
    return [{ origin: originOfSet(parsed, largest, members.get(largest)) }];
  spread(parsed, homes, largest);
  const bySet = groupBy(homes, ([, set]) => set);
  const codes = new Tally<string>();
  return sets.map((set) => {
    const origin = originOfSet(parsed, set, members.get(set));
    const wish = origin.code ?? (slugOf(tailOf(set)) || 'set');
    const key = `${origin.institution?.code}:${wish}`;
    codes.add(key);
    return {
      origin: { ...origin, code: codes.of(key) === 1 ? wish : `${wish}-${codes.of(key)}` },
      subjects: new Set(bySet.get(set)?.map(([subject]) => subject)),
    };
  });
}
