import { BROADER, IN_SCHEME, TOP_CONCEPT_OF, XL_RELATIONS } from '../../model/rdf/relations.js';
import { isBlank } from '../../model/rdf/uri.js';
import { hasOwnKind, isLiveConcept, isSchemeItem, kindOf } from '../../model/resource.js';
import { statusOf } from '../../model/status.js';
import { NO_SCHEMES, type PlacementNode, place } from '../../model/tree/placement.js';
import { BlankLabels } from '../import/parse/blank-labels.js';
import { DescriptionBuilder } from '../import/parse/descriptions.js';
import { FileLinks, type FileNode } from '../import/parse/file-links.js';
import type { ParsedFile } from '../import/parse/parsed-file.js';
import { type CheckedGraph, type CheckedResource, newEntity } from './graph.js';
import { Inspection } from './inspection.js';

/** Stands for the scheme that an import would make. */
const MADE_SCHEME = -1;

/** Puts the concepts into the schemes that an import would put them into. */
function placeConcepts(graph: CheckedGraph): void {
  const stated = graph.edgesOf(IN_SCHEME, TOP_CONCEPT_OF).filter(({ source }) => isSchemeItem(source.kind));
  for (const { target } of stated) if (!hasOwnKind(target.kind)) target.kind = 'scheme';
  const [only, another] = graph.entities.filter(({ kind }) => kind === 'scheme');
  const home = only && !another ? only.id : MADE_SCHEME;
  const nodes = new Map<CheckedResource, PlacementNode>();
  for (const entity of graph.entities.filter(isLiveConcept))
    nodes.set(entity, {
      uri: entity.uri,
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
  for (const [entity, { schemes }] of nodes) entity.schemes = schemes;
}

/** Sees a file as a new project would hold it, without a database. */
export function inspectFile(staging: ParsedFile): Inspection {
  const inspection = new Inspection();
  const { graph } = inspection;
  const links = new FileLinks(staging.classesAreConcepts);
  const entities = new Map<FileNode, CheckedResource>();
  const entityOf = (node: FileNode): CheckedResource => {
    let entity = entities.get(node);
    if (!entity) {
      entity = newEntity({ id: node.index + 1, uri: node.uri, kind: 'external', status: 'approved', revision: 0 });
      entities.set(node, entity);
      graph.entities.push(entity);
    }
    return entity;
  };
  for (const { uri, properties } of new DescriptionBuilder(staging, new BlankLabels(staging, '')).descriptions()) {
    const node = links.node(uri);
    const kind = kindOf(properties, staging.classesAreConcepts && !isBlank(uri));
    const entity = Object.assign(entityOf(node), { kind, status: statusOf(properties) });
    inspection.describe(
      entity,
      links.extract(node, properties),
      XL_RELATIONS.some((relation) => relation in properties),
    );
  }
  for (const staged of links.byRelation.values())
    for (const { source, relation, target } of staged.values())
      graph.link(entityOf(source), relation, entityOf(target));
  placeConcepts(graph);
  return inspection;
}
