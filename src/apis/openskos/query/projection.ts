import { propertyName } from '../../../model/rdf/namespaces.js';
import { checkIri, hasScheme } from '../../../model/rdf/uri.js';
import type { Call } from '../call.js';
import { type UserType, userTypesOf } from '../user-types.js';
import { expand } from './names.js';
import { badParameter, listIn, wholeNumberIn, yesOrNo } from './parameters.js';
import { emittedName, LABEL_RELATION, NAMED_PROPERTIES, splitLanguage } from './properties.js';

/** Which properties of a resource an answer has. */
export interface Projection {
  /** 0: only those named; 1: all literals; 2: all links as well. */
  level: 0 | 1 | 2;
  /** Each with the languages that it has of its own. */
  named: ReadonlyMap<string, string[] | undefined>;
  languages?: string[];
  /** Undefined leaves it to the institution. */
  xl?: boolean;
}

export const EVERYTHING: Projection = { level: 2, named: new Map() };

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
  if (level !== undefined && (level < 1 || level > deepest))
    throw badParameter('level', `here it goes from 1 to ${deepest}`);
  return call.parameters.has('props') ? undefined : level;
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
  if (!entries) return { ...common, level: (level ?? 1) === 1 ? 1 : 2, named: new Map() };
  const named = new Map<string, string[] | undefined>();
  const userTypes = userTypesOf(call);
  for (const entry of entries.filter((each) => each !== 'uri' && each !== 'all')) {
    const [name, lang] = splitLanguage(entry, 'props');
    for (const property of await propertiesNamed(call, name, 'props', userTypes)) {
      const isOpen = lang === undefined || (named.has(property) && named.get(property) === undefined);
      named.set(property, isOpen ? undefined : [...(named.get(property) ?? []), lang]);
    }
  }
  return { ...common, level: entries.includes('all') ? 2 : 0, named };
}
