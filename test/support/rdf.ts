// The tests' own view of RDF: the libraries as they are, with none of our readers in between.
import jsonld from 'jsonld';
import { Parser, Writer } from 'n3';
import { canonize } from 'rdf-canonize';
import { RdfXmlParser } from 'rdfxml-streaming-parser';

export const V = 'http://example.org/v/';

export const PREFIXES = `@prefix : <${V}> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix dct: <http://purl.org/dc/terms/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix openskos: <http://openskos.org/xmlns#> .
`;

/** Turtle for concepts that are named after their local name. */
export function concepts(names) {
  return names
    .split(' ')
    .map((name) => `:${name} a skos:Concept; skos:prefLabel "${name}"@en .\n`)
    .join('');
}

export async function parse(text, format = 'turtle') {
  if (format === 'jsonld') return parse(await jsonld.toRDF(JSON.parse(text), { format: 'application/n-quads' }));
  if (format !== 'rdfxml') return new Parser().parse(text);
  const quads = [];
  for await (const quad of new RdfXmlParser().end(text)) quads.push(quad);
  return quads;
}

/** Sorted lines that are equal for isomorphic datasets. */
export async function canonical(quads) {
  const writer = new Writer({ format: 'N-Quads' });
  const lines = { ground: new Set(), blank: new Set() };
  for (const { subject, predicate, object, graph } of quads) {
    const hasBlank = [subject, object, graph].some(({ termType }) => termType === 'BlankNode');
    lines[hasBlank ? 'blank' : 'ground'].add(writer.quadToString(subject, predicate, object, graph).trimEnd());
  }
  const options = {
    algorithm: 'RDFC-1.0',
    inputFormat: 'application/n-quads',
    maxWorkFactor: Number.POSITIVE_INFINITY,
  };
  const named = lines.blank.size === 0 ? '' : await canonize(`${[...lines.blank].join('\n')}\n`, options);
  return [...lines.ground, ...named.split('\n').filter(Boolean)].sort();
}

export async function graphOf(turtle) {
  return canonical(await parse(PREFIXES + turtle));
}

export function difference(before, after) {
  const [old, current] = [new Set(before), new Set(after)];
  return { removed: before.filter((line) => !current.has(line)), added: after.filter((line) => !old.has(line)) };
}
