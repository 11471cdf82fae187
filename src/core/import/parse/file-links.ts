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
import type { Properties } from '../../../model/rdf/values.js';
import type { Kind } from '../../../model/resource.js';
import type { Status } from '../../../model/status.js';

/** Anything that the file describes or links to. */
export interface FileNode {
  uri: string;
  index: number;
  /** 0 until it has a row. */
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
  /** When its source, and when its target, first stated it: the two orders of the file. */
  sourceOrder: number;
  targetOrder: number;
}

/** After every statement's number: links that the other end stated come last, in the order of the file. */
const UNSTATED = 2 ** 29;
const MAX_NODES = 2 ** 26;

/** Collects a file's links, each once whichever ends state it. */
export class FileLinks {
  readonly nodes: Map<string, FileNode> = new Map();
  readonly byRelation: Map<string, Map<number, FileLink>> = new Map();
  private readonly classesAreConcepts: boolean;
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
        id: 0,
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
    const [from, to] = [this.nodes.get(source), this.nodes.get(target)];
    return from && to && this.byRelation.get(relation)?.get(from.index * MAX_NODES + to.index);
  }

  /** To be asked when all links are collected. */
  hasParent(uri: string): boolean {
    this.children ??= new Set([...(this.byRelation.get(BROADER)?.values() ?? [])].map(({ source }) => source.uri));
    return this.children.has(uri);
  }

  /** Takes the links out of a subject's statements and returns the rest, its document. */
  extract(subject: FileNode, properties: Properties): Properties {
    const document: Properties = {};
    // The list goes first, because its order counts before that of `skos:member`.
    const list = properties[MEMBER_LIST] ?? [];
    const members = listedMembers(list);
    for (const { uri } of members ?? []) this.add(subject, formOf(MEMBER_LIST), uri, list[0]?.graph ?? '');
    for (const [name, values] of Object.entries(properties)) {
      if (name === MEMBER_LIST && members) continue;
      const rest = values.filter((value) => {
        if (!isLink(name, value)) return true;
        this.add(subject, formOf(name, this.classesAreConcepts && !isBlank(value.uri)), value.uri, value.graph ?? '');
        return false;
      });
      if (rest.length > 0) document[name] = rest;
    }
    return document;
  }

  private add(subject: FileNode, stated: Form, uri: string, graph: string): void {
    const { relation, inverted, bit } = orient(stated, subject.uri, uri);
    const [source, target] = inverted ? [this.node(uri), subject] : [subject, this.node(uri)];
    let links = this.byRelation.get(relation);
    if (!links) {
      links = new Map();
      this.byRelation.set(relation, links);
    }
    const at = this.sequence++;
    const key = source.index * MAX_NODES + target.index;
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
    Object.assign(link, alsoStated(link, bit, graph));
    if (inverted) link.targetOrder = Math.min(link.targetOrder, at);
    else link.sourceOrder = Math.min(link.sourceOrder, at);
  }
}
