// Reads JSKOS concepts and schemes, which may hold one another, an object at a time.

import { z } from 'zod';
import { propertyName, SKOS } from '../../model/rdf/namespaces.js';
import { IN_SCHEME, TOP_CONCEPT_OF } from '../../model/rdf/relations.js';
import { escapeForbidden } from '../../model/rdf/uri.js';
import { booleanLiteral, type Properties, pushValue, type Value } from '../../model/rdf/values.js';
import { CONCEPT } from '../../model/resource.js';
import { SourceError } from '../faults.js';
import { jsonAs, withinStack } from '../json.js';
import { listOf, readJsonObjects } from '../json-objects.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { dateLiteral, iriIn, quoted, SkosMapping } from '../skos-mapping.js';
import { CODE_FIELDS, DATE_FIELDS, LINK_FIELDS, PAGE_FIELDS, TEXT_FIELDS } from './fields.js';

const SCHEME_TYPE = `${SKOS}ConceptScheme`;
/** The fields that only a scheme has. */
const SCHEME_FIELDS = ['concepts', 'topConcepts', 'namespace', 'uriPattern', 'notationPattern'];
/** These are read with the item's identity, or follow from other fields. */
const IMPLIED_FIELDS = ['@context', 'uri', 'ancestors'];
const CONCEPT_FIELDS = ['concepts', 'topConcepts', 'broader', 'narrower', 'related'];

const item = z.record(z.string(), z.unknown());
type Item = z.output<typeof item>;
const strings = listOf(z.union([z.string(), z.number().transform(String)]));
const items = listOf(z.preprocess((json) => (typeof json === 'string' ? { uri: json } : json), item));
const texts = z.preprocess((json) => (typeof json === 'string' ? { '': json } : json), z.record(z.string(), strings));
const bundle = z.object({ memberSet: items }).partial().optional();
const mappings = listOf(z.object({ type: strings.optional(), from: bundle, to: bundle }));

function fieldOf<T>(object: Item, field: string, layout: z.ZodType<T>): T {
  try {
    return jsonAs(object[field], layout);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(`"${field}" is not as JSKOS has it (${error.message.replace('the top level: ', '')})`);
  }
}

function isScheme(object: Item): boolean {
  const types = fieldOf(object, 'type', strings);
  if (types.includes(CONCEPT)) return false;
  return types.includes(SCHEME_TYPE) || SCHEME_FIELDS.some((field) => field in object);
}

class JskosReading {
  readonly mapping: SkosMapping;
  /** The concepts that have an object of their own, and those of them that name no scheme. */
  private readonly described: Set<string> = new Set();
  private readonly homeless: Set<string> = new Set();
  /** What a child says about its parent counts only if the file has nothing else on it. */
  private readonly outlinedParents: Map<string, { object: Item; scheme: string | undefined }> = new Map();
  private readonly schemes: Set<string> = new Set();
  private hasMadeUris = false;

  constructor(mapping: SkosMapping) {
    this.mapping = mapping;
  }

  take(object: Item): void {
    if ('from' in object && 'to' in object)
      throw new SourceError('this is a JSKOS mapping, not a concept or scheme; convert mappings to SSSOM or RDF');
    if (isScheme(object)) this.readScheme(object);
    else this.readConcept(object, undefined);
  }

  finish(): void {
    const { mapping } = this;
    for (const [uri, { object, scheme }] of this.outlinedParents)
      if (!this.described.has(uri)) this.readConcept(object, scheme);
    if (this.schemes.size === 0 && mapping.concepts > 0) {
      mapping.scheme(mapping.unnamedScheme, {}, this.hasMadeUris ? mapping.options.base : undefined);
      for (const uri of this.homeless) mapping.link(uri, IN_SCHEME, mapping.unnamedScheme);
    }
    mapping.finish();
  }

  /** An item without an IRI gets one from its notation, or else its label. */
  private uriOf(object: Item): string | undefined {
    const [written] = fieldOf(object, 'uri', strings);
    const uri = iriIn(written);
    if (uri !== undefined) return uri;
    const labels = Object.values(object.prefLabel ? fieldOf(object, 'prefLabel', texts) : {}).flat();
    const key = written || fieldOf(object, 'notation', strings)[0] || labels[0];
    if (!key) return undefined;
    this.hasMadeUris = true;
    return this.mapping.madeUri(key);
  }

  private readScheme(object: Item): void {
    const uri = iriIn(fieldOf(object, 'uri', strings)[0]) ?? this.mapping.unnamedScheme;
    this.schemes.add(uri);
    this.mapping.scheme(uri, this.propertiesOf(object, uri, uri));
  }

