// Lists the export formats that have a record for each concept, and defines what their writers are given.

import type { Literal } from '../model/rdf/values.js';
import type { Label } from '../model/text/language.js';
import type { FormatFacts } from './rdf/formats.js';

export const RECORD_FORMATS = ['marcxml', 'jskos'] as const;
export type RecordFormat = (typeof RECORD_FORMATS)[number];

export const RECORD_FACTS: Record<RecordFormat, FormatFacts> = {
  marcxml: { mediaType: 'application/marcxml+xml', endings: ['marcxml', 'mrx'], namedGraphs: false },
  jskos: { mediaType: 'application/x-ndjson', endings: ['ndjson', 'jskos'], namedGraphs: false },
};

export function isRecordFormat(name: string): name is RecordFormat {
  return RECORD_FORMATS.some((format) => format === name);
}

export interface LinkEnd {
  uri: string;
  labels?: Label[];
}

/** A concept or scheme as SKOS sees it, in whichever way it was stated. */
export interface SkosRecord {
  uri: string;
  kind: 'concept' | 'scheme';
  uuid: string | null;
  isDeprecated: boolean;
  createdAt: number | null;
  modifiedAt: number | null;
  /** Without markup. Of the preferred labels there is one to a language, and further ones are among the synonyms. */
  texts(property: string): Literal[];
  /** Whichever end states the link. Children and top concepts come in their order. */
  links(property: string): LinkEnd[];
}
