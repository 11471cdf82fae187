// Receives what a reader finds in a file, and keeps the statements in a temporary file until they are stored.

import type { Sink } from '../../../formats/rdf/intake.js';
import type { NamedEnds } from '../../../model/editing/change.js';
import { invalid } from '../../../model/errors.js';
import type { Amendment, Hint } from '../../../model/import/hints.js';
import type { SheetReport } from '../../../model/import/report.js';
import type { Coverage } from '../../../model/import/table-coverage.js';
import { Tally } from '../../../model/iterables.js';
import { KNOWN_PROPERTIES, SCHEMA_ORG_PROPERTIES } from '../../../model/rdf/known-terms.js';
import { LITERAL_FORM, propertyName } from '../../../model/rdf/namespaces.js';
import { IN_SCHEME, TOP_CONCEPT_OF } from '../../../model/rdf/relations.js';
import { fitsIndex, isBlank, MAX_URI_BYTES } from '../../../model/rdf/uri.js';
import {
  type Description,
  distinctValues,
  type Literal,
  type Properties,
  pushValue,
  type Reference,
} from '../../../model/rdf/values.js';
import type { Kind } from '../../../model/resource.js';
import { Spool } from '../../write/bulk/spool.js';
import { detached } from './detached.js';
import { FileTerms } from './file-terms.js';
import { Warnings } from './warnings.js';

/** A run is a series of statements about one subject, and becomes one record of the spool. */
const MAX_RUN_LENGTH = 10_000;
const NO_RECORD = -1;
const SHOWN_IRI_LENGTH = 80;
/** A blank node that names a graph counts as used twice, so that it is never nested. */
const USES_AS_GRAPH = 2;
const LABEL_PROPERTIES = new Set([
  'skos:prefLabel',
  LITERAL_FORM,
  'rdfs:label',
  ...[...KNOWN_PROPERTIES, ...SCHEMA_ORG_PROPERTIES].flatMap(([name, meaning]) =>
    meaning === 'skos:prefLabel' ? name : [],
  ),
]);

function checkWellFormed(uri: string): void {
  if (!uri.isWellFormed()) throw invalid(`an IRI holds half a surrogate pair: ${uri}`);
}

function checkStorable(uri: string): string {
  if (!fitsIndex(uri))
    throw invalid(`an IRI may be ${MAX_URI_BYTES} bytes at most: ${uri.slice(0, SHOWN_IRI_LENGTH)}…`);
  checkWellFormed(uri);
  return detached(uri);
}

/**
 * A file's statements, grouped by subject in whatever order they came. Nothing touches the database
 * until the whole file has been read.
 */
export class ParsedFile implements Sink {
  readonly warnings: Warnings = new Warnings();
  readonly prefixes: Map<string, string> = new Map();
  /** Property names by IRI. */
  readonly properties: Map<string, string> = new Map();
  readonly languages: Tally<string> = new Tally();
  /** How often each blank node is a value. */
  readonly blankUses: Map<string, number> = new Map();
  readonly terms: FileTerms = new FileTerms();
  readonly hints: Hint[] = [];
  readonly amendments: Amendment[] = [];
  /** The OpenSKOS set that each subject names. */
  readonly setsOfSubjects: Map<string, string> = new Map();
  /** The subjects that have an OpenSKOS code, which are sets and institutions. */
  readonly codedSubjects: Set<string> = new Set();
  readonly sheets: SheetReport[] = [];
  /** For each subject that comes from a table, what that table has columns for. */
  readonly coverages: Map<string, Coverage> = new Map();
  /** False for tables and the formats of other servers. */
  isRdf = true;
  /** Whether it has whole descriptions, and not only the columns of tables. */
  isComplete = true;
  /** While it is set, the file seems to have only these subjects. */
  part: ReadonlySet<string> | undefined;
  statements = 0;
  private readonly tables: Set<Coverage> = new Set();
  private readonly namedSchemes: Set<string> = new Set();
  private readonly spool: Spool = new Spool();
  /** Each subject's last record in the spool. */
  private readonly lastRecords: Map<string, number> = new Map();
  /** For each record, the one before it about the same subject. */
  private readonly earlierRecords: number[] = [];
  private subject: string | undefined;
  private run: Properties = {};
  private runLength = 0;

  get classesAreConcepts(): boolean {
    return this.terms.classesAreConcepts;
  }

  get subjectCount(): number {
    return (this.part ?? this.lastRecords).size;
  }

  get mappingSets(): Coverage[] {
    return [...this.tables].filter(({ between }) => between);
  }

  /** Whether the file lists all resources of this kind, so that a new edition may delete those that it lacks. */
  listsAll(kind: Kind): boolean {
    return this.isComplete || [...this.tables].some(({ lists }) => lists.has(kind));
  }

  /** What the file alone makes of one of its subjects. */
  kindOf(description: Description): Kind {
    return this.terms.kindOf(description);
  }

  has(subject: string): boolean {
    return (this.part ?? this.lastRecords).has(subject);
  }

