// Maps FHIR code systems (STU3 to R5), alone or in a bundle, to SKOS.

import { z } from 'zod';
import { BROADER } from '../../model/rdf/relations.js';
import { tailOf } from '../../model/rdf/uri.js';
import { booleanLiteral, type Properties, pushValue } from '../../model/rdf/values.js';
import { CodedEntries } from '../coded-entries.js';
import { SourceError } from '../faults.js';
import { jsonAs, withinStack } from '../json.js';
import { listOf, readJsonObjects } from '../json-objects.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { dateLiteral, iriIn, iriSegment, SkosMapping } from '../skos-mapping.js';
import { readElements } from '../xml-elements.js';
import { resourceIn } from './from-xml.js';

const NARROWER = 'skos:narrower';
/** Properties by the name that FHIR gives them, which is the end of their `uri`, or else their code. */
const RELATIONS = new Map(
  Object.entries({ parent: BROADER, subsumedBy: BROADER, child: NARROWER, synonym: 'skos:related' }),
);
const NOTES = new Map(Object.entries({ definition: 'skos:definition', comment: 'skos:note' }));
/** For each property that can take a concept out of use, the values that do. */
const RETIRING = new Map(
  Object.entries({
    status: /^(deprecated|retired|inactive)$/,
    inactive: /^true$/,
    deprecated: /^(true|\d{4}.*)$/,
    deprecationDate: /./,
    retirementDate: /./,
  }),
);
const SCHEME_TEXTS = new Map(
  Object.entries({ description: 'dcterms:description', publisher: 'dcterms:publisher', copyright: 'dcterms:rights' }),
);
/** These are about the file, or repeat its content. */
const SILENT_FIELDS = ['resourceType', 'id', 'meta', 'text', 'count', ...SCHEME_TEXTS.keys()];
const SYNONYM_USE = /^(900000000000013009|synonym)$/i;

const text = z.union([z.string(), z.number(), z.boolean()], 'a text is needed here').transform(String);
const coding = z.object({ code: text.optional(), system: text.optional() });

const concept = z.looseObject({
  code: text.pipe(z.string().trim().min(1)),
  display: text.optional(),
  definition: text.optional(),
  designation: listOf(z.object({ language: text.optional(), use: coding.optional(), value: text.optional() })),
  property: listOf(z.looseObject({ code: text, valueCoding: coding.optional() })),
  get concept() {
    return z.preprocess((json) => [json ?? []].flat(), z.array(concept)).default([]);
  },
});
type Concept = z.output<typeof concept>;

const codeSystem = z.looseObject({
  url: text.optional(),
  name: text.optional(),
  title: text.optional(),
  version: text.optional(),
  date: text.optional(),
  language: text.optional(),
  content: text.optional(),
  property: listOf(z.object({ code: text, uri: text.optional() })),
  concept: listOf(concept),
});
type CodeSystem = z.output<typeof codeSystem>;

const resource = z.looseObject({
  resourceType: z.string(),
  id: text.optional(),
  entry: listOf(z.object({ resource: z.unknown().optional() })),
});

class CodeSystemReading {
  private readonly mapping: SkosMapping;
  private readonly system: CodeSystem;
  private readonly scheme: string;
  private readonly base: string;
  private readonly lang: string | undefined;
  private readonly propertyNames: Map<string, string>;
  private readonly entries: CodedEntries;

  constructor(mapping: SkosMapping, system: CodeSystem) {
    const url = iriIn(system.url);
    this.mapping = mapping;
    this.entries = new CodedEntries(mapping);
    this.system = system;
    this.scheme = url ?? mapping.unnamedScheme;
    this.base = url === undefined ? mapping.options.base : url + (url.includes('#') ? '-' : '#');
    this.lang = system.language ?? mapping.options.lang;
    const standard = system.property.filter(({ uri }) => uri?.includes('hl7.org/fhir/concept-properties'));
    this.propertyNames = new Map(standard.map(({ code, uri = '' }) => [code, tailOf(uri)]));
  }

  read(): void {
    const { mapping, system, lang } = this;
    const properties: Properties = {};
    mapping.addName(properties, system.title ?? system.name, lang);
    mapping.addText(properties, 'owl:versionInfo', system.version, '');
    if (system.date) pushValue(properties, 'dcterms:issued', dateLiteral(system.date));
    for (const [field, property] of SCHEME_TEXTS)
      mapping.addText(properties, property, text.safeParse(system[field]).data, lang);
    for (const field of Object.keys(system))
      if (!(field in codeSystem.shape) && !SILENT_FIELDS.includes(field)) mapping.leaveOut(`"${field}"`, this.scheme);
    mapping.scheme(this.scheme, properties, this.base);
    for (const top of system.concept) this.readConcept(top, undefined);
    this.entries.finish((code) => this.uriOf(code));
  }

