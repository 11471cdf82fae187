// Reads the relation types that projects define, and finds the inverses of their properties.

import type { Actor } from '../../model/access.js';
import { propertyIri, propertyName } from '../../model/rdf/namespaces.js';
import { INVERSE_OF, type Inverses, isBuiltIn } from '../../model/rdf/relations.js';
import { hasType } from '../../model/rdf/values.js';
import { SYMMETRIC_PROPERTY } from '../../model/resource.js';
import { LIVE } from '../../model/status.js';
import type { Connection } from '../../store/db/connection.js';
import { linksOnSide } from '../../store/graph/links.js';
import { listOutlines, sharedResources } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { findProject } from './find.js';
import { readerFor } from './reader.js';
import { MAX_PAGE_SIZE, preferenceIn, type Summary, summaryOf } from './summaries.js';

/** The inverses of these properties, in both directions. An institution's public projects share their relation types. */
export async function inversesOf(connection: Connection, project: number, properties: string[]): Promise<Inverses> {
  const inverses = new Map<string, string>();
  const own = properties.filter((name) => !isBuiltIn(name));
  const types = own.length === 0 ? [] : await sharedResources(connection, project, own.map(propertyIri));
  if (types.length === 0) return inverses;
  const names = new Map(types.map(({ id, uri }) => [id, propertyName(uri)]));
  for (const inverted of [false, true]) {
    for (const link of await linksOnSide(connection, [...names.keys()], { relation: INVERSE_OF, inverted })) {
      const name = names.get(inverted ? link.target : link.source) ?? '';
      const other = propertyName(link.otherUri);
      if (!isBuiltIn(other)) inverses.set(name, other).set(other, name);
    }
  }
  const symmetric = types.filter((type) => !type.tombstone && hasType(type.properties, SYMMETRIC_PROPERTY));
  for (const { uri } of symmetric) inverses.set(propertyName(uri), propertyName(uri));
  return inverses;
}

export interface RelationTypeView extends Summary {
  /** Its name as a property in edits and answers. */
  property: string;
  /** Itself if it is symmetric. */
  inverse: string | null;
}

export async function listRelationTypes(
  database: Database,
  actor: Actor,
  code: string,
  lang?: string,
): Promise<RelationTypeView[]> {
  const reader = readerFor(database, actor);
  const project = await findProject(reader, code);
  const types = await listOutlines(reader, {
    project: project.id,
    kind: 'relationType',
    statuses: LIVE,
    after: 0,
    limit: MAX_PAGE_SIZE,
  });
  const inverses = await inversesOf(
    reader,
    project.id,
    types.map(({ uri }) => propertyName(uri)),
  );
  const preference = preferenceIn(project, lang);
  return types.map((type) => {
    const property = propertyName(type.uri);
    return { ...summaryOf(type, preference), property, inverse: inverses.get(property) ?? null };
  });
}
