// Maps the terms of an OBO ontology to SKOS, under the IRIs that the OBO Foundry gives them.

import { OBO, OBO_IN_OWL } from '../../model/rdf/known-terms.js';
import { propertyName } from '../../model/rdf/namespaces.js';
import { BROADER } from '../../model/rdf/relations.js';
import { booleanLiteral, type Properties, pushValue } from '../../model/rdf/values.js';
import { CodedEntries } from '../coded-entries.js';
import { SourceError } from '../faults.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { dateLiteral, iriIn, iriSegment, SkosMapping } from '../skos-mapping.js';
import { type Clause, quotedPart, readStanzas, type Stanza, unescaped } from './stanzas.js';

const WEB_ADDRESS = /^(https?|ftp|urn):/i;

const TEXT_TAGS = new Map(Object.entries({ comment: 'skos:note', remark: 'rdfs:comment' }));
/** SKOS has nothing for these, so they keep the properties that OBO has in OWL. */
const CODE_TAGS = new Map(
  Object.entries({
    alt_id: `${OBO_IN_OWL}hasAlternativeId`,
    xref: `${OBO_IN_OWL}hasDbXref`,
    xref_analog: `${OBO_IN_OWL}hasDbXref`,
    namespace: `${OBO_IN_OWL}hasOBONamespace`,
    subset: `${OBO_IN_OWL}inSubset`,
    created_by: 'dcterms:creator',
    'data-version': 'owl:versionInfo',
  }),
);
const LINK_TAGS = new Map(
  Object.entries({ is_a: BROADER, replaced_by: 'dcterms:isReplacedBy', consider: 'rdfs:seeAlso' }),
);
/** These are about the file, or are read before the others. */
const SILENT_TAGS = [
  'id',
  'ontology',
  'idspace',
  'format-version',
  'date',
  'saved-by',
  'auto-generated-by',
  'default-namespace',
];
/** The properties in `property_value` that are kept. */
const KEPT_PROPERTY = /^(skos|dc|dcterms):\w+$/;

function tagValue({ clauses }: Stanza, wanted: string): string | undefined {
  return clauses.find(({ tag }) => tag === wanted)?.value;
}

function firstWord(value: string): string {
  return unescaped(value.split(/(?<!\\)\s/, 1)[0] ?? '');
}

class OboReading {
  readonly mapping: SkosMapping;
  private scheme: string;
  private readonly idSpaces: Map<string, string> = new Map();
  private readonly terms: CodedEntries;

  constructor(mapping: SkosMapping) {
    this.mapping = mapping;
    this.terms = new CodedEntries(mapping);
    this.scheme = mapping.unnamedScheme;
  }

  take(stanza: Stanza): void {
    if (stanza.type === '') this.readHeader(stanza);
    else if (stanza.type.toLowerCase() === 'term') this.readTerm(stanza);
    else this.mapping.leaveOut(`[${stanza.type}]`, tagValue(stanza, 'id') ?? `line ${stanza.line}`);
  }

  private uriOf(id: string): string {
    if (WEB_ADDRESS.test(id)) return iriIn(id) ?? id;
    const [, space, local] = /^([A-Za-z_][\w.-]*):(.+)$/.exec(id) ?? [];
    if (space === undefined || local === undefined) return this.mapping.madeUri(id);
    return (this.idSpaces.get(space) ?? `${OBO}${space}_`) + iriSegment(local);
  }

  private readHeader(header: Stanza): void {
    for (const { value } of header.clauses.filter(({ tag }) => tag === 'idspace')) {
      const [space = '', start] = value.split(/\s+/);
      const iri = iriIn(start);
      if (iri !== undefined) this.idSpaces.set(space, iri);
    }
    const name = tagValue(header, 'ontology');
    if (name) this.scheme = WEB_ADDRESS.test(name) ? this.uriOf(name) : (iriIn(`${OBO}${name}.owl`) ?? this.scheme);
    this.mapping.scheme(this.scheme, this.propertiesOf(header, 'the header'));
  }

