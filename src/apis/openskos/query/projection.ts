// Reads which properties an answer is to have, from `level`, `props` and `skosxl`.

import { propertyName } from '../../../model/rdf/namespaces.js';
import { checkIri, hasScheme } from '../../../model/rdf/uri.js';
import type { Call } from '../call.js';
import { type UserType, userTypesOf } from '../user-types.js';
import { expand } from './names.js';
import { badParameter, listIn, wholeNumberIn, yesOrNo } from './parameters.js';
import { emittedName, LABEL_RELATION, NAMED_PROPERTIES, PUBLISHER, splitLanguage, TENANT } from './properties.js';

/** Each level shows what the one before does, and more. A request's `level` starts at 1. */
export const LEVELS = { namedOnly: 0, literals: 1, links: 2, childLiterals: 3, childLinks: 4 } as const;

/** Which properties of a resource an answer has. */
export interface Projection {
  level: (typeof LEVELS)['namedOnly' | 'literals' | 'links'];
  /** The properties that `props` names, each with the languages that it is confined to, if any. */
  named: ReadonlyMap<string, string[] | undefined>;
  languages?: string[];
  /** Undefined leaves it to the institution. */
  xl?: boolean;
}

export const EVERYTHING: Projection = { level: LEVELS.links, named: new Map() };

/** The properties that one entry of `props` or `types` stands for. `userTypes` is asked only if need be. */
export async function propertiesNamed(
  call: Call,
  name: string,
  parameter: string,
  userTypes: () => Promise<UserType[]>,
): Promise<readonly string[]> {
  const iri = expand(call, name) ?? (/^(https?:\/\/|urn:)/.test(name) ? name : undefined);
  const known =
    NAMED_PROPERTIES.get(name) ??
    (iri === undefined ? undefined : [emittedName(propertyName(checkIri(iri, parameter)))]);
  if (known?.includes(LABEL_RELATION))
    return [
      ...known,
      ...(await userTypes()).filter(({ relatesLabels }) => relatesLabels).map(({ property }) => property),
    ];
  if (known) return known;
  const own = (await userTypes())
    .filter(({ code, property }) => code === name || property === name)
    .map(({ property }) => property);
  if (own.length > 0) return own;
  throw badParameter(
    parameter,
    hasScheme(name) ? `the prefix of "${name}" is not in /prefixes` : `"${name}" is not a known property or group`,
  );
}

export function levelOf(call: Call, deepest: number): number | undefined {
  const level = wholeNumberIn(call.parameters, 'level');
  if (level !== undefined && (level < LEVELS.literals || level > deepest))
    throw badParameter('level', `here it goes from 1 to ${deepest}`);
  return call.parameters.has('props') ? undefined : level;
}

/** A property that is named once without a language is shown in all languages. */
async function namedProperties(call: Call, entries: string[]): Promise<Projection['named']> {
  const named = new Map<string, string[] | undefined>();
  const userTypes = userTypesOf(call);
  for (const entry of entries.filter((each) => each !== 'uri' && each !== 'all')) {
    const [name, lang] = splitLanguage(entry, 'props');
    for (const property of await propertiesNamed(call, name, 'props', userTypes)) {
      const takesAll = lang === undefined || (named.has(property) && named.get(property) === undefined);
      named.set(property, takesAll ? undefined : [...(named.get(property) ?? []), lang]);
    }
  }
  // An institution is given by its code and by its URI.
  if (named.has(TENANT)) named.set(PUBLISHER, undefined);
  return named;
}

/** `props` wins over `level`; with neither, the defaults count, and without those level 1. */
export async function projectionOf(
  call: Call,
  deepest: number,
  languages: string[] | undefined,
  defaults?: string[],
): Promise<Projection> {
  const level = levelOf(call, deepest);
  const common = { languages, xl: yesOrNo(call.parameters, 'skosxl') };
  const entries = listIn(call.parameters, 'props') ?? (level === undefined ? defaults : undefined);
  if (entries) {
    const named = await namedProperties(call, entries);
    return { ...common, level: entries.includes('all') ? LEVELS.links : LEVELS.namedOnly, named };
  }
  const showsLinks = level !== undefined && level >= LEVELS.links;
  return { ...common, level: showsLinks ? LEVELS.links : LEVELS.literals, named: new Map() };
}
