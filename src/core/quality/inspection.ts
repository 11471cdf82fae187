import { createHash } from 'node:crypto';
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
import { findingsInSchemes } from './schemes.js';

/** The same for as long as the finding stands. */
export function idOf({ check, entities, detail }: Finding): string {
  const name = JSON.stringify([check, detail, entities.map(({ uri }) => uri)]);
  return createHash('sha256').update(name).digest('hex').slice(0, 16);
}

/** Runs all checks on resources that it is shown one by one, and keeps no more of them than their labels. */
export class Inspection {
  readonly graph: CheckedGraph = new CheckedGraph();
  private readonly found: Map<Check, Finding[]> = new Map();
  private readonly literalForms: Map<CheckedResource, Properties> = new Map();
  private readonly waiting: Map<CheckedResource, Properties> = new Map();

  /** One that links to SKOS-XL labels has to wait until these have been seen. */
  describe(entity: CheckedResource, properties: Properties, hasLinkedLabels: boolean): void {
    const forms = properties[LITERAL_FORM];
    if (forms && entity.status !== 'deleted') this.literalForms.set(entity, { [LITERAL_FORM]: forms });
    if (hasLinkedLabels) this.waiting.set(entity, properties);
    else this.inspect(entity, properties, {});
  }

  /** When all resources, links and schemes are in the graph. The findings come by check, the worst first. */
  finish(): Map<Check, Finding[]> {
    const { graph } = this;
    const labels = new Map<CheckedResource, { relation: string; properties: Properties }[]>();
    for (const { source, relation, target } of graph.edgesOf(...XL_RELATIONS))
      appendTo(labels, source, { relation, properties: this.literalForms.get(target) ?? {} });
    for (const [entity, properties] of this.waiting)
      this.inspect(entity, properties, toLinkedLabels(labels.get(entity) ?? []));
    this.collect(findingsInHierarchy(graph));
    this.collect(findingsInLinks(graph));
    // Concepts that are in two schemes would show the same finding twice.
    const seen = new Set<string>();
    const isNew = (finding: Finding): boolean =>
      finding.entities.every(({ schemes }) => schemes.length < 2) || seen.size < seen.add(idOf(finding)).size;
    this.collect([...findingsInSchemes(graph)].filter(isNew));
    return new Map(CHECKS.map((check) => [check, this.found.get(check) ?? []]));
  }

  private inspect(entity: CheckedResource, properties: Properties, linked: LinkedLabels): void {
    const { uri, kind } = entity;
    entity.labels = shownLabels(termsOf(uri, properties, linked));
    entity.notation = notationOf(properties);
    entity.notations = unique(literalsOf(properties, 'skos:notation').map(({ value }) => value.trim())).filter(
      (each) => each !== '',
    );
    if (hasOwnKind(kind)) this.collect(findingsInDescription(entity, { uri, kind, properties, linked }));
  }

  private collect(findings: Iterable<Finding>): void {
    for (const finding of findings) appendTo(this.found, finding.check, finding);
  }
}
