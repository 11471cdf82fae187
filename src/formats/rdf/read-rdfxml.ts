// Reads RDF/XML as a stream.

import type { NamedNode, Quad } from '@rdfjs/types';
import { DataFactory } from 'n3';
import { type IActiveTag, RdfXmlParser } from 'rdfxml-streaming-parser';
import { resolve } from 'relative-to-absolute-iri';
import { RDF } from '../../model/rdf/namespaces.js';
import { SourceError } from '../faults.js';
import { Stretch } from '../stretch.js';
import type { Intake } from './intake.js';
import { checkDepth, entitiesOf, escapeAttribute, escapeText, withoutLeadingSpace, xmlError } from './xml.js';

type Tag = Parameters<RdfXmlParser['onTag']>[0];

const SHOWN_TEXT_LENGTH = 80;
const WRAPPER: Tag = { name: 'RDF', prefix: '', local: 'RDF', uri: RDF, attributes: {}, ns: {}, isSelfClosing: false };
/** Early RDF wrote these without a prefix, and the specification still has them read so. */
const BARE_ATTRIBUTES = new Set(['about', 'ID', 'resource', 'parseType', 'type']);
/** Any other parse type makes an XML literal. */
const STRUCTURED_PARSE_TYPES = ['Resource', 'Collection', 'Triple'];

/**
 * Mends what the library gets wrong: it keeps only the last piece of a text that a comment or CDATA
 * section splits, leaves XML literals unescaped, accepts a file that is cut short, and passes over the attributes
 * of a root that is not rdf:RDF and those without a prefix.
 */
class MendedParser extends RdfXmlParser {
  readonly stretch = new Stretch();
  private readonly intake: Intake;
  private pendingText = '';
  /** Whether the open element is a property that has no other value so far. */
  private takesText = false;
  private readonly openTags: string[] = [];
  /** The depth of the property whose content is an XML literal. */
  private literalDepth: number | undefined;

  constructor(intake: Intake) {
    super({ baseIRI: intake.base, trackPosition: true, allowDuplicateRdfIds: true });
    this.intake = intake;
    // A listener that throws stops the parser at the first fault.
    this.on('error', (error: unknown) => {
      throw error;
    });
  }

  get line(): number {
    return xmlError(this.newParseError(''), 1).line ?? 1;
  }

  feed(chunk: string): void {
    this._transform(chunk, 'utf8', (error?: Error | null) => {
      if (error) throw xmlError(error, this.line);
    });
  }

  finish(): void {
    const open = this.openTags.at(-1);
    if (open !== undefined) throw new SourceError(`the file ends inside <${open}>`, this.line);
  }

  override push(quad: Quad): boolean {
    this.intake.quad(quad);
    return true;
  }

  override uriToNamedNode(uri: string): NamedNode {
    return DataFactory.namedNode(this.intake.iri(uri));
  }

  protected override onTag(tag: Tag): void {
    this.takesText = false;
    this.passText();
    this.openTags.push(tag.name);
    checkDepth(this.openTags.length);
    const attributes = Object.values(tag.attributes);
    if (this.literalDepth !== undefined) {
      for (const attribute of attributes) attribute.value = escapeAttribute(attribute.value);
    } else for (const attribute of attributes) this.mend(attribute);
    if (this.openTags.length === 1) {
      for (const [name, namespace] of Object.entries(tag.ns)) this.intake.sink.prefix(name, namespace);
      if (tag.uri !== RDF || tag.local !== 'RDF') super.onTag(WRAPPER);
    }
    super.onTag(tag);
  }

  /** The library leaves a type that is given as an attribute unresolved. */
  protected override onTagResource(tag: Tag, active: IActiveTag, parent: IActiveTag, isRoot: boolean): void {
    for (const attribute of Object.values(tag.attributes)) {
      if (attribute.uri !== RDF || attribute.local !== 'type') continue;
      const baseIRI = resolve(tag.attributes['xml:base']?.value ?? '', active.baseIRI);
      attribute.value = this.valueToUri(attribute.value, { baseIRI }).value;
    }
    super.onTagResource(tag, active, parent, isRoot);
  }

  /** The library passes over a base on a property. */
  protected override onTagProperty(tag: Tag, active: IActiveTag, parent: IActiveTag): void {
    const base = tag.attributes['xml:base'];
    if (base) active.baseIRI = resolve(base.value, active.baseIRI);
    super.onTagProperty(tag, active, parent);
    this.takesText = Boolean(active.predicate) && !active.hadChildren;
  }

  protected override onText(text: string): void {
    this.pendingText += text;
  }

  protected override onCloseTag(): void {
    this.passText();
    this.takesText = false;
    if (this.literalDepth === this.openTags.length) this.literalDepth = undefined;
    this.openTags.pop();
    super.onCloseTag();
  }

  protected override onDoctype(doctype: string): void {
    for (const [name, value] of entitiesOf(doctype)) {
      // The library reads no value with a quote in it; such an entity is then reported where it is used.
      if (!/["']/.test(value)) super.onDoctype(`<!ENTITY ${name} "${value}">`);
    }
  }

  private mend(attribute: Tag['attributes'][string]): void {
    if (attribute.uri === '' && BARE_ATTRIBUTES.has(attribute.local)) attribute.uri = RDF;
    if (attribute.uri === '' && !/^xml/i.test(attribute.local))
      this.noteDropped(`${attribute.name}="${attribute.value}"`);
    if (attribute.uri !== RDF || attribute.local !== 'parseType' || STRUCTURED_PARSE_TYPES.includes(attribute.value))
      return;
    attribute.value = 'Literal';
    this.literalDepth = this.openTags.length;
  }

  private noteDropped(text: string): void {
    this.intake.sink.warn(
      'dropped-xml',
      'Text or attributes stand where RDF/XML has no meaning for them, and were left out',
      `line ${this.line}: ${text.slice(0, SHOWN_TEXT_LENGTH)}`,
    );
  }

  private passText(): void {
    this.stretch.end();
    const stray = this.takesText || this.literalDepth !== undefined ? '' : this.pendingText.trim();
    if (stray !== '') this.noteDropped(stray);
    if (this.pendingText !== '')
      super.onText(this.literalDepth === undefined ? this.pendingText : escapeText(this.pendingText));
    this.pendingText = '';
  }
}

export async function readRdfXml(text: AsyncIterable<string>, intake: Intake): Promise<void> {
  const parser = new MendedParser(intake);
  for await (const chunk of parser.stretch.pieces(withoutLeadingSpace(text), () => parser.line)) parser.feed(chunk);
  parser.finish();
}
