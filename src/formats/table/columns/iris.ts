// Reads IRIs and prefixed names in cells, and makes up the properties of unknown columns.

import { CORE_PREFIXES, type Prefixes, propertyName } from '../../../model/rdf/namespaces.js';
import { escapeForbidden } from '../../../model/rdf/uri.js';

/** Prefixes that spreadsheets use without declaring them. */
export const USUAL_PREFIXES: Prefixes = {
  ...CORE_PREFIXES,
  dct: 'http://purl.org/dc/terms/',
  xl: 'http://www.w3.org/2008/05/skos-xl#',
  schema: 'http://schema.org/',
  prov: 'http://www.w3.org/ns/prov#',
  dcat: 'http://www.w3.org/ns/dcat#',
};

const MAX_NAME_LENGTH = 100;
/** The namespace of the properties for unknown columns. */
const OWN_COLUMNS = 'urn:x-termarium:columns#';

/** A code such as `A:1` has the syntax of an IRI too, so only these pass without angle brackets. */
export function isPlainIri(text: string): boolean {
  return /^([a-z][a-z0-9+.-]*:\/\/|urn:|mailto:|tag:|info:)\S+$/i.test(text);
}

/** The IRI that a cell spells: in full, in angle brackets, or with a known prefix. */
export function iriIn(text: string, prefixes: Prefixes): string | undefined {
  if (/^<[a-z][a-z0-9+.-]*:[^<>]*>$/i.test(text)) return escapeForbidden(text.slice(1, -1).trim());
  if (isPlainIri(text)) return escapeForbidden(text);
  const [, prefix, local] = /^([\w.-]*):(\S*)$/.exec(text) ?? [];
  const name = [prefix, prefix?.toLowerCase()].find((each) => each !== undefined && Object.hasOwn(prefixes, each));
  return name === undefined ? undefined : escapeForbidden(`${prefixes[name]}${local}`);
}

const SKOS_NAMES = new Map(
  `prefLabel altLabel hiddenLabel notation definition scopeNote example note historyNote changeNote editorialNote broader
  narrower related exactMatch closeMatch broadMatch narrowMatch relatedMatch inScheme topConceptOf hasTopConcept member
  memberList Concept Collection OrderedCollection ConceptScheme`
    .split(/\s+/)
    .map((name) => [`skos:${name.toLowerCase()}`, `skos:${name}`]),
);

/** The name of the property or class that a cell spells. Those of SKOS are known in any case. */
export function termIn(text: string, prefixes: Prefixes): string | undefined {
  const iri = iriIn(text, prefixes);
  const name = iri === undefined ? undefined : propertyName(iri);
  return name === undefined ? undefined : (SKOS_NAMES.get(name.toLowerCase()) ?? name);
}

/** The property for an unknown column. It ends in a name that RDF/XML can write. */
export function ownProperty(header: string): string {
  const name = header
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\d]+/gu, '_')
    .replace(/^_|_$/g, '')
    .slice(0, MAX_NAME_LENGTH);
  return OWN_COLUMNS + (/^\p{L}/u.test(name) ? name : `_${name}`);
}
