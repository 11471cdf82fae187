// Turns a parsed file's statements into one description for each resource.

import { createHash } from 'node:crypto';
import { Tally } from '../../../model/iterables.js';
import { RDF_NIL } from '../../../model/rdf/namespaces.js';
import { isBlank } from '../../../model/rdf/uri.js';
import {
  asStated,
  type Description,
  type Properties,
  type Reference,
  statementKeys,
  type Value,
  withoutManner,
} from '../../../model/rdf/values.js';
import { isSchemeItem } from '../../../model/resource.js';
import type { BlankLabels } from './blank-labels.js';
import type { ParsedFile } from './parsed-file.js';

/** A blank node deeper than this becomes a resource of its own. */
const MAX_NESTING = 16;
const DIGEST_LENGTH = 24;
/** A cell of a list has one `rdf:first` and one `rdf:rest`. */
const STATEMENTS_PER_CELL = 2;

/**
 * A blank node that only one statement refers to is nested in that statement, and a well-formed list becomes a list.
 * Any other blank node is a resource with a label.
 */
export class DescriptionBuilder {
  triples = 0;
  blankNodes: number;
  private readonly parsed: ParsedFile;
  /** Blank nodes that have their place, nested or on their own. */
  private readonly used: Set<string> = new Set();
  private readonly brokenLists: Set<string> = new Set();
  private readonly labels: BlankLabels;
  private readonly lookAlikes: Tally<string> = new Tally();

  constructor(parsed: ParsedFile, labels: BlankLabels) {
    this.parsed = parsed;
    this.labels = labels;
    this.blankNodes = parsed.blankUses.size;
  }

  *descriptions(): Generator<Description> {
    const { parsed } = this;
    for (const subject of parsed.subjects()) if (parsed.blankUses.get(subject) !== 1) yield this.describe(subject);
    // What is left could not be nested after all, such as blank nodes in a cycle.
    for (const subject of parsed.subjects())
      if (isBlank(subject) && !this.used.has(subject)) yield this.describe(subject);
  }

  private describe(subject: string): Description {
    if (isBlank(subject)) this.used.add(subject);
    const properties = this.resolveAll(this.parsed.read(subject), 0);
    if (!isBlank(subject)) return { uri: subject, properties };
    if (this.parsed.blankUses.has(subject)) return { uri: this.labels.of(subject), properties };
    // Nothing refers to it, so its content can name it, and another file with the same graph does not double it.
    const digest = createHash('sha256')
      .update(statementKeys(asStated(properties)).join('\n'))
      .digest('hex')
      .slice(0, DIGEST_LENGTH);
    this.lookAlikes.add(digest);
    this.blankNodes++;
    return { uri: `_:b${digest}c${this.lookAlikes.of(digest)}`, properties };
  }

  private resolveAll(properties: Properties, depth: number): Properties {
    for (const values of Object.values(properties)) {
      this.triples += values.length;
      for (const [index, value] of values.entries()) {
        const { graph, statedAs } = value;
        const resolved = this.resolve(value, depth);
        if (graph !== undefined && depth === 0) resolved.graph = this.labels.of(graph);
        if (statedAs !== undefined) resolved.statedAs = statedAs;
        values[index] = resolved;
      }
    }
    return properties;
  }

  /** Returns the value without its manner, and a blank node nested or labelled. */
  private resolve(value: Value, depth: number): Value {
    if ('uri' in value && isBlank(value.uri)) {
      const nested = depth < MAX_NESTING ? this.nest(value, depth + 1) : undefined;
      return nested ?? { uri: this.labels.of(value.uri) };
    }
    return withoutManner(value);
  }

  /** The node's statements, if they may move into the one statement that refers to it. */
  private movable({ uri, graph }: Reference): Properties | undefined {
    if (this.parsed.blankUses.get(uri) !== 1 || this.used.has(uri)) return undefined;
    const properties = this.parsed.read(uri);
    const kind = this.parsed.kindOf({ uri, properties });
    if (isSchemeItem(kind) || kind === 'scheme') return undefined;
    return Object.values(properties).every((values) => values.every((value) => value.graph === graph))
      ? properties
      : undefined;
  }

  private nest(reference: Reference, depth: number): Value | undefined {
    const properties = this.movable(reference);
    if (!properties) return undefined;
    const items = 'rdf:first' in properties ? this.takeList(reference) : undefined;
    if (items) return { list: items.map((item) => this.resolve(item, depth)) };
    this.used.add(reference.uri);
    return { properties: this.resolveAll(properties, depth) };
  }

  /** Returns the items of a well-formed list and marks its cells as used. Any other list stays a chain of nodes. */
  private takeList(head: Reference): Value[] | undefined {
    const cells: string[] = [];
    const items: Value[] = [];
    for (let cell: Reference = head; cell.uri !== RDF_NIL; ) {
      const properties = this.brokenLists.has(cell.uri) ? {} : (this.movable(cell) ?? {});
      const first = properties['rdf:first']?.[0];
      const rest = properties['rdf:rest']?.[0];
      cells.push(cell.uri);
      if (!first || !rest || !('uri' in rest) || Object.values(properties).flat().length !== STATEMENTS_PER_CELL) {
        for (const each of cells) this.brokenLists.add(each);
        return undefined;
      }
      items.push(first);
      cell = rest;
    }
    for (const each of cells) this.used.add(each);
    this.triples += STATEMENTS_PER_CELL * items.length;
    return items;
  }
}
