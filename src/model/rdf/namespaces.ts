// Lists the core namespaces, and converts between a property's IRI and its name.

export type Prefixes = Readonly<Record<string, string>>;

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const SKOS = 'http://www.w3.org/2004/02/skos/core#';
export const SKOSXL = 'http://www.w3.org/2008/05/skos-xl#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
/** For the few facts that no published vocabulary has a term for. */
export const OWN = 'urn:x-termarium:terms#';

/** Property names in stored documents and in the API depend on this table, so it never changes. */
export const CORE_PREFIXES: Prefixes = {
  rdf: RDF,
  rdfs: RDFS,
  owl: OWL,
  xsd: XSD,
  skos: SKOS,
  skosxl: SKOSXL,
  dcterms: 'http://purl.org/dc/terms/',
  dc: 'http://purl.org/dc/elements/1.1/',
  foaf: 'http://xmlns.com/foaf/0.1/',
  isothes: 'http://purl.org/iso25964/skos-thes#',
  openskos: 'http://openskos.org/xmlns#',
};

const namespaces = new Map(Object.entries(CORE_PREFIXES));

export const RDF_NIL = `${RDF}nil`;
export const LITERAL_FORM = 'skosxl:literalForm';
export const XSD_STRING = `${XSD}string`;

/** The one name that a property goes by: `skos:broader` in a core namespace, else its IRI. */
export function propertyName(iri: string): string {
  for (const [prefix, namespace] of namespaces) {
    if (iri.startsWith(namespace)) return `${prefix}:${iri.slice(namespace.length)}`;
  }
  // An IRI such as <skos:x> must not be mistaken for the prefixed name.
  return namespaces.has(iri.slice(0, iri.indexOf(':'))) ? `<${iri}>` : iri;
}

export function propertyIri(name: string): string {
  if (name.startsWith('<') && name.endsWith('>')) return name.slice(1, -1);
  const colon = name.indexOf(':');
  const namespace = colon < 0 ? undefined : namespaces.get(name.slice(0, colon));
  return namespace === undefined ? name : namespace + name.slice(colon + 1);
}
