// Stands between a file and the work that was done in the project since the last edition. The steps of an import ask it
// before they take such work back. It notes that, and with `keepLocal` it says no.

import type { NetDifference, ResourceDifference } from '../../../model/editing/net-difference.js';
import { EXISTENCE, noDifference, POSITION } from '../../../model/editing/net-difference.js';
import { descriptionFaults } from '../../../model/editing/rules.js';
import type { ImportOptions } from '../../../model/import/options.js';
import type { ImportReport } from '../../../model/import/report.js';
import type { Merge } from '../../../model/import/three-way.js';
import { alsoIn, deltaTo, lackedBy, mergeStatements } from '../../../model/import/three-way.js';
import { groupBy, unique } from '../../../model/iterables.js';
import { plainProperty, XL_RELATIONS } from '../../../model/rdf/relations.js';
import type { Properties, Value } from '../../../model/rdf/values.js';
import { concat, filtered, isEmpty, without } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { CONCEPT } from '../../../model/resource.js';
import { LABEL_FIELDS } from '../../../model/search/terms.js';
import type { Connection } from '../../../store/db/connection.js';
import type { StoredLocalWork } from '../../../store/records/local-work.js';
import { saveLocalWork } from '../../../store/records/local-work.js';
import type { LockedProject } from '../../write/project-lock.js';
import type { Warnings } from '../parse/warnings.js';
import { LocalLinks } from './local-links.js';
import { EncounterLog, stepsFor } from './log.js';

/** Whether the file says anything about such a statement. A table speaks only of its columns. */
export type SpeaksOf = (property: string, value: Value) => boolean;

type Named = Pick<Resource, 'id' | 'uri'>;

/** Those who changed these properties, or else made the resource. */
function authorsOf({ authors }: ResourceDifference, ...changed: Properties[]): string[] {
  const names = changed.flatMap((properties) => Object.keys(properties));
  return unique(names.flatMap((name) => authors[name] ?? authors[EXISTENCE] ?? []));
}

function faultKeys({ uri, kind }: Resource, properties: Properties): string[] {
  return descriptionFaults({ uri, kind, properties, linked: {} }).map(({ key }) => key);
}

export class LocalWork {
  readonly log: EncounterLog = new EncounterLog();
  readonly links: LocalLinks;
  readonly isKept: boolean;
  /** It follows the import, so that in the end it says how the project differs from this file. */
  private readonly difference: NetDifference;

  constructor(difference: NetDifference, { keepLocal = false }: ImportOptions) {
    this.difference = difference;
    this.isKept = keepLocal;
    this.links = new LocalLinks(difference, this.log, { isKept: keepLocal });
  }

  /** The statements that a resource is to have, given those that the file alone would give it. */
  reconcile(resource: Resource, wanted: Properties, speaksOf: SpeaksOf): Properties {
    const own = this.difference.resources.get(resource.id);
    if (!own) return wanted;
    const unspoken = (properties: Properties): Properties =>
      filtered(properties, (name, value) => !speaksOf(name, value));
    const merge = mergeStatements(resource.properties, wanted, own, unspoken(own.added));
    const { added, removed } = merge.atStake;
    this.log.noteStatements(resource.uri, merge.atStake, authorsOf(own, added, removed));
    if (this.isKept) this.noteClashes(resource, own, wanted, merge);
    const result = this.isKept ? merge.merged : wanted;
    const remaining = deltaTo(wanted, result);
    own.added = concat(remaining.added, alsoIn(unspoken(own.added), result));
    own.removed = concat(remaining.removed, lackedBy(unspoken(own.removed), result));
    // From now on it is one of the publisher's.
    if (speaksOf('rdf:type', { uri: CONCEPT }) || own.existence === 'deleted') own.existence = undefined;
    return result;
  }

  private noteClashes(
    resource: Resource,
    own: ResourceDifference,
    wanted: Properties,
    { merged, atStake, clashes }: Merge,
  ): void {
    const { uri } = resource;
    for (const settling of clashes) {
      const authors = authorsOf(own, settling.added, settling.removed);
      this.log.noteStatements(uri, { added: alsoIn(own.added, settling.removed), removed: {} }, authors);
      this.log.noteClash({ uri, reason: 'changed', authors, operations: stepsFor(uri, settling) });
    }
    const known = new Set([...faultKeys(resource, wanted), ...faultKeys(resource, resource.properties)]);
    if (faultKeys(resource, merged).every((key) => known.has(key))) return;
    const labelsIn = (properties: Properties): Properties =>
      filtered(properties, (name) => LABEL_FIELDS.some((field) => name === `skos:${field}`));
    const settling = deltaTo(labelsIn(merged), labelsIn(wanted));
    this.log.noteClash({
      uri,
      reason: 'fault',
      authors: authorsOf(own, atStake.added, atStake.removed),
      operations: stepsFor(uri, settling),
    });
  }

