// Feeds a parsed file to the quality checks, as a new project would hold it.

import { BROADER, IN_SCHEME, TOP_CONCEPT_OF, XL_RELATIONS } from '../../model/rdf/relations.js';
import { hasOwnKind, isLiveConcept, isSchemeItem } from '../../model/resource.js';
import { statusOf } from '../../model/status.js';
import { NO_SCHEMES, type PlacementNode, place } from '../../model/tree/placement.js';
import { BlankLabels } from '../import/parse/blank-labels.js';
import { DescriptionBuilder } from '../import/parse/descriptions.js';
import { FileLinks, type FileNode } from '../import/parse/file-links.js';
import type { ParsedFile } from '../import/parse/parsed-file.js';
import { type CheckedGraph, type CheckedResource, newResource } from './graph.js';
import { Inspection } from './inspection.js';

/** This id stands for the scheme that an import would make for concepts that have none. */
const MADE_SCHEME = -1;

/** Puts the concepts into the schemes that an import would put them into. */
function placeConcepts(graph: CheckedGraph): void {
  const stated = graph.edgesOf(IN_SCHEME, TOP_CONCEPT_OF).filter(({ source }) => isSchemeItem(source.kind));
  for (const { target } of stated) if (!hasOwnKind(target.kind)) target.kind = 'scheme';
  const [only, another] = graph.resources.filter(({ kind }) => kind === 'scheme');
  const home = only && !another ? only.id : MADE_SCHEME;
  const nodes = new Map<CheckedResource, PlacementNode>();
  for (const resource of graph.resources.filter(isLiveConcept))
    nodes.set(resource, {
      uri: resource.uri,
      parents: [],
      stated: NO_SCHEMES,
      statedTop: NO_SCHEMES,
      home,
      schemes: NO_SCHEMES,
      topIn: NO_SCHEMES,
    });
  for (const { source, target } of stated) {
    const node = nodes.get(source);
    if (node && target.kind === 'scheme' && !node.stated.includes(target.id)) node.stated = [...node.stated, target.id];
  }
  for (const { source, target } of graph.edgesOf(BROADER)) {
    const parent = nodes.get(target);
    if (parent) nodes.get(source)?.parents.push(parent);
  }
  place(nodes.values());
  for (const [resource, { schemes }] of nodes) resource.schemes = schemes;
}

export function inspectFile(parsed: ParsedFile): Inspection {
  const inspection = new Inspection();
  const { graph } = inspection;
  const links = new FileLinks(parsed.classesAreConcepts);
  const resources = new Map<FileNode, CheckedResource>();
  const resourceOf = (node: FileNode): CheckedResource => {
    let resource = resources.get(node);
    if (!resource) {
      resource = newResource({ id: node.index + 1, uri: node.uri, kind: 'external', status: 'approved', revision: 0 });
      resources.set(node, resource);
      graph.resources.push(resource);
    }
    return resource;
  };
  for (const { uri, properties } of new DescriptionBuilder(parsed, new BlankLabels(parsed, '')).descriptions()) {
    const node = links.node(uri);
    const kind = parsed.kindOf({ uri, properties });
    const resource = Object.assign(resourceOf(node), { kind, status: statusOf(properties) });
    inspection.describe(
      resource,
      links.extract(node, properties),
      XL_RELATIONS.some((relation) => relation in properties),
    );
  }
  for (const ofRelation of links.byRelation.values())
    for (const { source, relation, target } of ofRelation.values())
      graph.link(resourceOf(source), relation, resourceOf(target));
  placeConcepts(graph);
  return inspection;
}
