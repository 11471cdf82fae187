// Holds the terms that vocabularies use from well-known JSON-LD contexts, so that their files need no network.

import { CORE_PREFIXES, SKOS } from '../../../model/rdf/namespaces.js';

type Terms = Record<string, string | number | object>;

const SCHEMA_ORG = 'http://schema.org/';
const KEYWORD_ALIASES = { id: '@id', type: '@type' };
const LINK = { '@type': '@id' };
const BY_LANGUAGE = { '@container': '@language' };

/** Defines each word as that name under the prefix. `key=name` is a key that differs from its name. */
function termsOf(prefix: string, words: string, manner: object = {}): Terms {
  return Object.fromEntries(
    words.split(/\s+/).map((word) => {
      const [key = word, name = key] = word.split('=');
      return [key, { '@id': `${prefix}:${name}`, ...manner }];
    }),
  );
}

const SKOS_TEXTS = `prefLabel altLabel hiddenLabel definition scopeNote example note historyNote editorialNote
  changeNote`;

const SKOS_TERMS: Terms = {
  ...termsOf('skos', 'Concept ConceptScheme Collection OrderedCollection notation'),
  ...termsOf('skos', SKOS_TEXTS, BY_LANGUAGE),
  ...termsOf('skos', 'broader narrower related broaderTransitive narrowerTransitive member', LINK),
  ...termsOf('skos', 'inScheme topConceptOf hasTopConcept', LINK),
  ...termsOf('skos', 'exactMatch closeMatch broadMatch narrowMatch relatedMatch mappingRelation', LINK),
  ...termsOf('skos', 'memberList', { ...LINK, '@container': '@list' }),
};
const MEMBERS_OF_SCHEME = { '@reverse': `${SKOS}inScheme`, ...LINK };

/** Every name is one of schema.org's, so only those need listing whose values are more than text. */
function schemaOrg(namespace: string): Terms {
  return {
    ...CORE_PREFIXES,
    ...KEYWORD_ALIASES,
    '@vocab': namespace,
    schema: namespace,
    dct: 'http://purl.org/dc/terms/',
    ...termsOf('schema', 'inDefinedTermSet inCodeSet url sameAs additionalType image logo license', LINK),
    ...termsOf('schema', 'isPartOf isBasedOn mainEntityOfPage contentUrl thumbnailUrl', LINK),
    ...termsOf('schema', 'dateCreated dateModified datePublished startDate endDate', { '@type': 'schema:Date' }),
  };
}

/** SKOS with its keys written as SkoHub writes them. */
function skos(): Terms {
  return {
    ...CORE_PREFIXES,
    ...KEYWORD_ALIASES,
    ...SKOS_TERMS,
    dct: 'http://purl.org/dc/terms/',
    vann: 'http://purl.org/vocab/vann/',
    ...termsOf('dcterms', 'title description', BY_LANGUAGE),
    ...termsOf('dcterms', 'created issued modified', { '@type': 'xsd:date' }),
    ...termsOf('dcterms', 'creator publisher source identifier'),
    ...termsOf('dcterms', 'license isReplacedBy', LINK),
    ...termsOf('vann', 'preferredNamespacePrefix preferredNamespaceUri'),
    ...termsOf('owl', 'deprecated'),
  };
}

function jskos(): Terms {
  return {
    ...CORE_PREFIXES,
    ...SKOS_TERMS,
    void: 'http://rdfs.org/ns/void#',
    xkos: 'http://rdf-vocabulary.ddialliance.org/xkos#',
    mads: 'http://www.loc.gov/mads/rdf/v1#',
    schema: SCHEMA_ORG,
    uri: '@id',
    concepts: MEMBERS_OF_SCHEME,
    ...termsOf('rdf', 'type', LINK),
    ...termsOf('skos', 'topConcepts=hasTopConcept ancestors=broaderTransitive memberSet=member', LINK),
    ...termsOf('mads', 'memberList=componentList', { '@container': '@list' }),
    ...termsOf('dcterms', 'created issued modified', { '@type': 'xsd:date' }),
    ...termsOf('dcterms', 'identifier creator contributor publisher source subject license extent languages=language'),
    ...termsOf('dcterms', 'partOf=isPartOf versionOf=isVersionOf replacedBy=isReplacedBy'),
    ...termsOf('foaf', 'url=page depiction', LINK),
    ...termsOf('owl', 'deprecated version=versionInfo'),
    ...termsOf('void', 'namespace=uriSpace'),
    ...termsOf('xkos', 'previous next'),
    ...termsOf('schema', 'startDate endDate'),
  };
}

/** OpenActive joins SKOS to schema.org. Its terms for events have no place in a vocabulary. */
function openActive(): Terms {
  const { '@vocab': _everyName, ...listed } = schemaOrg('https://schema.org/');
  return {
    ...listed,
    ...SKOS_TERMS,
    oa: 'https://openactive.io/',
    concept: MEMBERS_OF_SCHEME,
    ...termsOf('dcterms', 'title'),
    ...termsOf('schema', 'name description identifier publisher version Organization Person ImageObject'),
  };
}

function openActiveBeta(): Terms {
  return { beta: 'https://openactive.io/ns-beta#' };
}

/** What Linked Art says of concepts and their names. */
function linkedArt(): Terms {
  const classes = `Type=E55_Type Language=E56_Language Material=E57_Material MeasurementUnit=E58_Measurement_Unit
    Currency=E98_Currency Name=E33_E41_Linguistic_Appellation Identifier=E42_Identifier Creation=E65_Creation
    LinguisticObject=E33_Linguistic_Object Person=E21_Person Group=E74_Group Place=E53_Place`;
  const links = `identified_by=P1_is_identified_by classified_as=P2_has_type referred_to_by=P67i_is_referred_to_by
    language=P72_has_language subject_of=P129i_is_subject_of created_by=P94i_was_created_by
    influenced_by=P15_was_influenced_by representation=P138i_has_representation`;
  return {
    ...CORE_PREFIXES,
    ...KEYWORD_ALIASES,
    crm: 'http://www.cidoc-crm.org/cidoc-crm/',
    la: 'https://linked.art/ns/terms/',
    ...termsOf('rdfs', '_label=label'),
    ...termsOf('crm', `${classes} content=P190_has_symbolic_content`),
    ...termsOf('crm', links, LINK),
    ...termsOf('la', 'Set'),
    ...termsOf('la', 'equivalent member_of', LINK),
    ...termsOf('skos', 'broader narrower exact_match=exactMatch close_match=closeMatch', LINK),
  };
}

/** The addresses go without `http(s)://www.` and a closing `/` or `#`, which files write in all ways. */
const KNOWN: [address: RegExp, terms: () => Terms][] = [
  [
    /^schema\.org(\/docs\/jsonldcontext\.json(ld)?|\/version\/[\w.]+\/schemaorgcontext\.jsonld)?$/,
    () => schemaOrg(SCHEMA_ORG),
  ],
  [/^w3\.org\/2004\/02\/skos\/core(\.json(ld)?)?$/, skos],
  [/^gbv\.github\.io\/jskos\/context\.json$/, jskos],
  [/^openactive\.io(\/ns(\/oa\.jsonld)?)?$/, openActive],
  [/^openactive\.io\/ns-beta(\/(oa|beta)\.jsonld)?$/, openActiveBeta],
  [/^linked\.art\/ns\/v1\/linked-art\.json$/, linkedArt],
];

export function knownContext(url: string): Terms | undefined {
  const address = url.toLowerCase().replace(/^https?:\/\/(www\.)?|[/#]$/g, '');
  return KNOWN.find(([pattern]) => pattern.test(address))?.[1]();
}