  private readTerm(term: Stanza): void {
    const id = unescaped(tagValue(term, 'id') ?? '');
    if (id === '') throw new SourceError('this [Term] has no id', term.line);
    this.terms.add(id);
    this.mapping.concept(this.uriOf(id), this.scheme, {
      'skos:notation': [{ value: id }],
      ...this.propertiesOf(term, id),
    });
  }

  private propertiesOf({ clauses }: Stanza, place: string): Properties {
    const properties: Properties = {};
    for (const clause of clauses) {
      const { tag, value } = clause;
      if (value === '' || SILENT_TAGS.includes(tag)) continue;
      if (this.addWording(properties, clause, place) || this.addFact(properties, clause)) continue;
      if (tag === 'relationship') this.addRelationship(properties, value, place);
      else this.mapping.leaveOut(tag === 'property_value' ? `${tag}: ${firstWord(value)}` : tag, place);
    }
    return properties;
  }

  /** Returns whether the clause is a label or a note. */
  private addWording(properties: Properties, { tag, value }: Clause, place: string): boolean {
    const { mapping } = this;
    const { lang } = mapping.options;
    const note = TEXT_TAGS.get(tag);
    if (tag === 'name') mapping.addName(properties, unescaped(value), lang);
    else if (note) mapping.addText(properties, note, unescaped(value), lang);
    else if (tag === 'def' || /^(\w+_)?synonym$/.test(tag)) {
      const { text, rest } = quotedPart(value);
      mapping.addText(properties, tag === 'def' ? 'skos:definition' : 'skos:altLabel', text, lang);
      const scope = /^(BROAD|NARROW|RELATED)\b/.exec(rest)?.[1];
      if (scope) mapping.leaveOut(`the scope ${scope} of a synonym`, place);
      const references = rest.slice(rest.indexOf('[') + 1, Math.max(0, rest.lastIndexOf(']'))).trim();
      if (tag === 'def') mapping.addText(properties, 'dcterms:source', unescaped(references), '');
      else if (references) mapping.leaveOut('the references of a synonym', place);
    } else return false;
    return true;
  }

  /** Returns whether the clause has a place. */
  private addFact(properties: Properties, { tag, value }: Clause): boolean {
    const code = CODE_TAGS.get(tag);
    const relation = LINK_TAGS.get(tag);
    if (code) pushValue(properties, code, { value: tag.startsWith('xref') ? firstWord(value) : unescaped(value) });
    else if (relation) pushValue(properties, relation, { uri: this.uriOf(firstWord(value)) });
    else if (tag === 'creation_date') pushValue(properties, 'dcterms:created', dateLiteral(value));
    else if (tag === 'is_obsolete') {
      if (/^true$/i.test(value)) properties['owl:deprecated'] = [booleanLiteral(true)];
    } else return tag === 'property_value' && this.addPropertyValue(properties, value);
    return true;
  }

  /** SKOS has one kind of link for all that are not hierarchy. */
  private addRelationship(properties: Properties, value: string, place: string): void {
    const [kind, target] = value.split(/\s+/);
    const relation = kind === 'is_a' ? BROADER : 'skos:related';
    if (target) pushValue(properties, relation, { uri: this.uriOf(unescaped(target)) });
    if (relation !== BROADER) this.mapping.leaveOut(`the kind ${kind} of a relationship`, place);
  }

  private addPropertyValue(properties: Properties, value: string): boolean {
    const written = firstWord(value);
    const property = WEB_ADDRESS.test(written) ? propertyName(written) : written.replace(/^(terms|dct):/, 'dcterms:');
    const object = value.slice(written.length).trim();
    if (!KEPT_PROPERTY.test(property) || object === '') return false;
    if (object.startsWith('"')) this.mapping.addText(properties, property, quotedPart(object).text, '');
    else pushValue(properties, property, { uri: this.uriOf(firstWord(object)) });
    return true;
  }
}

export async function readObo(text: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  const mapping = new SkosMapping(sink, options);
  const reading = new OboReading(mapping);
  await readStanzas(text, (stanza) => reading.take(stanza));
  if (mapping.concepts === 0) throw new SourceError('this OBO file has no [Term]');
  mapping.finish();
}
