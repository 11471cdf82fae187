// Reads the JSON list of concepts and collections that Atramhasis imports.

import { z } from 'zod';
import { SKOS } from '../../model/rdf/namespaces.js';
import { checkIri } from '../../model/rdf/uri.js';
import { booleanLiteral, type Properties, pushValue } from '../../model/rdf/values.js';
import { checkLanguage } from '../../model/text/language.js';
import { emitterFor } from '../emit.js';
import { SourceError } from '../faults.js';
import { readJsonAs } from '../json.js';
import type { Sink } from '../rdf/intake.js';
import { type ReadOptions, schemeUriOf } from '../read-options.js';
import {
  INFERS,
  LABEL_PROPERTIES,
  MATCH_TYPES,
  NOTE_TYPES,
  noteValue,
  plainValue,
  RELATION_KEYS,
  RELATION_PROPERTIES,
  sourceValue,
} from './values.js';

const id = z.union([z.string().trim().min(1), z.int()]).transform(String);
const ids = z.array(z.union([id, z.object({ id }).transform((ref) => ref.id)])).default([]);
const language = z.string().nullish();
const markup = z.literal('HTML').nullable().default(null);

const item = z.object({
  id,
  uri: z.string().nullish(),
  type: z.enum(['concept', 'collection']).default('concept'),
  labels: z.array(
    z.object({ label: z.string(), type: z.enum([...LABEL_PROPERTIES.keys()]).default('prefLabel'), language }),
  ),
  notes: z
    .array(z.object({ note: z.string(), type: z.enum(NOTE_TYPES).default('note'), language, markup }))
    .default([]),
  sources: z.array(z.object({ citation: z.string(), markup })).default([]),
  matches: z.partialRecord(z.enum(MATCH_TYPES), z.array(z.string())).default({}),
  infer_concept_relations: z.boolean().optional(),
  broader: ids,
  narrower: ids,
  related: ids,
  members: ids,
  member_of: ids,
  subordinate_arrays: ids,
  superordinates: ids,
});
type DumpedItem = z.output<typeof item>;

function ownStatements(record: DumpedItem, place: string, fallback = 'und'): Properties {
  const tag = (given: string | null | undefined): string => checkLanguage(given || fallback, `${place} language`);
  const properties: Properties = {
    'rdf:type': [{ uri: SKOS + (record.type === 'concept' ? 'Concept' : 'Collection') }],
    'dcterms:identifier': [{ value: record.id }],
  };
  for (const { label, type, language: given } of record.labels)
    pushValue(properties, LABEL_PROPERTIES.get(type) ?? type, plainValue(label, tag(given)));
  for (const note of record.notes)
    pushValue(properties, `skos:${note.type}`, noteValue({ ...note, text: note.note, language: tag(note.language) }));
  for (const source of record.sources)
    pushValue(
      properties,
      'dcterms:source',
      sourceValue(noteValue({ ...source, text: source.citation, language: 'und' })),
    );
  for (const [type, uris] of Object.entries(record.matches))
    for (const uri of uris)
      pushValue(properties, `skos:${type}Match`, { uri: checkIri(uri.trim(), `${place}.matches`) });
  if (record.infer_concept_relations === false) properties[INFERS] = [booleanLiteral(false)];
  return properties;
}

/** What the IRIs of the records start with, if those that have one all end in their id. */
function baseOf(records: DumpedItem[]): string | undefined {
  const bases = new Set(
    records.flatMap(({ id: key, uri }) => (uri ? [uri.endsWith(key) ? uri.slice(0, -key.length) : undefined] : [])),
  );
  return bases.size === 1 ? [...bases][0] : undefined;
}

/** The file has no scheme, and usually no IRIs, so both are made from the options. */
export async function readAtramhasis(text: AsyncIterable<string>, sink: Sink, given: ReadOptions): Promise<void> {
  const records = await readJsonAs(text, z.array(item));
  const options = { ...given, base: baseOf(records) ?? given.base };
  const minted = (key: string): string => options.base + encodeURIComponent(key);
  const uris = new Map<string, string>();
  for (const [index, record] of records.entries()) {
    if (uris.has(record.id)) throw new SourceError(`[${index}].id: ${record.id} is used twice`);
    uris.set(record.id, checkIri(record.uri || minted(record.id), `[${index}].uri`));
  }
  const uriOf = (key: string): string => uris.get(key) ?? minted(key);
  const emit = emitterFor(sink);
  const scheme = schemeUriOf(options);
  emit(scheme, { 'rdf:type': [{ uri: `${SKOS}ConceptScheme` }] });
  sink.hint({ type: 'scheme', uri: scheme, settings: { uriPattern: `${options.base}%s`, idStrategy: 'numeric' } });
  for (const [index, record] of records.entries()) {
    const uri = uriOf(record.id);
    const properties = { ...ownStatements(record, `[${index}]`, options.lang), 'skos:inScheme': [{ uri: scheme }] };
    for (const key of RELATION_KEYS.filter((each) => each !== 'member_of'))
      for (const other of record[key]) pushValue(properties, RELATION_PROPERTIES[key], { uri: uriOf(other) });
    emit(uri, properties);
    for (const collection of record.member_of) emit(uriOf(collection), { 'skos:member': [{ uri }] });
  }
}
