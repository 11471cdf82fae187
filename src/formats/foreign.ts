// Recognises the vocabulary formats that are neither RDF nor tables, and loads the reader for each.

import type { Sink } from './rdf/intake.js';
import type { ReadOptions } from './read-options.js';
import { xmlRootOf } from './xml-root.js';

type ForeignReader = (text: AsyncIterable<string>, sink: Sink, options: ReadOptions) => Promise<void>;

interface ForeignLayout {
  /** Judges by the start of the text. */
  fits(head: string): boolean;
  load(): Promise<ForeignReader>;
}

/** Whether the text is JSON but not JSON-LD, and has a key for each of the patterns. */
export function isPlainJson(head: string, opening: string, ...keys: string[]): boolean {
  return (
    head.startsWith(opening) &&
    !/"@(context|id|graph)"\s*:/.test(head) &&
    keys.every((key) => new RegExp(`"(${key})"\\s*:`).test(head))
  );
}

/** JSKOS is JSON-LD too, but is mostly written without its context. Under any other context it is read as JSON-LD. */
function isJskos(head: string): boolean {
  if (!/^(\[\s*)?\{/.test(head)) return false;
  const withoutOwnContext = head.replace(/"@context"\s*:\s*"[^"]*jskos[^"]*"/g, '');
  if (/"@(context|id|graph)"\s*:/.test(withoutOwnContext)) return false;
  const has = (keys: string, opening: string): boolean => new RegExp(`"(${keys})"\\s*:\\s*${opening}`).test(head);
  if (withoutOwnContext !== head || has('memberSet|topConcepts', '\\[')) return true;
  if (has('uri', '"')) return has('prefLabel', '[{"]') || has('notation|inScheme|broader|narrower|concepts', '\\[');
  return has('prefLabel', '\\{') && !has('id', '');
}

/** Where the keys are sorted, the type of a large code system comes after the start that we see. */
function isFhirJson(head: string): boolean {
  if (!/^[[{]/.test(head) || !isPlainJson(head, '')) return false;
  return /"resourceType"\s*:\s*"[A-Z]/.test(head) || /"concept"\s*:\s*\[\s*\{\s*"code"\s*:/.test(head);
}

/** Whatever the records are wrapped in, their fields give them away. */
function isMarcXml(head: string): boolean {
  const root = xmlRootOf(head);
  if (!root || root.name === 'RDF') return false;
  return root.namespace.includes('loc.gov/MARC21') || /<([\w.-]+:)?(controlfield|datafield)\s[^<>]*tag\s*=/.test(head);
}

/** Its header is optional, and may be longer than the start that we see. */
function isObo(head: string): boolean {
  const first = head.replace(/^(!.*\s*)+/, '');
  if (/^format-version:\s*\S/.test(first)) return true;
  return /^([\w-]+:\s|\[(Term|Typedef)\])/.test(first) && /^\[Term\]\s*^[\w-]+:/m.test(first);
}

/** Whether the text, or its bytes taken one for one, starts with a leader and a directory. */
export function isIso2709(head: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: this character ends the directory
  return /^(\xef\xbb\xbf)?\s*[\d ]{5}[ -~]{19}(\w{3}\d{9})+\x1e/.test(head);
}

const FOREIGN_FORMATS = [
  'atramhasis',
  'dsp',
  'icd-content',
  'fhir',
  'jskos',
  'marcxml',
  'claml',
  'fhir-xml',
  'obo',
  'marc',
] as const;
type ForeignFormat = (typeof FOREIGN_FORMATS)[number];

const LAYOUTS: Record<ForeignFormat, ForeignLayout> = {
  atramhasis: {
    fits: (head) => isPlainJson(head, '[', 'id') && /"labels"\s*:\s*\[/.test(head),
    load: async () => (await import('./atramhasis/read.js')).readAtramhasis,
  },
  dsp: {
    fits: (head) => isPlainJson(head, '{', 'project', 'shortcode|lists') || isPlainJson(head, '[', 'name', 'labels'),
    load: async () => (await import('./dsp/read.js')).readDsp,
  },
  'icd-content': {
    fits: (head) => isPlainJson(head, '{', 'whoficEntity\\w+|postcoordinationScaleCustomization|orderedChildren'),
    load: async () => (await import('./icd/content.js')).readContent,
  },
  fhir: {
    fits: isFhirJson,
    load: async () => (await import('./fhir/read.js')).readFhirJson,
  },
  jskos: { fits: isJskos, load: async () => (await import('./jskos/read.js')).readJskos },
  marcxml: { fits: isMarcXml, load: async () => (await import('./marc/read-xml.js')).readMarcXml },
  claml: {
    fits: (head) => xmlRootOf(head)?.name === 'ClaML',
    load: async () => (await import('./claml/read.js')).readClaml,
  },
  'fhir-xml': {
    fits(head): boolean {
      const root = xmlRootOf(head);
      return root?.namespace === 'http://hl7.org/fhir' || root?.name === 'CodeSystem';
    },
    load: async () => (await import('./fhir/read.js')).readFhirXml,
  },
  obo: { fits: isObo, load: async () => (await import('./obo/read.js')).readObo },
  marc: { fits: isIso2709, load: async () => (await import('./marc/read-iso2709.js')).readIso2709Text },
};

export function foreignFormatOf(start: string): ForeignFormat | undefined {
  const head = start.trimStart();
  return FOREIGN_FORMATS.find((format) => LAYOUTS[format].fits(head));
}

export async function readForeign(format: ForeignFormat, ...source: Parameters<ForeignReader>): Promise<void> {
  return (await LAYOUTS[format].load())(...source);
}
