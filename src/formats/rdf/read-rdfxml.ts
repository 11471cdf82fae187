// Reads RDF/XML as a stream.

import type { NamedNode, Quad } from '@rdfjs/types';
import { DataFactory } from 'n3';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { RDF } from '../../model/rdf/namespaces.js';
import { SourceError } from '../faults.js';
import type { Intake } from './intake.js';
import { checkDepth, entitiesOf, escapeAttribute, escapeText, withoutLeadingSpace, xmlError } from './xml.js';

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/**
 * Mends what the library gets wrong: it keeps only the last piece of a text that a comment or CDATA
 * section splits, leaves XML literals unescaped, and accepts a file that is cut short.
 */
class MendedParser extends RdfXmlParser {
  private readonly intake: Intake;
  private pendingText = '';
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
    this.passText();
    this.openTags.push(tag.name);
    checkDepth(this.openTags.length);
    const attributes = Object.values(tag.attributes);
    if (this.literalDepth !== undefined) {
      for (const attribute of attributes) attribute.value = escapeAttribute(attribute.value);
    } else if (
      attributes.some(({ uri, local, value }) => uri === RDF && local === 'parseType' && value === 'Literal')
    ) {
      this.literalDepth = this.openTags.length;
    }
    if (this.openTags.length === 1)
      for (const [name, namespace] of Object.entries(tag.ns)) this.intake.sink.prefix(name, namespace);
    super.onTag(tag);
  }

  protected override onText(text: string): void {
    this.pendingText += text;
  }

  protected override onCloseTag(): void {
    this.passText();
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

  private passText(): void {
    if (this.pendingText !== '')
      super.onText(this.literalDepth === undefined ? this.pendingText : escapeText(this.pendingText));
    this.pendingText = '';
  }
}

export async function readRdfXml(text: AsyncIterable<string>, intake: Intake): Promise<void> {
  const parser = new MendedParser(intake);
  for await (const chunk of withoutLeadingSpace(text)) parser.feed(chunk);
  parser.finish();
}
