import { appendTo, batches } from '../../../model/iterables.js';
import { isBlank } from '../../../model/rdf/uri.js';
import { type Properties, statementKeys } from '../../../model/rdf/values.js';
import type { Connection } from '../../../store/db/connection.js';
import { resourcesById } from '../../../store/graph/resources.js';
import type { EditionPlan } from '../replace/edition-plan.js';
import type { ParsedFile } from './parsed-file.js';

/** The labels of blank nodes that several statements share. */
const SHARED = /^_:b[0-9a-f]{16}n\d+$/;

/** Its texts and types, which is as much of a node as is alike in a file and in the store. */
function signatureOf(properties: Properties): string {
  const plain = Object.entries(properties).map(([name, values]) => [
    name,
    values.filter((value) => 'value' in value || (name === 'rdf:type' && 'uri' in value && !isBlank(value.uri))),
  ]);
  return statementKeys(Object.fromEntries(plain)).join('\n');
}

/** Names a file's shared blank nodes. A new edition's take over the labels of their look-alikes, so they are no change. */
export class BlankLabels {
  private readonly parsed: ParsedFile;
  private readonly fileTag: string;
  private readonly labels: Map<string, string> = new Map();
  private readonly taken: Set<string> = new Set();
  private readonly spare: Map<string, string[]> = new Map();
  private count = 0;

  constructor(parsed: ParsedFile, sourceHash: string) {
    this.parsed = parsed;
    this.fileTag = sourceHash.slice(0, 16);
  }

  async inherit(tx: Connection, { stubs, toDelete, isWhole }: EditionPlan): Promise<void> {
    const stored = [...stubs.values()].filter(({ uri }) => SHARED.test(uri));
    const isFree = (id: number): boolean => toDelete.has(id) || (isWhole && stubs.get(id)?.kind === 'external');
    for (const { uri } of stored) this.taken.add(uri);
    for (const batch of batches(stored.filter(({ id }) => isFree(id)).reverse(), 1000))
      for (const { uri, properties } of (
        await resourcesById(
          tx,
          batch.map(({ id }) => id),
        )
      ).reverse())
        appendTo(this.spare, signatureOf(properties), uri);
  }

  of(node: string): string {
    if (!isBlank(node)) return node;
    const label = this.labels.get(node) ?? this.inherited(node) ?? this.fresh();
    this.labels.set(node, label);
    return label;
  }

  private inherited(node: string): string | undefined {
    return this.spare.size === 0 ? undefined : this.spare.get(signatureOf(this.parsed.read(node)))?.pop();
  }

  private fresh(): string {
    for (;;) {
      const label = `_:b${this.fileTag}n${this.count++}`;
      if (!this.taken.has(label)) return label;
    }
  }
}