  /** Whether a resource that the file lacks stays: because it was made here, or because it was worked on. */
  spares({ id, uri }: Named): boolean {
    const links = this.difference.linksAt(uri).filter(({ before }) => !before);
    const own = this.difference.resources.get(id) ?? noDifference();
    if (own.existence === 'created') {
      this.log.noteExistence(uri, 'created', unique(Object.values(own.authors).flat()));
      return this.isKept;
    }
    if (own.existence !== 'spared' && isEmpty(own.added) && links.length === 0) return false;
    this.log.noteStatements(uri, own, authorsOf(own, own.added, own.removed));
    for (const link of links) this.log.noteLink(uri, link);
    if (!this.isKept || own.existence === 'spared') return this.isKept;
    const authors = unique([...authorsOf(own, own.added), ...links.flatMap((link) => link.authors)]);
    this.log.noteClash({ uri, reason: 'removed', authors, operations: [{ op: 'delete', uri }] });
    this.difference.of(id).existence = 'spared';
    return true;
  }

  /** Whether a tombstone that the file describes stays one, because it was deleted here. */
  staysDeleted({ id, uri }: Named): boolean {
    const own = this.difference.resources.get(id);
    if (own?.existence !== 'deleted') return false;
    this.log.noteExistence(uri, 'deleted', own.authors[EXISTENCE] ?? []);
    return this.isKept;
  }

  /** Notes a clash if the file says something new of a resource that stays deleted. */
  compareDeleted({ id, uri, properties }: Resource, document: Properties): void {
    const own = this.difference.of(id);
    const known = concat(properties, own.removed);
    const news = lackedBy(document, known);
    // A sheet gives the texts of SKOS-XL labels, which are not among the resource's own statements.
    const hasXlLabels = this.difference.linksAt(uri).some(({ relation }) => XL_RELATIONS.includes(relation));
    const added = hasXlLabels ? without(news, XL_RELATIONS.map(plainProperty)) : news;
    const replaced = filtered(properties, (name) => name in added);
    this.log.noteNewsOfDeleted(
      uri,
      own,
      stepsFor(uri, { added, removed: lackedBy(lackedBy(replaced, document), own.added) }),
    );
  }

  /** Whether these tops of a scheme keep their order, because one of them was moved here. */
  keepsOrderOfTops(scheme: string, tops: Named[]): boolean {
    const moved = tops.filter(({ id }) => this.difference.resources.get(id)?.reorderedIn.includes(scheme));
    for (const { id, uri } of moved) {
      const own = this.difference.of(id);
      this.log.notePosition(uri, scheme, own.authors[POSITION] ?? []);
      if (!this.isKept) own.reorderedIn = own.reorderedIn.filter((each) => each !== scheme);
    }
    return this.isKept && moved.length > 0;
  }

  /** Adds what the file met to its report. */
  async completeReport(locked: LockedProject, report: ImportReport, warnings: Warnings): Promise<ImportReport> {
    this.log.warn(warnings, { kept: this.isKept });
    const localWork = await this.log.report(locked, { kept: this.isKept });
    return localWork ? { ...report, warnings: warnings.list(), localWork } : report;
  }

  /** Stores what is still local work after an edition, as the starting point for the next. */
  async save(tx: Connection, edition: number): Promise<void> {
    const links = groupBy(this.difference.allLinks(), ({ resource }) => resource);
    const work = new Map<number, StoredLocalWork>();
    for (const id of unique([...this.difference.resources.keys(), ...links.keys()])) {
      const own = this.difference.of(id);
      const isWorkedOn = own.existence || !isEmpty(own.added) || !isEmpty(own.removed) || own.reorderedIn.length > 0;
      if (isWorkedOn || links.has(id)) work.set(id, { ...own, links: links.get(id) ?? [] });
    }
    await saveLocalWork(tx, edition, work);
  }
}