  private readConcept(object: Item, enclosingScheme: string | undefined): string {
    const uri = this.uriOf(object);
    if (uri === undefined)
      throw new SourceError(`a concept needs a "uri", "notation" or "prefLabel": ${quoted(JSON.stringify(object))}`);
    this.described.add(uri);
    const [stated] = fieldOf(object, 'inScheme', items).flatMap(
      (each) => iriIn(fieldOf(each, 'uri', strings)[0]) ?? [],
    );
    const properties = this.propertiesOf(object, uri, stated ?? enclosingScheme);
    const namesScheme = IN_SCHEME in properties || TOP_CONCEPT_OF in properties;
    if (!namesScheme && enclosingScheme === undefined) this.homeless.add(uri);
    this.mapping.concept(uri, namesScheme ? undefined : enclosingScheme, properties);
    return uri;
  }

  private propertiesOf(object: Item, uri: string, scheme: string | undefined): Properties {
    const properties: Properties = {};
    for (const [field, value] of Object.entries(object)) {
      if (value === null || IMPLIED_FIELDS.includes(field)) continue;
      if (LINK_FIELDS.has(field) || field === 'concepts')
        for (const target of fieldOf(object, field, items)) this.addLink(properties, field, target, uri, scheme);
      else if (field === 'mappings') this.addMappings(properties, object, uri);
      else if (!this.addValues(properties, object, field)) this.mapping.leaveOut(`"${field}"`, uri);
    }
    return properties;
  }

  /** Returns whether the field is known. */
  private addValues(properties: Properties, object: Item, field: string): boolean {
    const add = (property: string, toValue: (text: string) => Value | undefined): true => {
      for (const value of fieldOf(object, field, strings).map(toValue))
        if (value) pushValue(properties, property, value);
      return true;
    };
    const text = TEXT_FIELDS.get(field);
    if (text) this.addTexts(properties, text, fieldOf(object, field, texts));
    if (field === 'deprecated' && object.deprecated === true) properties['owl:deprecated'] = [booleanLiteral(true)];
    const code = CODE_FIELDS.get(field);
    if (code) return add(code, (value) => ({ value }));
    const date = DATE_FIELDS.get(field);
    if (date) return add(date, dateLiteral);
    const page = field === 'type' ? 'rdf:type' : PAGE_FIELDS.get(field);
    if (page) return add(page, referenceIn);
    return text !== undefined || field === 'deprecated';
  }

  private addTexts(properties: Properties, property: string, byLanguage: Record<string, string[]>): void {
    // A key such as "en-" or "-" only says that there are further languages.
    for (const [lang, values] of Object.entries(byLanguage).filter(([key]) => !key.endsWith('-')))
      for (const value of values) this.mapping.addText(properties, property, value, lang || this.mapping.options.lang);
  }

  private addLink(properties: Properties, field: string, target: Item, from: string, scheme: string | undefined): void {
    const property = LINK_FIELDS.get(field);
    const uri = CONCEPT_FIELDS.includes(field)
      ? this.linkedConcept(field, target, scheme)
      : iriIn(fieldOf(target, 'uri', strings)[0]);
    if (property === undefined) return;
    if (uri !== undefined) {
      pushValue(properties, property, { uri });
      if (property === IN_SCHEME || property === TOP_CONCEPT_OF) this.schemes.add(uri);
    } else if (target.prefLabel && property.startsWith('dcterms:'))
      this.addTexts(properties, property, fieldOf(target, 'prefLabel', texts));
    else this.mapping.leaveOut(`"${field}" without a "uri"`, from);
  }

  /** Children are often given whole, inside their parent. A parent or a related concept is only outlined. */
  private linkedConcept(field: string, target: Item, scheme: string | undefined): string | undefined {
    const isOutline = field === 'broader' || field === 'related';
    if (!isOutline && ('prefLabel' in target || 'narrower' in target)) return this.readConcept(target, scheme);
    const uri = this.uriOf(target);
    if (uri !== undefined && field === 'broader' && 'prefLabel' in target && !this.described.has(uri))
      this.outlinedParents.set(uri, { object: target, scheme });
    return uri;
  }

  private addMappings(properties: Properties, object: Item, uri: string): void {
    for (const { type = [], from, to } of fieldOf(object, 'mappings', mappings)) {
      const [target, another] = to?.memberSet ?? [];
      const value = target && !another ? referenceIn(fieldOf(target, 'uri', strings)[0]) : undefined;
      const isOwn = (from?.memberSet ?? []).every((source) => this.uriOf(source) === uri);
      const relation = type.find((each) => each.startsWith(SKOS)) ?? `${SKOS}mappingRelation`;
      if (value && isOwn) pushValue(properties, propertyName(escapeForbidden(relation)), value);
      else this.mapping.leaveOut('a mapping that is not from this concept to one other', uri);
    }
  }
}

function referenceIn(text: string | undefined): Value | undefined {
  const uri = iriIn(text);
  return uri === undefined ? undefined : { uri };
}

export async function readJskos(text: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  const reading = new JskosReading(new SkosMapping(sink, options));
  await readJsonObjects(text, (json) => reading.take(jsonAs(json, item)));
  withinStack(() => reading.finish());
}
