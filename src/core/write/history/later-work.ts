// What was done in a project after a change, and still counts. An undo must not take any of it away or clash with it.

import { NetDifference } from '../../../model/editing/net-difference.js';
import type { CheckedEnd } from '../../../model/editing/rules.js';
import type { IdRun } from '../../../model/id-runs.js';
import { isInRuns } from '../../../model/id-runs.js';
import type { Resource } from '../../../model/resource.js';
import type { ChangeStub } from '../../../store/records/history.js';
import { laterEntriesOf } from '../../../store/records/history.js';
import type { LockedProject } from '../project-lock.js';
import { changesInForce } from './in-force.js';
import { newIdsOf } from './new-ids.js';

export class LaterWork {
  private readonly locked: LockedProject;
  private readonly change: number;
  private readonly inForce: Map<number, ChangeStub>;
  private importedIds: IdRun[] | undefined;

  static async after(locked: LockedProject, { id, at }: ChangeStub): Promise<LaterWork> {
    return new LaterWork(locked, id, await changesInForce(locked.tx, locked.project.id, at));
  }

  private constructor(locked: LockedProject, change: number, inForce: ChangeStub[]) {
    this.locked = locked;
    this.change = change;
    this.inForce = new Map(inForce.map((each) => [each.id, each]));
  }

  /** Then the project is as the change left it, and undoing that cannot go wrong. */
  get isEmpty(): boolean {
    return this.inForce.size === 0;
  }

  /** What it did to these resources and their links. */
  async on(resources: number[]): Promise<NetDifference> {
    const difference = new NetDifference();
    if (this.isEmpty || resources.length === 0) return difference;
    for (const entry of await laterEntriesOf(this.locked.tx, resources, this.change))
      if (this.inForce.has(entry.change)) difference.add(entry);
    return difference;
  }

  /** Whether a later import created the resource without giving it an entry. */
  async hasImported(resource: number): Promise<boolean> {
    const { tx, project } = this.locked;
    this.importedIds ??= [...(await newIdsOf(tx, project.id, [...this.inForce.values()])).values()].flat();
    return isInRuns(this.importedIds, resource);
  }

  /** Whether it created the resource, or changed its statements or links. */
  async hasTouched({ id, uri }: Pick<Resource, 'id' | 'uri'>): Promise<boolean> {
    return changedPart(await this.on([id]), { id, uri }) !== undefined || this.hasImported(id);
  }

  /** Whether it made the link. */
  async hasAdded(source: CheckedEnd, relation: string, target: CheckedEnd): Promise<boolean> {
    const difference = await this.on([source.id, target.id]);
    if (difference.link({ source: source.uri, relation, target: target.uri })?.before === null) return true;
    return (await this.hasImported(source.id)) || this.hasImported(target.id);
  }
}

/** Names something of the resource that differs; undefined if nothing does but the order of its links. */
export function changedPart(difference: NetDifference, { id, uri }: Pick<Resource, 'id' | 'uri'>): string | undefined {
  const own = difference.resources.get(id);
  if (own?.existence) return 'the existence';
  const [property] = Object.keys({ ...own?.added, ...own?.removed });
  return property ?? difference.linksAt(uri).find(({ before, after }) => !before || !after)?.relation;
}
