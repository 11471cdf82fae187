// Finds out which terms a project's stored statements use, and what they mean.

import type { NamedEnds } from '../../../model/editing/change.js';
import { SCHEMA_ORG_TYPES } from '../../../model/rdf/known-terms.js';
import { Refinements } from '../../../model/rdf/refinements.js';
import { type Properties, typesOf } from '../../../model/rdf/values.js';
import type { SavedLink, Tombstone } from '../../../model/resource.js';
import type { Connection } from '../../../store/db/connection.js';
import { relationsIn } from '../../../store/graph/scans.js';
import { allResources } from '../../export/batches.js';
import { declarationsOf } from '../../read/declarations.js';

export interface Survey {
  refinements: Refinements;
  /** Those of the project's links. */
  relations: string[];
  /** The types of a resource, as far as the meaning of its properties depends on them. */
  typesOf(uri: string): Properties;
  refineLink(link: SavedLink): SavedLink | undefined;
}

function namesIn(properties: Properties, tombstone: Tombstone | null): string[] {
  return [...Object.keys(properties), ...(tombstone?.links ?? []).map(({ relation }) => relation)];
}

/** `coming` are declarations that are not stored yet. */
export async function survey(tx: Connection, project: number, coming: NamedEnds[]): Promise<Survey> {
  const relations = await relationsIn(tx, project);
  const names = new Set(relations);
  const types = new Set<string>();
  const typed = new Map<string, Properties>();
  for await (const resources of allResources(tx, project)) {
    for (const { uri, properties, tombstone } of resources) {
      for (const name of namesIn(properties, tombstone)) names.add(name);
      const own = typesOf(properties);
      for (const type of own) types.add(type);
      if (own.some((type) => SCHEMA_ORG_TYPES.has(type))) typed.set(uri, { 'rdf:type': properties['rdf:type'] ?? [] });
    }
  }
  const stored = await declarationsOf(tx, project, [...names], [...types, ...coming.map(({ target }) => target)]);
  const refinements = new Refinements([...stored, ...coming], names);
  const typesOfUri = (uri: string): Properties => typed.get(uri) ?? {};
  return {
    refinements,
    relations,
    typesOf: typesOfUri,
    refineLink: (link) => refinements.refineLink(link, typesOfUri(link.source)),
  };
}
