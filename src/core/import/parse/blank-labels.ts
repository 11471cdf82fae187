// Gives labels to the blank nodes of a file that become resources of their own.

import { appendTo, batches } from '../../../model/iterables.js';
import { isBlank } from '../../../model/rdf/uri.js';
import { type Properties, statementKeys } from '../../../model/rdf/values.js';
import type { Connection } from '../../../store/db/connection.js';
import { resourcesById } from '../../../store/graph/resources.js';
import type { EditionPlan } from '../replace/edition-plan.js';
import type { ParsedFile } from './parsed-file.js';

/** How many digits of the file's hash a label has. */
const FILE_TAG_LENGTH = 16;
const NODES_PER_QUERY = 1000;

/** The labels of blank nodes that several statements share. */
const SHARED_LABEL = /^_:b[0-9a-f]{16}n\d+$/;

/** A node's texts and types. Only these look the same in a file and in the store. */
function signatureOf(properties: Properties): string {
  const plain = Object.entries(properties).map(([name, values]) => [
    name,
    values.filter((value) => 'value' in value || (name === 'rdf:type' && 'uri' in value && !isBlank(value.uri))),
  ]);
  return statementKeys(Object.fromEntries(plain)).join('\n');
}

/**
 * In a new edition, a blank node takes over the label of a stored one with the same signature, so it counts as
 * unchanged.
 */
export class BlankLabels {
  private readonly parsed: ParsedFile;
  private readonly fileTag: string;
  private readonly labels: Map<string, string> = new Map();
  private readonly taken: Set<string> = new Set();
  /** By signature, the stored labels that may be taken over, the oldest last. */
  private readonly reusable: Map<string, string[]> = new Map();
  private count = 0;

  constructor(parsed: ParsedFile, sourceHash: string) {
    this.parsed = parsed;
    this.fileTag = sourceHash.slice(0, FILE_TAG_LENGTH);
  }

  /** Notes which labels are taken, and which belong to nodes that the edition would otherwise leave behind. */
  async inherit(tx: Connection, { stubs, toDelete, isWhole }: EditionPlan): Promise<void> {
    const stored = [...stubs.values()].filter(({ uri }) => SHARED_LABEL.test(uri));
    const isFree = (id: number): boolean => toDelete.has(id) || (isWhole && stubs.get(id)?.kind === 'external');
    for (const { uri } of stored) this.taken.add(uri);
    const freeIds = stored.map(({ id }) => id).filter(isFree);
    for (const ids of batches(freeIds.reverse(), NODES_PER_QUERY)) {
      const nodes = await resourcesById(tx, ids);
      for (const { uri, properties } of nodes.reverse()) appendTo(this.reusable, signatureOf(properties), uri);
    }
  }

  of(node: string): string {
    if (!isBlank(node)) return node;
    const label = this.labels.get(node) ?? this.inherited(node) ?? this.newLabel();
    this.labels.set(node, label);
    return label;
  }

  private inherited(node: string): string | undefined {
    return this.reusable.size === 0 ? undefined : this.reusable.get(signatureOf(this.parsed.read(node)))?.pop();
  }

  private newLabel(): string {
    for (;;) {
      const label = `_:b${this.fileTag}n${this.count++}`;
      if (!this.taken.has(label)) return label;
    }
  }
}
