// Collects the links of a file in memory, since they can be stored only when both ends have rows.

import type { NamedEnds } from '../../../model/editing/change.js';
import { linkName } from '../../../model/editing/change.js';
import {
  alsoStated,
  BROADER,
  type Form,
  formOf,
  isLink,
  type LinkState,
  listedMembers,
  MEMBER_LIST,
  orient,
} from '../../../model/rdf/relations.js';
import { isBlank } from '../../../model/rdf/uri.js';
import type { Manner, Properties, Value } from '../../../model/rdf/values.js';
import type { Kind } from '../../../model/resource.js';
import type { Status } from '../../../model/status.js';

/** The id of a node that has no row yet. */
export const NO_ROW = 0;

/** Anything that the file describes or links to. */
export interface FileNode {
  uri: string;
  /** Its number among the nodes of the file. */
  index: number;
  /** The id of its row, or `NO_ROW`. */
  id: number;
  kind: Kind;
  status: Status;
  identifier: string | null;
  /** Whether it had a row before this import. */
  wasStored: boolean;
}

export interface FileLink extends Pick<LinkState, 'stated' | 'graphs'> {
  source: FileNode;
  relation: string;
  target: FileNode;
  /** Sorts the links of one source, such as a concept's parents, as the file has them. */
  sourceOrder: number;
  /** Sorts the links to one target, such as a concept's children. */
  targetOrder: number;
}

/** Exceeds every statement's number. Adding it makes the links that only the other end states sort last. */
const UNSTATED = 2 ** 29;
const MAX_NODES = 2 ** 26;

/** One number for a pair of nodes, which takes less memory than a string. */
function pairKey(source: FileNode, target: FileNode): number {
  return source.index * MAX_NODES + target.index;
}

/** Each link is kept once, whichever ends state it. */
export class FileLinks {
  readonly nodes: Map<string, FileNode> = new Map();
  readonly byRelation: Map<string, Map<number, FileLink>> = new Map();
  private readonly classesAreConcepts: boolean;
  private readonly removed: Set<string> = new Set();
  private sequence = 0;
  private children: Set<string> | undefined;

  constructor(classesAreConcepts: boolean) {
    this.classesAreConcepts = classesAreConcepts;
  }

  node(uri: string): FileNode {
    let node = this.nodes.get(uri);
    if (!node) {
      node = {
        uri,
        index: this.nodes.size,
        id: NO_ROW,
        kind: 'external',
        status: 'approved',
        identifier: null,
        wasStored: false,
      };
      this.nodes.set(uri, node);
    }
    return node;
  }

  find(source: string, relation: string, target: string): FileLink | undefined {
    const from = this.nodes.get(source);
    const to = this.nodes.get(target);
    return from && to && this.byRelation.get(relation)?.get(pairKey(from, to));
  }

  all(relations: Iterable<string> = this.byRelation.keys()): FileLink[] {
    return [...relations].flatMap((relation) => [...(this.byRelation.get(relation)?.values() ?? [])]);
  }

  /** Keeps one of the file's links from being stored. */
  remove({ source, relation, target }: FileLink): void {
    this.byRelation.get(relation)?.delete(pairKey(source, target));
    this.removed.add(linkName({ source: source.uri, relation, target: target.uri }));
  }

  wasRemoved(link: NamedEnds): boolean {
    return this.removed.has(linkName(link));
  }

  /** The answers are cached, so ask only when all links are collected. */
  hasParent(uri: string): boolean {
    this.children ??= new Set(this.all([BROADER]).map(({ source }) => source.uri));
    return this.children.has(uri);
  }

  /** Takes the links out of a subject's statements and returns the rest, its document. */
  extract(subject: FileNode, properties: Properties): Properties {
    const document: Properties = {};
    // The list goes first, because its order counts before that of `skos:member`.
    const list = properties[MEMBER_LIST] ?? [];
    const members = listedMembers(list);
    for (const { uri } of members ?? []) this.add(subject, formOf(MEMBER_LIST), uri, list[0] ?? {});
    for (const [name, values] of Object.entries(properties)) {
      if (name === MEMBER_LIST && members) continue;
      const rest = this.extractValues(subject, name, values);
      if (rest.length > 0) document[name] = rest;
    }
    return document;
  }

  private extractValues(subject: FileNode, name: string, values: Value[]): Value[] {
    const rest: Value[] = [];
    for (const value of values) {
      if (isLink(name, value))
        this.add(subject, formOf(name, this.classesAreConcepts && !isBlank(value.uri)), value.uri, value);
      else rest.push(value);
    }
    return rest;
  }

  private add(subject: FileNode, stated: Form, uri: string, { graph, statedAs }: Manner): void {
    const { relation, inverted, bit } = orient(stated, subject.uri, uri);
    const object = this.node(uri);
    const source = inverted ? object : subject;
    const target = inverted ? subject : object;
    let links = this.byRelation.get(relation);
    if (!links) {
      links = new Map();
      this.byRelation.set(relation, links);
    }
    const at = this.sequence++;
    const key = pairKey(source, target);
    let link = links.get(key);
    if (!link) {
      link = {
        source,
        relation,
        target,
        stated: 0,
        graphs: null,
        sourceOrder: at + UNSTATED,
        targetOrder: at + UNSTATED,
      };
      links.set(key, link);
    }
    Object.assign(link, alsoStated(link, { bit, graph, statedAs }));
    if (inverted) link.targetOrder = Math.min(link.targetOrder, at);
    else link.sourceOrder = Math.min(link.sourceOrder, at);
  }
}
