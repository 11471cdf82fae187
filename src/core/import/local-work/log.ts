// Collects where a file meets local work, and makes that part of the import's report.

import type { LinkDifference, ResourceDifference } from '../../../model/editing/net-difference.js';
import { EXISTENCE, POSITION } from '../../../model/editing/net-difference.js';
import type {
  ChangedResource,
  ClashReason,
  LocalItem,
  LocalWorkReport,
  SettlingStep,
} from '../../../model/import/report.js';
import type { StatementDelta } from '../../../model/import/three-way.js';
import { unique } from '../../../model/iterables.js';
import { nameOf } from '../../../model/rdf/relations.js';
import type { Properties } from '../../../model/rdf/values.js';
import { valueKey } from '../../../model/rdf/values.js';
import { resourcesByUri } from '../../../store/graph/resources.js';
import { preferenceIn } from '../../read/summaries.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { Warnings } from '../parse/warnings.js';
import type { StatementChange } from '../report/differences.js';
import { differencesOf, labelOf, labelValues, MAX_LISTED, statementChanges } from '../report/differences.js';

const MAX_CLASHES_LISTED = 1000;

interface Encounter {
  action: LocalItem['action'];
  authors: Set<string>;
  changes: StatementChange[];
}

export interface NotedClash {
  uri: string;
  reason: ClashReason;
  authors: string[];
  /** The edit that takes the file's side. */
  operations: SettlingStep[];
}

function changesIn({ added, removed }: StatementDelta): StatementChange[] {
  return [...statementChanges(removed, { isAdded: false }), ...statementChanges(added, { isAdded: true })];
}

export function stepsFor(uri: string, { added, removed }: StatementDelta): SettlingStep[] {
  const each = (op: 'add' | 'remove', properties: Properties): SettlingStep[] =>
    Object.entries(properties).map(([property, values]) => ({ op, uri, property, values }));
  return [...each('remove', removed), ...each('add', added)];
}

/** The name of a link as its target shows it. */
function inverseName(relation: string): string {
  return nameOf({ relation, inverted: true }, new Map()) ?? `^${relation}`;
}

function changesBy({ uri, operations }: NotedClash): StatementChange[] {
  return operations.flatMap((step) => {
    if (!('values' in step)) return [];
    const own =
      step.uri === uri ? { [step.property]: step.values } : { [inverseName(step.property)]: [{ uri: step.uri }] };
    return statementChanges(own, { isAdded: step.op === 'add' });
  });
}

export class EncounterLog {
  private readonly encounters: Map<string, Encounter> = new Map();
  private readonly clashes: NotedClash[] = [];
  private readonly ofDeleted: Map<string, NotedClash> = new Map();

  /** The creation or deletion of a resource stands for all that was done to it. */
  noteExistence(uri: string, action: 'created' | 'deleted', authors: string[]): void {
    this.encounters.set(uri, { action, authors: new Set(authors), changes: [] });
  }

  noteStatements(uri: string, delta: StatementDelta, authors: string[]): void {
    this.note(uri, changesIn(delta), authors);
  }

  noteLink(uri: string, link: LinkDifference): void {
    const inverted = link.source !== uri;
    const property = inverted ? inverseName(link.relation) : link.relation;
    const value = { uri: inverted ? link.source : link.target };
    this.note(uri, [{ property, value, isAdded: link.after !== null, isMove: false }], link.authors);
  }

  notePosition(uri: string, under: string, authors: string[]): void {
    this.note(uri, [{ property: POSITION, value: { uri: under }, isAdded: true, isMove: true }], authors);
  }

  noteClash(clash: NotedClash): void {
    this.clashes.push(clash);
  }

  /** All that the file newly says of a resource that stays deleted makes one clash. What was listed before does not. */
  noteNewsOfDeleted(uri: string, own: ResourceDifference, news: SettlingStep[]): void {
    const unlisted = news.filter((step) => !own.listedNews?.includes(JSON.stringify(step)));
    if (unlisted.length === 0) return;
    own.listedNews = [...(own.listedNews ?? []), ...unlisted.map((step) => JSON.stringify(step))];
    const earlier = this.ofDeleted.get(uri);
    const clash = earlier ?? {
      uri,
      reason: 'deleted',
      authors: own.authors[EXISTENCE] ?? [],
      operations: [{ op: 'restore', uri }],
    };
    clash.operations.push(...unlisted);
    this.ofDeleted.set(uri, clash);
    if (!earlier) this.clashes.push(clash);
  }

  private note(uri: string, changes: StatementChange[], authors: string[]): void {
    if (changes.length === 0) return;
    const encounter = this.encounters.get(uri) ?? { action: 'updated', authors: new Set(), changes: [] };
    this.encounters.set(uri, encounter);
    for (const author of authors) encounter.authors.add(author);
    const keyOf = ({ property, value, isAdded }: StatementChange): string =>
      `${isAdded} ${property} ${valueKey(value)}`;
    const known = new Set(encounter.changes.map(keyOf));
    if (encounter.action === 'updated')
      encounter.changes.push(...changes.filter((change) => !known.has(keyOf(change))));
  }

  warn(warnings: Warnings, { kept }: { kept: boolean }): void {
    for (const { uri } of this.clashes)
      warnings.note('clash', 'Local work clashes with the file, and stands until someone settles that', uri);
    if (kept) return;
    for (const uri of this.encounters.keys())
      warnings.note('local-work', 'The file overwrites work that was done here on these', uri);
  }

  /** Undefined if the file met no local work. */
  async report(locked: LockedProject, { kept }: { kept: boolean }): Promise<LocalWorkReport | undefined> {
    if (this.encounters.size + this.clashes.length === 0) return undefined;
    const encounters = [...this.encounters].slice(0, MAX_LISTED);
    const clashes = this.clashes.slice(0, MAX_CLASHES_LISTED);
    const uris = unique([...encounters.map(([uri]) => uri), ...clashes.map(({ uri }) => uri)]);
    const resources = new Map(
      (await resourcesByUri(locked.tx, locked.project.id, uris)).map((each) => [each.uri, each]),
    );
    const preference = preferenceIn(locked.project, undefined);
    const listed = (uri: string, changes: StatementChange[]): ChangedResource => ({
      uri,
      kind: resources.get(uri)?.kind ?? 'external',
      label: labelOf(resources.get(uri), preference),
      differences: differencesOf(changes),
    });
    const items = encounters.map(([uri, { action, authors, changes }]) => ({
      ...listed(uri, changes),
      action,
      authors: [...authors],
    }));
    const listedClashes = clashes.map((clash) => ({
      ...listed(clash.uri, changesBy(clash)),
      reason: clash.reason,
      authors: clash.authors,
      operations: clash.operations,
    }));
    await labelValues(locked, [...items, ...listedClashes], preference);
    return { kept, total: this.encounters.size, items, clashes: { total: this.clashes.length, items: listedClashes } };
  }
}
