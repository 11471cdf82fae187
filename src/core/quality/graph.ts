// Defines the graph of resources and links that the quality checks run on, and the findings that they give.

import { appendTo } from '../../model/iterables.js';
import type { Check } from '../../model/quality.js';
import type { Value } from '../../model/rdf/values.js';
import type { Outline } from '../../model/resource.js';
import { isCurrent } from '../../model/status.js';
import { type Preference, pickLabel } from '../../model/text/language.js';

/** As much of a resource as the checks between resources need. */
export interface CheckedResource extends Outline {
  /** Known for a project, and not for a file. */
  revision: number;
  /** The ids of the schemes that it is in. */
  schemes: readonly number[];
  notations: readonly string[];
}

export interface Edge {
  source: CheckedResource;
  relation: string;
  target: CheckedResource;
}

/** An operation of an edit. */
export interface RepairStep {
  op: 'add' | 'remove';
  uri: string;
  property: string;
  values: Value[];
}

export interface Repair {
  description: string;
  operations: RepairStep[];
}

/** Gives the words by which a message names a resource. */
type Namer = (resource: CheckedResource) => string;

export interface Finding {
  check: Check;
  /** The one that is at fault comes first. */
  resources: CheckedResource[];
  /** With the check and the resources, this names the finding and no other. */
  detail?: string;
  /** Most findings are only counted, so their words are made on demand. */
  message(name: Namer): string;
  repair?: Repair;
}

export const MAX_QUOTED_LENGTH = 80;

export function quote(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

export function namerFor(preference: Preference): Namer {
  return ({ labels, uri }) => {
    const label = pickLabel(labels, preference)?.[1].trim();
    return label === undefined ? `<${uri}>` : quote(label);
  };
}

export function isCurrentConcept({ kind, status }: CheckedResource): boolean {
  return kind === 'concept' && isCurrent(status);
}

export function shareScheme(a: CheckedResource, b: CheckedResource): boolean {
  return a.schemes.some((scheme) => b.schemes.includes(scheme));
}

/** The repair that removes the link. */
export function unlinking({ source, relation, target }: Edge, description: string): Repair {
  return {
    description,
    operations: [{ op: 'remove', uri: source.uri, property: relation, values: [{ uri: target.uri }] }],
  };
}

/** A project or a file, without its texts. */
export class CheckedGraph {
  readonly resources: CheckedResource[] = [];
  readonly edges: Map<string, Edge[]> = new Map();

  link(source: CheckedResource, relation: string, target: CheckedResource): void {
    appendTo(this.edges, relation, { source, relation, target });
  }

  edgesOf(...relations: string[]): Edge[] {
    return relations.flatMap((relation) => this.edges.get(relation) ?? []);
  }
}

export function targetsBySource(edges: Edge[]): (resource: CheckedResource) => readonly CheckedResource[] {
  const targets = new Map<CheckedResource, CheckedResource[]>();
  for (const { source, target } of edges) appendTo(targets, source, target);
  const none: CheckedResource[] = [];
  return (resource) => targets.get(resource) ?? none;
}

/** Its labels, notations and schemes are filled in as they become known. */
export function newResource({
  id,
  uri,
  kind,
  status,
  revision,
}: Pick<CheckedResource, 'id' | 'uri' | 'kind' | 'status' | 'revision'>): CheckedResource {
  return { id, uri, kind, status, revision, labels: [], notation: null, notations: [], schemes: [] };
}