  /** Whether the file would have the link if it held: it describes an end, or has a table with a column for it. */
  speaksOfLink({ source, relation, target }: NamedEnds): boolean {
    const isDescribed = (uri: string): boolean => this.has(uri) && !this.coverages.has(uri);
    return isDescribed(source) || isDescribed(target) || this.hasColumnFor({ source, relation, target });
  }

  /** Whether a table has a column in which the link would stand, at either end. */
  hasColumnFor({ source, relation, target }: NamedEnds): boolean {
    const coverageOf = (uri: string): Coverage | undefined =>
      this.coverages.get(uri) ??
      this.mappingSets.find(({ between }) => between?.subjects.some((start) => uri.startsWith(start)));
    return (
      (coverageOf(source)?.hasLink({ relation, inverted: false }, target) ?? false) ||
      (coverageOf(target)?.hasLink({ relation, inverted: true }, source) ?? false)
    );
  }

  mentions(scheme: string): boolean {
    return this.has(scheme) || this.namedSchemes.has(scheme);
  }

  statement(subject: string, predicate: string, value: Literal | Reference): void {
    if (subject !== this.subject || this.runLength >= MAX_RUN_LENGTH) this.startRun(subject);
    let name = this.properties.get(predicate);
    if (name === undefined) {
      const iri = checkStorable(predicate);
      name = propertyName(iri);
      this.properties.set(iri, name);
    }
    if ('uri' in value) this.noteReference(subject, name, value.uri);
    else if (value.lang && LABEL_PROPERTIES.has(name)) this.languages.add(value.lang);
    if (name === 'openskos:code') this.codedSubjects.add(detached(subject));
    if (value.graph !== undefined && isBlank(value.graph)) this.useBlank(value.graph, USES_AS_GRAPH);
    pushValue(this.run, name, value);
    this.runLength++;
    this.statements++;
  }

  prefix(name: string, namespace: string): void {
    this.prefixes.set(detached(name), detached(namespace));
  }

  warn(code: string, message: string, example: string): void {
    this.warnings.note(code, message, detached(example));
  }

  hint(hint: Hint): void {
    if (hint.type === 'amendment') this.amendments.push(hint);
    else this.hints.push(hint);
  }

  sheet(report: SheetReport): void {
    this.sheets.push(report);
  }

  covers(subject: string, coverage: Coverage): void {
    this.coverages.set(subject, coverage);
    this.tables.add(coverage);
  }

  finish(): void {
    this.endRun();
    this.terms.understand(this.properties.values());
    this.terms.findBareTargets(this);
    const isWhole = (subject: string): boolean => !this.coverages.has(subject) && !isBlank(subject);
    this.isComplete = this.coverages.size === 0 || [...this.lastRecords.keys()].some(isWhole);
  }

  /** The subjects, in the order in which the file first describes them. */
  subjects(): Iterable<string> {
    const { part, lastRecords } = this;
    return part ? [...lastRecords.keys()].filter((subject) => part.has(subject)) : lastRecords.keys();
  }

  /** All that the file says of the subject, as it is stored and without repeated statements. */
  read(subject: string): Properties {
    const runs: Properties[] = [];
    for (
      let record = this.lastRecords.get(subject) ?? NO_RECORD;
      record !== NO_RECORD;
      record = this.earlierRecords[record] ?? NO_RECORD
    ) {
      runs.push(JSON.parse(this.spool.read(record)));
    }
    const properties = runs.pop() ?? {};
    for (const run of runs.reverse()) {
      for (const [name, values] of Object.entries(run)) for (const value of values) pushValue(properties, name, value);
    }
    for (const [name, values] of Object.entries(properties)) properties[name] = distinctValues(values);
    return this.coverages.has(subject) ? properties : this.terms.refine(properties);
  }

  close(): void {
    this.spool.close();
  }

  private useBlank(blank: string, uses: number): void {
    const earlier = this.blankUses.get(blank);
    this.blankUses.set(earlier === undefined ? detached(blank) : blank, (earlier ?? 0) + uses);
  }

  private noteReference(subject: string, name: string, uri: string): void {
    checkWellFormed(uri);
    if (isBlank(uri)) this.useBlank(uri, 1);
    if (name === 'openskos:set' && !isBlank(uri)) this.setsOfSubjects.set(detached(subject), detached(uri));
    if ((name === IN_SCHEME || name === TOP_CONCEPT_OF) && !this.namedSchemes.has(uri))
      this.namedSchemes.add(detached(uri));
    this.terms.noteReference(subject, name, uri);
  }

  private startRun(subject: string): void {
    this.endRun();
    this.subject = subject;
    if (this.lastRecords.has(subject)) return;
    this.lastRecords.set(checkStorable(subject), NO_RECORD);
  }

  private endRun(): void {
    if (this.subject === undefined) return;
    const earlier = this.lastRecords.get(this.subject) ?? NO_RECORD;
    this.terms.noteRun(this.subject, this.run, earlier === NO_RECORD);
    this.earlierRecords.push(earlier);
    this.lastRecords.set(this.subject, this.spool.add(JSON.stringify(this.run)));
    this.subject = undefined;
    this.run = {};
    this.runLength = 0;
  }
}
