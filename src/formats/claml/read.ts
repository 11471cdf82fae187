// Maps the classes of a ClaML classification (ISO 13120) to SKOS, a class at a time.

import { BROADER } from '../../model/rdf/relations.js';
import { type Properties, pushValue } from '../../model/rdf/values.js';
import { CodedEntries } from '../coded-entries.js';
import { SourceError } from '../faults.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { dateLiteral, SkosMapping } from '../skos-mapping.js';
import { childrenOf, readElements, textWithin, type XmlElement } from '../xml-elements.js';

/** A classification declares its own kinds of rubric. These are the ones of WHO, which the others follow. */
const RUBRICS = new Map(
  Object.entries({
    preferredlong: 'skos:altLabel',
    inclusion: 'skos:altLabel',
    synonym: 'skos:altLabel',
    definition: 'skos:definition',
    description: 'skos:definition',
    'coding-hint': 'skos:scopeNote',
    example: 'skos:example',
    note: 'skos:note',
    text: 'skos:note',
    introduction: 'skos:note',
    footnote: 'skos:note',
  }),
);
/** These only hold others, or declare what the classes use. */
const CONTAINERS = ['ClaML', 'Classification'];
const DECLARATIONS = ['ClassKinds', 'RubricKinds', 'UsageKinds'];
const BLOCKS = ['Para', 'ListItem', 'Row', 'Cell', 'Fragment', 'Caption', 'p', 'li', 'td', 'br'];

function flowOf(part: XmlElement | string): string {
  if (typeof part === 'string') return part;
  const text = part.content.map(flowOf).join('');
  if (part.name === 'Reference') return part.attributes.class === 'in brackets' ? ` (${text.trim()})` : ` ${text}`;
  return BLOCKS.includes(part.name) ? ` ${text} ` : text;
}

function textOf(label: XmlElement): string {
  return flowOf(label).replace(/\s+/g, ' ').trim();
}

class ClamlReading {
  private readonly mapping: SkosMapping;
  private readonly scheme: Properties = {};
  private readonly classes: CodedEntries;
  private lang: string | undefined;
  private topCodes: string[] = [];
  private classifications = 0;

  constructor(mapping: SkosMapping) {
    this.mapping = mapping;
    this.classes = new CodedEntries(mapping);
    this.lang = mapping.options.lang;
  }

  wants({ name, attributes }: XmlElement): boolean {
    if (name === 'Classification' && ++this.classifications > 1)
      throw new SourceError('the file has several classifications, whose codes may clash; save each on its own');
    if (!CONTAINERS.includes(name)) return true;
    this.lang = attributes['xml:lang'] ?? this.lang;
    return false;
  }

  take(element: XmlElement): void {
    const { name, attributes } = element;
    if (name === 'Class') this.readClass(element);
    else if (name === 'Title') this.readTitle(element);
    else if (name === 'Meta') this.readMeta(element);
    else if (name === 'Identifier') this.mapping.addText(this.scheme, 'dcterms:identifier', attributes.uid, '');
    else if (!DECLARATIONS.includes(name))
      this.mapping.leaveOut(`<${name}>`, attributes.code ?? `line ${element.line}`);
  }

  finish(): void {
    const { mapping, classes } = this;
    if (classes.isEmpty) throw new SourceError('this ClaML file has no <Class>');
    for (const code of this.topCodes.filter((each) => classes.has(each)))
      pushValue(this.scheme, 'skos:hasTopConcept', { uri: mapping.madeUri(code) });
    mapping.scheme(mapping.unnamedScheme, this.scheme, mapping.options.base);
    classes.finish((code) => mapping.madeUri(code));
    mapping.finish();
  }

  private readTitle(title: XmlElement): void {
    const { name, version, date } = title.attributes;
    this.mapping.addName(this.scheme, textWithin(title).replace(/\s+/g, ' ').trim() || name, this.lang);
    this.mapping.addText(this.scheme, 'owl:versionInfo', version, '');
    if (date) pushValue(this.scheme, 'dcterms:issued', dateLiteral(date));
  }

  private readMeta({ attributes: { name, value = '' } }: XmlElement): void {
    if (name === 'lang') this.lang = value || this.lang;
    else if (name === 'TopLevelSort') this.topCodes = value.trim().split(/\s+/);
    else if (name === 'copyright') this.mapping.addText(this.scheme, 'dcterms:rights', value, '');
    else this.mapping.leaveOut(`<Meta name="${name}">`, 'the header');
  }

  private readClass(element: XmlElement): void {
    const { mapping } = this;
    const { kind, usage } = element.attributes;
    const code = element.attributes.code?.trim();
    if (!code) throw new SourceError('this <Class> has no code', element.line);
    this.classes.add(code);
    const properties: Properties = { 'skos:notation': [{ value: code }] };
    mapping.addText(properties, 'dcterms:type', kind, '');
    if (usage) mapping.leaveOut(`the usage "${usage}"`, code);
    for (const child of childrenOf(element)) {
      const { name, attributes } = child;
      const to = attributes.code?.trim() ?? '';
      if (name === 'Rubric') this.addRubric(properties, child, code);
      else if (name === 'SuperClass') this.classes.link(code, BROADER, to);
      else if (name === 'SubClass') this.classes.link(code, 'skos:narrower', to);
      else mapping.leaveOut(name === 'Meta' ? '<Meta> of a class' : `<${name}>`, code);
    }
    mapping.concept(mapping.madeUri(code), mapping.unnamedScheme, properties);
  }

  private addRubric(properties: Properties, rubric: XmlElement, code: string): void {
    const { mapping } = this;
    const { kind = '' } = rubric.attributes;
    const property = RUBRICS.get(kind.toLowerCase());
    for (const label of childrenOf(rubric, 'Label')) {
      const lang = label.attributes['xml:lang'] ?? this.lang;
      if (kind.toLowerCase() === 'preferred') mapping.addName(properties, textOf(label), lang);
      else if (property) mapping.addText(properties, property, textOf(label), lang);
      // Without its kind, an exclusion would read as the opposite of what it means.
      else mapping.addText(properties, 'skos:scopeNote', `${kind}: ${textOf(label)}`, lang);
      if (childrenOf(label).some(({ name }) => name.startsWith('Include'))) mapping.leaveOut('<Include>', code);
    }
  }
}

export async function readClaml(text: AsyncIterable<string>, sink: Sink, options: ReadOptions): Promise<void> {
  const reading = new ClamlReading(new SkosMapping(sink, options));
  await readElements(text, reading);
  reading.finish();
}