  private uriOf(code: string): string {
    return this.base + iriSegment(code);
  }

  private readConcept(given: Concept, parent: string | undefined): void {
    const { mapping, lang } = this;
    const { code } = given;
    this.entries.add(code);
    const properties: Properties = { 'skos:notation': [{ value: code }] };
    if (parent !== undefined) properties[BROADER] = [{ uri: this.uriOf(parent) }];
    mapping.addName(properties, oneLine(given.display), lang);
    mapping.addText(properties, 'skos:definition', given.definition, lang);
    for (const designation of given.designation) this.addDesignation(properties, designation);
    // A code is often a word, and FHIR shows it where there is no display.
    if (!('skos:prefLabel' in properties)) mapping.addName(properties, code, lang);
    for (const property of given.property) this.addProperty(properties, property, code);
    for (const field of Object.keys(given))
      if (!(field in concept.shape) && field !== 'id') mapping.leaveOut(`"${field}" of a concept`, code);
    mapping.concept(this.uriOf(code), this.scheme, properties);
    for (const child of given.concept) this.readConcept(child, code);
  }

  private addDesignation(properties: Properties, { language, use, value }: Concept['designation'][number]): void {
    const lang = language ?? this.lang;
    if (use?.code === 'definition') this.mapping.addText(properties, 'skos:definition', value, lang);
    else if (SYNONYM_USE.test(use?.code ?? '') && language === undefined)
      this.mapping.addText(properties, 'skos:altLabel', oneLine(value), lang);
    else this.mapping.addName(properties, oneLine(value), lang);
  }

  private addProperty(properties: Properties, property: Concept['property'][number], code: string): void {
    const name = this.propertyNames.get(property.code) ?? property.code;
    const [, given] = Object.entries(property).find(([field]) => field.startsWith('value')) ?? [];
    const value = (property.valueCoding?.code ?? text.safeParse(given).data ?? '').trim();
    const relation = RELATIONS.get(name);
    const note = NOTES.get(name);
    // Only a synonym that is a code is another concept.
    if (name === 'synonym' && 'valueString' in property)
      this.mapping.addText(properties, 'skos:altLabel', value, this.lang);
    else if (relation) this.entries.link(code, relation, value);
    else if (note) this.mapping.addText(properties, note, value, this.lang);
    else if (RETIRING.get(name)?.test(value)) properties['owl:deprecated'] = [booleanLiteral(true)];
    else if (!RETIRING.has(name)) this.mapping.leaveOut(`the property "${property.code}"`, code);
  }
}

function oneLine(label: string | undefined): string | undefined {
  return label?.replace(/\s+/g, ' ');
}

class FhirReading {
  private readonly mapping: SkosMapping;
  /** Why the first resource that gave no concepts gave none. */
  private problem: string | undefined;

  constructor(sink: Sink, options: ReadOptions) {
    this.mapping = new SkosMapping(sink, options);
  }

  take(json: unknown): void {
    const { resourceType, id = 'one without an id', entry } = jsonAs(json, resource);
    if (resourceType === 'Bundle') {
      for (const each of entry) if (each.resource) this.take(each.resource);
    } else if (resourceType === 'CodeSystem') this.takeCodeSystem(jsonAs(json, codeSystem), id);
    else {
      this.problem ??= `this is a FHIR ${resourceType}; of FHIR, only a CodeSystem can be read`;
      this.mapping.leaveOut(`a ${resourceType}`, id);
    }
  }

  finish(): void {
    if (this.mapping.concepts === 0) throw new SourceError(this.problem ?? 'this FHIR file holds no CodeSystem');
    this.mapping.finish();
  }

  private takeCodeSystem(system: CodeSystem, id: string): void {
    if (system.content === 'supplement') {
      this.problem ??= 'this FHIR CodeSystem is a supplement, which only adds to the concepts of another';
      this.mapping.leaveOut('a supplement', id);
    } else if (system.concept.length === 0) {
      this.problem ??= 'this FHIR CodeSystem lists no concepts';
      this.mapping.leaveOut('a CodeSystem without concepts', id);
    } else new CodeSystemReading(this.mapping, system).read();
  }
}

export async function readFhirJson(source: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  const reading = new FhirReading(sink, options);
  await readJsonObjects(source, (json) => reading.take(json));
  reading.finish();
}

/** A bundle is read a resource at a time. */
export async function readFhirXml(source: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  const reading = new FhirReading(sink, options);
  await readElements(source, {
    // Only the names of resources start with a capital.
    wants: ({ name }) => name !== 'Bundle' && /^[A-Z]/.test(name),
    take: (element) => withinStack(() => reading.take(resourceIn(element))),
  });
  reading.finish();
}
