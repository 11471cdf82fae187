// Reads JSON-LD in the order of the document, without loading remote contexts.

import canonicalize from 'canonicalize';
import jsonld, { type Expanded, type ExpandedNode, type ExpandedValue, type JsonLdEvent } from 'jsonld';
import ContextResolver from 'jsonld/lib/ContextResolver.js';
import { messageOf } from '../../model/errors.js';
import { RDF, RDF_NIL, XSD } from '../../model/rdf/namespaces.js';
import type { Literal, Reference } from '../../model/rdf/values.js';
import { countLines, SourceError } from '../faults.js';
import { parseJson, wholeJson } from '../json.js';
import { StandIns } from './contexts/stand-ins.js';
import { atLine, type Intake, withFileScheme } from './intake.js';

/** The processor's events for what it leaves out. */
const DROPPED = /^(invalid property|free-floating scalar|null @|object with only @(language|list|value)|reserved @)/;

/** JSON-LD takes a number from this size on as a double, and writes a double with this many decimals. */
const INTEGER_LIMIT = 1e21;
const DOUBLE_DECIMALS = 15;

function noteDropped(intake: Intake, what: string): void {
  intake.sink.warn('dropped-json', 'Parts of the JSON have no meaning in RDF and were left out', what);
}

/** Processing JSON-LD loses track of lines, so a fault is placed where its text first stands. */
function lineOf(text: string, clues: unknown[]): number | undefined {
  for (const clue of clues) {
    const at = typeof clue === 'string' ? text.indexOf(JSON.stringify(clue)) : -1;
    if (at >= 0) return countLines(text.slice(0, at)) + 1;
  }
  return undefined;
}

function cluesIn(error: unknown): unknown[] {
  const details = error instanceof Error && 'details' in error && error.details instanceof Object ? error.details : {};
  const quoted = [...messageOf(error).matchAll(/"([^"]+)"/g)].map((match) => match[1]);
  return [...Object.values(details), ...quoted];
}

function isProperty(key: string): key is `${string}:${string}` {
  return key.includes(':') && !key.startsWith('@');
}

/** Walks the expanded document itself: the library's `toRDF` sorts the nodes, losing their order, and rewrites doubles. */
class Walker {
  private readonly intake: Intake;
  private blanks = 0;

  constructor(intake: Intake) {
    this.intake = intake;
  }

  node(node: ExpandedNode, graph: string | undefined): string {
    const subject = node['@id'] === undefined ? this.freshBlank() : this.name(node['@id']);
    for (const type of node['@type'] ?? [])
      this.intake.statement(subject, `${RDF}type`, { uri: this.name(type) }, graph);
    for (const property of Object.keys(node).filter(isProperty)) {
      for (const item of node[property] ?? [])
        this.intake.statement(subject, this.intake.iri(property), this.value(item, graph), graph);
    }
    for (const [property, items] of Object.entries(node['@reverse'] ?? {})) {
      for (const item of items)
        this.intake.statement(this.node(item, graph), this.intake.iri(property), { uri: subject }, graph);
    }
    for (const item of node['@included'] ?? []) this.node(item, graph);
    for (const item of node['@graph'] ?? []) this.node(item, subject);
    return subject;
  }

  private freshBlank(): string {
    return `_:fresh${this.blanks++}`;
  }

  private name(id: string): string {
    return id.startsWith('_:') ? `_:named${id.slice(2)}` : this.intake.iri(id);
  }

  private value(item: Expanded, graph: string | undefined): Literal | Reference {
    if ('@value' in item) return this.literal(item);
    if (!('@list' in item)) return { uri: this.node(item, graph) };
    const cells = item['@list'].map((member) => ({ uri: this.freshBlank(), member }));
    for (const [index, { uri, member }] of cells.entries()) {
      this.intake.statement(uri, `${RDF}first`, this.value(member, graph), graph);
      this.intake.statement(uri, `${RDF}rest`, { uri: cells[index + 1]?.uri ?? RDF_NIL }, graph);
    }
    return { uri: cells[0]?.uri ?? RDF_NIL };
  }

  private literal({
    '@value': value,
    '@language': language,
    '@type': type,
    '@direction': direction,
  }: ExpandedValue): Literal {
    if (type === '@json') return { value: canonicalize(value) ?? 'null', datatype: `${RDF}JSON` };
    const datatype = type === undefined ? undefined : this.intake.iri(type);
    if (typeof value === 'boolean') return { value: String(value), datatype: datatype ?? `${XSD}boolean` };
    if (typeof value === 'number') {
      const isInteger = Number.isInteger(value) && Math.abs(value) < INTEGER_LIMIT && datatype !== `${XSD}double`;
      if (isInteger) return { value: value.toFixed(0), datatype: datatype ?? `${XSD}integer` };
      return {
        value: value.toExponential(DOUBLE_DECIMALS).replace(/(\d)0*e\+?/, '$1E'),
        datatype: datatype ?? `${XSD}double`,
      };
    }
    if (direction) noteDropped(this.intake, '@direction');
    return this.intake.literal(String(value), language, datatype);
  }
}

function notePrefixes(document: unknown, intake: Intake): void {
  const context = document instanceof Object && '@context' in document ? document['@context'] : undefined;
  for (const part of [context].flat()) {
    if (!(part instanceof Object)) continue;
    for (const [name, meaning] of Object.entries(part)) {
      if (typeof meaning === 'string' && /[/#]$/.test(meaning)) intake.sink.prefix(name, meaning);
    }
  }
}

export async function readJsonLd(chunks: AsyncIterable<string>, intake: Intake): Promise<void> {
  const text = await wholeJson(chunks);
  const eventHandler = ({ event }: { event: JsonLdEvent }): void => {
    if (DROPPED.test(event.code)) noteDropped(intake, String(event.details.property ?? event.code));
  };
  let standIns: StandIns | undefined;
  try {
    const document = parseJson(text);
    const contexts = new StandIns(document, intake);
    standIns = contexts;
    notePrefixes(contexts.given, intake);
    notePrefixes(document, intake);
    const walker = new Walker(intake);
    const nodes = await jsonld.expand(document, {
      base: intake.base,
      documentLoader: (url) => contexts.load(url),
      eventHandler,
      // The library's own cache would carry what one file imported over to the next.
      contextResolver: new ContextResolver({ sharedCache: new Map() }),
      ...(contexts.initial && { expandContext: contexts.initial }),
    });
    for (const node of nodes) walker.node(node, undefined);
  } catch (error) {
    if (error instanceof RangeError) throw new SourceError('the JSON is nested too deeply');
    const remote = standIns?.refused;
    if (remote === undefined) throw atLine(error, lineOf(text, cluesIn(error)));
    throw new SourceError(
      `the context ${withFileScheme(remote)} is remote, and those are never loaded; give a copy of it with --context`,
      lineOf(text, [remote, '@context']),
    );
  }
}
