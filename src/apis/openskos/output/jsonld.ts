// Writes an answer as compact JSON-LD.

import { shortener } from '../../../formats/rdf/serialiser.js';
import { type Prefixes, propertyIri, RDF_NIL, XSD } from '../../../model/rdf/namespaces.js';
import type { Literal, Value } from '../../../model/rdf/values.js';
import { Gaps } from './gaps.js';
import { HYDRA, type LaterLinks, MEMBER_ORDER, type Node, type OutputValue } from './graph.js';

type Json = Record<string, unknown>;

const PAGE_LINKS = ['first', 'previous', 'next', 'last'].map((name) => HYDRA + name);

/** Written without an array. */
const SINGLE = new Set([
  ...'uuid code status tenant set role name query apikey usertype disabled prefix namespace children dateDeleted acceptedBy modifiedBy deletedBy toBeChecked allow_oai conceptBaseUri enableskosxl enableStatussesSystem disableSearchInOtherTenants'
    .split(' ')
    .map((name) => `openskos:${name}`),
  ...['dateSubmitted', 'modified', 'dateAccepted'].map((name) => `dcterms:${name}`),
  ...['totalItems', 'view'].map((name) => HYDRA + name),
  'rdf:value',
]);

/** It is undefined for a value that is no RDF list. */
function itemsOfList(value: OutputValue): Value[] | undefined {
  if ('list' in value) return value.list;
  return 'uri' in value && value.uri === RDF_NIL ? [] : undefined;
}

/** Writes a tree in the compact shape that clients of this API read as plain JSON. */
class Compactor {
  /** Prefixes that an IRI of the answer starts like, and would be mistaken for. */
  readonly shadowed: Set<string> = new Set();
  readonly gaps: Gaps = new Gaps();
  private readonly checked: Set<OutputValue[]> = new Set();
  private readonly prefixes: Prefixes;
  private readonly shorten: (iri: string) => string | undefined;
  private readonly terms: Json = {};
  private readonly names: Map<string, string> = new Map();

  constructor(prefixes: Prefixes) {
    this.prefixes = prefixes;
    this.shorten = shortener(prefixes, /^[\w.%-]+$/);
  }

  document(root: Node): Json {
    const body = this.node(root);
    return { '@context': { ...this.prefixes, ...this.terms }, ...body };
  }

  private id(iri: string): string {
    const scheme = iri.slice(0, iri.indexOf(':'));
    if (Object.hasOwn(this.prefixes, scheme) && !iri.startsWith('//', scheme.length + 1)) this.shadowed.add(scheme);
    return iri;
  }

  private name(iri: string): string {
    const name = this.names.get(iri) ?? this.shorten(iri) ?? this.id(iri);
    this.names.set(iri, name);
    return name;
  }

  private node({ uri, properties }: Node): Json {
    return { '@id': this.id(uri), ...this.members(properties) };
  }

  private members(properties: Node['properties']): Json {
    const json: Json = {};
    for (const [property, values] of Object.entries(properties)) {
      if (values.length === 0 && property !== `${HYDRA}member`) continue;
      const types =
        property === 'rdf:type' ? values.flatMap((value) => ('uri' in value ? this.name(value.uri) : [])) : [];
      if (types.length > 0 && types.length === values.length) json['@type'] = types.length === 1 ? types[0] : types;
      else json[this.name(propertyIri(property))] = this.values(property, values);
    }
    return json;
  }

  private values(property: string, values: OutputValue[]): unknown {
    const [first] = values;
    if (first && 'uri' in first && PAGE_LINKS.includes(property)) {
      this.terms[this.name(property)] = { '@type': '@id' };
      return first.uri;
    }
    if (first && property === MEMBER_ORDER && values.length === 1) {
      const items = itemsOfList(first);
      const uris = items?.flatMap((item) => ('uri' in item ? this.id(item.uri) : []));
      if (uris && uris.length === items?.length) {
        this.terms[this.name(propertyIri(property))] = { '@type': '@id', '@container': '@list' };
        return uris;
      }
    }
    return first && values.length === 1 && SINGLE.has(property)
      ? this.term(first)
      : values.map((value) => this.term(value));
  }

  private term(term: OutputValue): unknown {
    if ('later' in term) return this.gap(term);
    if ('node' in term) return this.node(term.node);
    if ('uri' in term) return { '@id': this.id(term.uri) };
    if ('list' in term) return { '@list': term.list.map((item) => this.term(item)) };
    return 'properties' in term ? this.members(term.properties) : this.literal(term);
  }

  private gap({ later, possible }: LaterLinks): string {
    // The context is written first, so it must suit every IRI that may follow.
    if (!this.checked.has(possible)) for (const term of possible) this.term(term);
    this.checked.add(possible);
    return this.gaps.leave(() => JSON.stringify(later().map((term) => this.term(term))).slice(1, -1));
  }

  private literal({ value, lang, datatype }: Literal): unknown {
    if (lang) return { '@value': value, '@language': lang };
    if (datatype === `${XSD}boolean` && (value === 'true' || value === 'false')) return value === 'true';
    if (datatype === `${XSD}integer` && /^(0|[1-9]\d{0,14})$/.test(value)) return Number(value);
    return datatype ? { '@value': value, '@type': this.name(datatype) } : value;
  }
}

export function jsonLdOf(root: Node, prefixes: Prefixes): Iterable<string> {
  const compactor = new Compactor(prefixes);
  const document = compactor.document(root);
  if (compactor.shadowed.size === 0) return compactor.gaps.filled(JSON.stringify(document), '"');
  return jsonLdOf(root, Object.fromEntries(Object.entries(prefixes).filter(([name]) => !compactor.shadowed.has(name))));
}
