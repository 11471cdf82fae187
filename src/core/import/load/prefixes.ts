// Chooses the prefixes that a project's exports use.

import { CORE_PREFIXES, type Prefixes } from '../../../model/rdf/namespaces.js';
import { isIri, namespaceOf } from '../../../model/rdf/uri.js';
import { slugOf } from '../../../model/text/folding.js';

const MAX_PREFIXES = 100;
const PREFIX_NAME = /^([A-Za-z][\w-]*)?$/;
const GENERIC_WORDS = new Set([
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
  return words.findLast((word) => !GENERIC_WORDS.has(word)) ?? words.findLast((word) => word === 'schema') ?? 'ns';
}

interface PrefixSources {
  declared: Iterable<[name: string, namespace: string]>;
  propertyIris: Iterable<string>;
  /** The namespaces of the concepts, the most used first. */
  namespaces: string[];
  projectCode: string;
}

/** Adds the file's own prefixes, and readable ones for the namespaces that it uses without declaring them. */
export function extendPrefixes(
  existing: Prefixes,
  { declared, propertyIris, namespaces, projectCode }: PrefixSources,
): Prefixes {
  const prefixes = new Map(Object.entries(existing));
  const offer = (preferred: string, namespace: string): void => {
    const isUsable = PREFIX_NAME.test(preferred) && isIri(namespace);
    if (!isUsable || prefixes.size >= MAX_PREFIXES || [...prefixes.values()].includes(namespace)) return;
    let name = preferred;
    for (let number = 2; prefixes.has(name); number++) name = `${preferred || 'ns'}${number}`;
    prefixes.set(name, namespace);
  };
  for (const [name, namespace] of declared) offer(name, namespace);
  const core = new Map(Object.entries(CORE_PREFIXES).map(([name, namespace]) => [namespace, name]));
  const [main] = namespaces;
  if (main !== undefined)
    offer(PREFIX_NAME.test(projectCode) && !prefixes.has(projectCode) ? projectCode : nameFor(main), main);
  for (const namespace of new Set([...propertyIris].map(namespaceOf)))
    offer(core.get(namespace) ?? nameFor(namespace), namespace);
  return Object.fromEntries(prefixes);
}
