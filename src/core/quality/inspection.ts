// Runs all quality checks on the resources of a project or a file.

import { createHash } from 'node:crypto';
import { required } from '../../model/errors.js';
import { DEFAULT_DEFINITIONS } from '../../model/icd/defaults.js';
import type { Definitions } from '../../model/icd/definitions.js';
import type { LinearizationRow } from '../../model/icd/entity.js';
import { CODECS, type Context, storedRows } from '../../model/icd/tables.js';
import { appendTo, unique } from '../../model/iterables.js';
import { CHECKS, type Check } from '../../model/quality.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { XL_RELATIONS } from '../../model/rdf/relations.js';
import { literalsOf, type Properties } from '../../model/rdf/values.js';
import { hasOwnKind, notationOf } from '../../model/resource.js';
import { type LinkedLabels, shownLabels, termsOf, toLinkedLabels } from '../../model/search/terms.js';
import { findingsInDescription } from './descriptions.js';
import { CheckedGraph, type CheckedResource, type Finding } from './graph.js';
import { findingsInHierarchy } from './hierarchy.js';
import { findingsInLinks } from './links.js';
import { findingsInPaths } from './paths.js';
import { findingsInSchemes } from './schemes.js';

const ID_LENGTH = 16;

/** The id stays the same for as long as the fault is there. */
export function idOf({ check, resources, detail }: Finding): string {
  const name = JSON.stringify([check, detail, resources.map(({ uri }) => uri)]);
  return createHash('sha256').update(name).digest('hex').slice(0, ID_LENGTH);
}

/** Concepts that share two schemes would show the same finding for each. */
function* withoutRepeats(findings: Iterable<Finding>): Generator<Finding> {
  const seen = new Set<string>();
  for (const finding of findings) {
    if (finding.resources.some(({ schemes }) => schemes.length > 1)) {
      const id = idOf(finding);
      if (seen.has(id)) continue;
      seen.add(id);
    }
    yield finding;
  }
}

/** Takes the resources one by one, and keeps only their labels, notations and linearization rows. */
export class Inspection {
  readonly graph: CheckedGraph = new CheckedGraph();
  private readonly found: Map<Check, Finding[]> = new Map();
  private readonly literalForms: Map<CheckedResource, Properties> = new Map();
  private readonly waiting: Map<CheckedResource, Properties> = new Map();

  private readonly linearizationRows: Map<CheckedResource, LinearizationRow[]> = new Map();
  private readonly icd: Context;

  constructor(definitions: Definitions = DEFAULT_DEFINITIONS) {
    this.icd = { definitions, type: required(definitions.entityTypes[0], 'entity type') };
  }

  /** A resource that links to SKOS-XL labels is only checked by `finish`, when these have been seen. */
  describe(resource: CheckedResource, properties: Properties, hasLinkedLabels: boolean): void {
    const forms = properties[LITERAL_FORM];
    if (forms && resource.status !== 'deleted') this.literalForms.set(resource, { [LITERAL_FORM]: forms });
    const rows = storedRows(properties, CODECS.linearizations, this.icd);
    if (rows.length > 0) this.linearizationRows.set(resource, rows);
    if (hasLinkedLabels) this.waiting.set(resource, properties);
    else this.inspect(resource, properties, {});
  }

  /** Call this when all resources, links and schemes are in the graph. The findings come by check, the worst first. */
  finish(): Map<Check, Finding[]> {
    const { graph } = this;
    const labels = new Map<CheckedResource, { relation: string; properties: Properties }[]>();
    for (const { source, relation, target } of graph.edgesOf(...XL_RELATIONS))
      appendTo(labels, source, { relation, properties: this.literalForms.get(target) ?? {} });
    for (const [resource, properties] of this.waiting)
      this.inspect(resource, properties, toLinkedLabels(labels.get(resource) ?? []));
    this.collect(findingsInHierarchy(graph));
    this.collect(findingsInLinks(graph));
    this.collect(findingsInPaths(graph, this.linearizationRows, this.icd.definitions));
    this.collect(withoutRepeats(findingsInSchemes(graph)));
    return new Map(CHECKS.map((check) => [check, this.found.get(check) ?? []]));
  }

  private inspect(resource: CheckedResource, properties: Properties, linked: LinkedLabels): void {
    const { uri, kind } = resource;
    resource.labels = shownLabels(termsOf(uri, properties, linked));
    resource.notation = notationOf(properties);
    resource.notations = unique(literalsOf(properties, 'skos:notation').map(({ value }) => value.trim())).filter(
      (each) => each !== '',
    );
    if (hasOwnKind(kind)) this.collect(findingsInDescription(resource, { uri, kind, properties, linked }));
  }

  private collect(findings: Iterable<Finding>): void {
    for (const finding of findings) appendTo(this.found, finding.check, finding);
  }
}
