import type { Action, Delta, LinkChange } from '../../model/change.js';
import { IN_SCHEME } from '../../model/relations.js';
import { hasOwnKind, type Kind, type Resource } from '../../model/resource.js';
import { statusOf } from '../../model/status.js';
import { concat, isEmpty, type Properties, subtract } from '../../model/values.js';
import type { Entry } from '../../store/history.js';
import type { Writing } from '../write/gate.js';
import type { Findings } from './findings.js';
import type { StagedLink } from './link-set.js';

/** What an import does to the resources that the project described already, and their history entries. */
export class Updates {
  readonly entries: Map<number, Entry> = new Map();
  private readonly described: Set<number> = new Set();
  private readonly findings: Findings;

  constructor(findings: Findings) {
    this.findings = findings;
  }

  noteStored({ id, kind }: Resource): void {
    if (kind !== 'external') this.described.add(id);
  }

  /** Returns whether the file adds anything to the resource. A deleted one comes back as the file has it. */
  extend(resource: Resource, kind: Kind, document: Properties): boolean {
    const added = subtract(document, resource.properties);
    if (isEmpty(added) && !resource.tombstone) return false;
    const delta = this.touch(resource.id, resource.tombstone ? 'restored' : 'updated');
    delta.added = added;
    if (resource.tombstone) {
      delta.removed = subtract(resource.properties, document);
      this.findings.note('restored', 'These were deleted, and the file brings them back', resource.uri);
    }
    resource.properties = resource.tombstone ? document : concat(resource.properties, added);
    resource.tombstone = null;
    resource.status = statusOf(resource.properties);
    if (resource.status !== 'deleted') Object.assign(resource.stamps, { deletedAt: null, deletedBy: null });
    if (!hasOwnKind(resource.kind)) resource.kind = kind;
    return true;
  }

  noteLink({ source, relation, target }: StagedLink, change: Pick<LinkChange, 'before' | 'after'>): void {
    for (const end of [source, target]) {
      if (!this.described.has(end.id)) continue;
      const { links } = this.touch(end.id);
      // A scheme's entry would otherwise list the whole file.
      if (relation !== IN_SCHEME || end === source)
        links.push({ source: source.uri, relation, target: target.uri, ...change });
    }
  }

  /** Gives the resource an entry if it has none. */
  touch(resource: number, action: Action = 'updated'): Delta {
    const entry = this.entries.get(resource) ?? {
      resource,
      action,
      revision: 0,
      delta: { added: {}, removed: {}, links: [], tops: [] },
    };
    this.entries.set(resource, entry);
    return entry.delta;
  }

  /** Raises the revision of a resource that has an entry. */
  stamp(resource: Resource, { at, user }: Writing): void {
    const entry = this.entries.get(resource.id);
    if (!entry) return;
    entry.revision = ++resource.revision;
    resource.changedAt = at;
    Object.assign(resource.stamps, { modifiedAt: at, modifiedBy: user.name });
  }
}
