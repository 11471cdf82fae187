// Recognises the JSON files of other vocabulary servers, and loads the reader for each.

import type { Sink } from './rdf/intake.js';
import type { ReadOptions } from './read-options.js';

type ForeignReader = (text: AsyncIterable<string>, sink: Sink, options: ReadOptions) => Promise<void>;

interface ForeignLayout {
  /** Judges by the start of the text. */
  fits(head: string): boolean;
  load(): Promise<ForeignReader>;
}

/** Whether the text is JSON but not JSON-LD, and has a key for each of the patterns. */
function isPlainJson(head: string, opening: string, ...keys: string[]): boolean {
  return (
    head.startsWith(opening) &&
    !/"@(context|id|graph)"\s*:/.test(head) &&
    keys.every((key) => new RegExp(`"(${key})"\\s*:`).test(head))
  );
}

const FOREIGN_FORMATS = ['atramhasis', 'dsp', 'icd-content'] as const;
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
};

export function foreignFormatOf(start: string): ForeignFormat | undefined {
  const head = start.trimStart();
  return FOREIGN_FORMATS.find((format) => LAYOUTS[format].fits(head));
}

export async function readForeign(format: ForeignFormat, ...source: Parameters<ForeignReader>): Promise<void> {
  return (await LAYOUTS[format].load())(...source);
}
