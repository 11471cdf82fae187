// Lists the RDF formats with their media types and file endings.

export const RDF_FORMATS = ['turtle', 'trig', 'n3', 'ntriples', 'nquads', 'rdfxml', 'jsonld', 'trix'] as const;
export type RdfFormat = (typeof RDF_FORMATS)[number];

export interface FormatFacts {
  mediaType: string;
  /** The first is the one that exports get. */
  endings: readonly [string, ...string[]];
  namedGraphs: boolean;
}

export const FORMAT_FACTS: Record<RdfFormat, FormatFacts> = {
  turtle: { mediaType: 'text/turtle', endings: ['ttl', 'turtle'], namedGraphs: false },
  trig: { mediaType: 'application/trig', endings: ['trig'], namedGraphs: true },
  n3: { mediaType: 'text/n3', endings: ['n3'], namedGraphs: false },
  ntriples: { mediaType: 'application/n-triples', endings: ['nt'], namedGraphs: false },
  nquads: { mediaType: 'application/n-quads', endings: ['nq'], namedGraphs: true },
  rdfxml: { mediaType: 'application/rdf+xml', endings: ['rdf', 'xml', 'owl', 'skos', 'rdfs'], namedGraphs: false },
  jsonld: { mediaType: 'application/ld+json', endings: ['jsonld', 'json'], namedGraphs: true },
  trix: { mediaType: 'application/trix', endings: ['trix'], namedGraphs: true },
};

export function formatByName(fileName: string): RdfFormat | undefined {
  const ending = /\.([a-z0-9]+)$/.exec(fileName.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
  return RDF_FORMATS.find((format) => FORMAT_FACTS[format].endings.includes(ending));
}

export function isRdfFormat(format: string): format is RdfFormat {
  return RDF_FORMATS.some((each) => each === format);
}
