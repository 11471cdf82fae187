// Lists the fields of JSKOS with the properties that they stand for, for reading and writing alike.

/** The key of a text without a language. */
export const NO_LANGUAGE = 'und';

function inSkos(...names: string[]): [field: string, property: string][] {
  return names.map((name) => [name, `skos:${name}`]);
}

function inDublinCore(...names: string[]): [field: string, property: string][] {
  return names.map((name) => [name, `dcterms:${name}`]);
}

/** Maps from language to a list of texts. `prefLabel` has one text to a language. */
export const TEXT_FIELDS: ReadonlyMap<string, string> = new Map(
  inSkos(
    'prefLabel',
    'altLabel',
    'hiddenLabel',
    'definition',
    'scopeNote',
    'example',
    'historyNote',
    'editorialNote',
    'changeNote',
    'note',
  ),
);

/** Lists of strings. */
export const CODE_FIELDS: ReadonlyMap<string, string> = new Map([...inSkos('notation'), ...inDublinCore('identifier')]);

export const DATE_FIELDS: ReadonlyMap<string, string> = new Map(inDublinCore('created', 'issued', 'modified'));

/** Lists of objects, each with a `uri`. */
export const LINK_FIELDS: ReadonlyMap<string, string> = new Map([
  ...inSkos('inScheme', 'topConceptOf', 'broader', 'narrower', 'related'),
  ['topConcepts', 'skos:hasTopConcept'],
  ['replacedBy', 'dcterms:isReplacedBy'],
  ...inDublinCore('creator', 'contributor', 'publisher', 'license', 'subject', 'source'),
]);

/** Links to the web, as one IRI or a list of them. */
export const PAGE_FIELDS: ReadonlyMap<string, string> = new Map([
  ['url', 'foaf:page'],
  ['depiction', 'foaf:depiction'],
]);
