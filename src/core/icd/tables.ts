// Gives the web pages the ICD tables of a concept, and keeps the tables right when concepts are added or moved there.

import type { Actor } from '../../model/access.js';
import type { CreateOperation } from '../../model/editing/change.js';
import { ENTITY_PREFIX } from '../../model/icd/defaults.js';
import type { EntityTables, Residuals } from '../../model/icd/entity.js';
import { referencesOf } from '../../model/icd/rules.js';
import { CODECS, type Context } from '../../model/icd/tables.js';
import type { Project } from '../../model/project.js';
import { withValues } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import type { Database } from '../database.js';
import { findProject, findResource } from '../read/find.js';
import { readerFor, seenBy } from '../read/reader.js';
import { summariesOf } from '../read/search/hit-context.js';
import type { Summary } from '../read/summaries.js';
import { freeIri } from './create.js';
import { viewEntity } from './read.js';
import { inheritedRows } from './update.js';

interface EntityAddress {
  uri: string;
  project: string;
  lang?: string;
}

export interface IcdTables extends EntityTables, Residuals, Context {
  revision: number;
  parents: string[];
  /** What the tables refer to, as far as the project knows it. */
  entities: Summary[];
}

const ROWS = CODECS.linearizations.property;

/** A concept has the tables if it is one of WHO's, has rows, or is in a project that is set up for iCAT-X. */
async function entityAt(
  database: Database,
  actor: Actor,
  address: EntityAddress,
): Promise<{ resource: Resource; project: Project } | undefined> {
  const reader = readerFor(database, actor);
  const { resource } = await findResource(reader, address);
  const project = await findProject(reader, address.project);
  const isIcd = resource.uri.startsWith(ENTITY_PREFIX) || ROWS in resource.properties || 'icd' in project.annex;
  return isIcd && resource.kind === 'concept' && !resource.tombstone ? { resource, project } : undefined;
}

/** Returns undefined for a resource that is not an ICD entity. */
export async function readIcdTables(
  database: Database,
  actor: Actor,
  address: EntityAddress,
): Promise<IcdTables | undefined> {
  const found = await entityAt(database, actor, address);
  if (!found) return undefined;
  const { entity, definitions, type } = await viewEntity(seenBy(database, actor), found.project, found.resource);
  const uris = [
    ...referencesOf(entity),
    ...entity.linearizations.map((row) => row.linearizationPathParent),
    ...entity.logicalDefinitions.map((each) => each.logicalDefinitionSuperclass),
  ];
  const entities = [...(await summariesOf(database, actor, address.project, uris, address.lang)).values()];
  return { ...entity, definitions, type, entities, revision: found.resource.revision };
}

/** What a new concept under this parent needs to be an entity like it: an IRI of WHO's kind, and the parent's rows. */
export async function entityBelow(
  database: Database,
  actor: Actor,
  parent: EntityAddress,
): Promise<Pick<CreateOperation, 'uri' | 'properties'>> {
  const found = await entityAt(database, actor, parent);
  if (!found) return {};
  const view = await viewEntity(seenBy(database, actor), found.project, found.resource);
  const rows = inheritedRows([found.resource], [], view).map((row) => ({
    properties: CODECS.linearizations.write(row, view),
  }));
  return { uri: await freeIri(database, found.project), properties: withValues({}, ROWS, rows) };
}
