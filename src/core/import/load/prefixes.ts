import { CORE_PREFIXES, type Prefixes } from '../../../model/rdf/namespaces.js';
import { isIri, namespaceOf } from '../../../model/rdf/uri.js';
import { slugOf } from '../../../model/text/folding.js';

const MAX_PREFIXES = 100;
const PREFIX_NAME = /^([A-Za-z][\w-]*)?$/;
const FILLER = new Set([
  'ns',
  'core',
  'terms',
  'schema',
  'ontology',
  'def',
  'rdf',
  'owl',
  'vocab',
  'www',
  'org',
  'com',
  'net',
  'http',
  'https',
]);

/** The last telling word of a namespace: `prov` for http://www.w3.org/ns/prov#. */
function nameFor(namespace: string): string {
  const words = namespace
    .split(/[/#.:]/)
    .map(slugOf)
    .filter((word) => /^[a-z][a-z0-9-]{1,15}$/.test(word));
  return words.findLast((word) => !FILLER.has(word)) ?? words.findLast((word) => word === 'schema') ?? 'ns';
}

export interface PrefixSources {
  declared: Iterable<[name: string, namespace: string]>;
  propertyIris: Iterable<string>;
  /** Of the concepts, the most used first. */
  namespaces: string[];
  projectCode: string;
}

/** The prefixes for a project's exports: its files' own, and readable ones for what they leave out. */
export function extendPrefixes(
  existing: Prefixes,
  { declared, propertyIris, namespaces, projectCode }: PrefixSources,
): Prefixes {
  const prefixes = new Map(Object.entries(existing));
  const offer = (wish: string, namespace: string): void => {
    const isUsable = PREFIX_NAME.test(wish) && isIri(namespace);
    if (!isUsable || prefixes.size >= MAX_PREFIXES || [...prefixes.values()].includes(namespace)) return;
    let name = wish;
    for (let number = 2; prefixes.has(name); number++) name = `${wish || 'ns'}${number}`;
    prefixes.set(name, namespace);
  };
  for (const [name, namespace] of declared) offer(name, namespace);
  const core = new Map(Object.entries(CORE_PREFIXES).map(([name, namespace]) => [namespace, name]));
  for (const namespace of namespaces.slice(0, 1))
    offer(PREFIX_NAME.test(projectCode) && !prefixes.has(projectCode) ? projectCode : nameFor(namespace), namespace);
  for (const namespace of new Set([...propertyIris].map(namespaceOf)))
    offer(core.get(namespace) ?? nameFor(namespace), namespace);
  return Object.fromEntries(prefixes);
}
