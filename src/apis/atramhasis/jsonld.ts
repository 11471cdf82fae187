// Defines Atramhasis's JSON-LD contexts, and regroups an item's texts and matches to fit them.

import { NOTE_TYPES, noteValue } from '../../formats/atramhasis/values.js';
import { CORE_PREFIXES } from '../../model/rdf/namespaces.js';
import type { Item, Texts } from './shapes.js';

type Json = Record<string, unknown>;

export const CONTEXT_PATH = '/jsonld/context/skos';

const { dcterms, skos, skosxl, isothes, rdf, rdfs } = CORE_PREFIXES;
const link = (id: string): Json => ({ '@id': id, '@type': '@id' });
const links = (id: string): Json => ({ ...link(id), '@container': '@set' });
const nested = (group: string, id: string): Json => ({ '@nest': group, '@id': id, '@container': '@set' });

const COMMON: Json = {
  '@version': 1.1,
  dct: dcterms,
  skos,
  'iso-thes': isothes,
  rdf,
  rdfs,
  void: 'http://rdfs.org/ns/void#',
  uri: '@id',
  type: '@type',
  id: 'dct:identifier',
  label: 'rdfs:label',
  concept: 'skos:Concept',
  collection: 'skos:Collection',
};

/** Inline in the list of schemes and in the answers of /uris. */
export const BRIEF_CONTEXT: Json = { ...COMMON, subject: link('dct:subject') };
export const ITEM_CONTEXT: Json = { ...BRIEF_CONTEXT, concept_scheme: link('skos:inScheme') };

function noteGroup(type: string): string {
  return type === 'note' ? 'general_notes' : `${type.replace('Note', '_note')}s`;
}

export const FULL_CONTEXT: Json = {
  ...COMMON,
  skosxl,
  ...Object.fromEntries([
    ...['lbl', 'nt', 'ct'].map((name) => [name, '@value']),
    ...['labels', 'labels_xl', 'notes', 'matches'].map((name) => [name, '@nest']),
    ...['pref', 'alt', 'hidden'].flatMap((kind) => [
      [`${kind}_labels`, nested('labels', `skos:${kind}Label`)],
      [`${kind}_labels_xl`, nested('labels_xl', `skosxl:${kind}Label`)],
    ]),
    ...NOTE_TYPES.map((type) => [noteGroup(type), nested('notes', `skos:${type}`)]),
    ...['exact', 'close', 'broad', 'narrow', 'related'].map((type) => [`${type}_matches`, links(`skos:${type}Match`)]),
    ...['broader', 'narrower', 'related'].map((name) => [name, links(`skos:${name}`)]),
  ]),
  HTML: 'rdf:HTML',
  concept_scheme: link('skos:inScheme'),
  in_dataset: link('void:inDataset'),
  top_concepts: link('skos:hasTopConcept'),
  sources: { '@id': 'dct:source', '@container': '@set' },
  citations: { '@id': 'dct:bibliographicCitation', '@container': '@set' },
  member_of: { '@reverse': 'skos:member', '@type': '@id', '@container': '@set' },
  members: links('skos:member'),
  subordinate_arrays: links('iso-thes:subordinateArray'),
  languages: links('dct:language'),
  label_types: links('dct:type'),
};

function grouped(entries: [group: string, value: unknown][]): Record<string, unknown[]> | undefined {
  const groups: Record<string, unknown[]> = {};
  for (const [group, value] of entries) groups[group] = [...(groups[group] ?? []), value];
  return entries.length > 0 ? groups : undefined;
}

/** Members that would be empty are undefined, which JSON leaves out. */
export function groupedTexts({ labels, notes, sources }: Texts): Json {
  const citations = sources.map(({ citation, markup }) => ({
    type: 'dct:BibliographicResource',
    citations: [{ ct: citation, ...(markup && { '@type': 'HTML' }) }],
  }));
  return {
    labels: grouped(
      labels.map(({ label, type, language }) => [
        `${type.replace('sort', 'hidden').replace('Label', '')}_labels`,
        { language, '@language': language, lbl: label },
      ]),
    ),
    notes: grouped(
      notes.map(({ note, type, language, markup = null }) => [
        noteGroup(type),
        {
          language,
          nt: noteValue({ text: note, language, markup }).value,
          ...(markup ? { '@type': 'HTML' } : { '@language': language }),
        },
      ]),
    ),
    sources: citations.length > 0 ? citations : undefined,
  };
}

export function itemAsJsonLd(item: Item): Json {
  const matches = Object.entries(item.matches ?? {}).flatMap(([type, uris]) =>
    uris.map((uri): [string, string] => [`${type}_matches`, uri]),
  );
  return { ...item, ...groupedTexts(item), matches: grouped(matches) };
}
