// Exports a linearization of ICD, which gives every entity a single parent, as a table.

import { invalid, required } from '../../model/errors.js';
import { findLinearization } from '../../model/icd/definitions.js';
import type { LinearizedEntity } from '../../model/icd/linearize.js';
import { type BrokenPath, type LinearizableEntity, linearize } from '../../model/icd/linearize.js';
import type { Residual } from '../../model/icd/residuals.js';
import { listedResiduals } from '../../model/icd/residuals.js';
import { CODECS, storedRows } from '../../model/icd/tables.js';
import { groupBy } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { BROADER } from '../../model/rdf/relations.js';
import type { Resource } from '../../model/resource.js';
import { pickLabel } from '../../model/text/language.js';
import type { Connection } from '../../store/db/connection.js';
import { linksOnSide } from '../../store/graph/links.js';
import { membershipsOf } from '../../store/graph/memberships.js';
import type { Database } from '../database.js';
import { definitionsOf } from '../icd/settings.js';
import { preferenceIn } from '../read/summaries.js';
import { allResources } from './batches.js';

interface LinearizationTable {
  headers: string[];
  rows: string[][];
  broken: BrokenPath[];
}

interface TabulatedEntity extends LinearizableEntity {
  title: string;
  code: string;
  residuals: Residual[];
}

const HEADERS = ['URI', 'Parent', 'Code', 'Title', 'Grouping', 'Depth', 'Coding note'];

/** Reads the project's entities with their parents. `tabulate` gives what the table needs of each. */
async function readEntities(
  connection: Connection,
  project: number,
  tabulate: (concept: Resource, topPosition: string) => TabulatedEntity,
): Promise<TabulatedEntity[]> {
  const uris = new Map<number, string>();
  const entities: TabulatedEntity[] = [];
  const parentLinks: { child: TabulatedEntity; parent: number; position: string }[] = [];
  for await (const resources of allResources(connection, project)) {
    const live = resources.filter(({ status }) => status !== 'deleted');
    const ids = live.map(({ id }) => id);
    const upward = await linksOnSide(connection, ids, { relation: BROADER, inverted: false });
    const links = groupBy(upward, ({ source }) => source);
    const tops = new Map((await membershipsOf(connection, ids)).map((row) => [row.resource, row.position]));
    for (const { id, uri } of live) uris.set(id, uri);
    for (const concept of live.filter(({ kind }) => kind === 'concept')) {
      const child = tabulate(concept, tops.get(concept.id) ?? '');
      entities.push(child);
      for (const { target, position } of links.get(concept.id) ?? [])
        parentLinks.push({ child, parent: target, position: position ?? '' });
    }
  }
  // A parent may come in a later batch than its child, so its URI is only known now.
  for (const { child, parent, position } of parentLinks) {
    const uri = uris.get(parent);
    if (uri !== undefined) child.parents.set(uri, position);
  }
  return entities;
}

type Placed = LinearizedEntity<TabulatedEntity>;

function entityRow({ entity, row, parent, depth }: Placed): string[] {
  const grouping = row.isGrouping === 'TRUE' ? 'yes' : 'no';
  return [entity.uri, parent, entity.code, entity.title, grouping, String(depth), row.codingNote ?? ''];
}

function residualRows({ entity, depth }: Placed): string[][] {
  return entity.residuals.map(({ kind, code, title }) => [
    '',
    entity.uri,
    code,
    title,
    'no',
    String(depth + 1),
    '',
    kind,
  ]);
}

/** An entity's residuals come after all else that is below it. */
function withResiduals(placed: Placed[]): string[][] {
  const rows: string[][] = [];
  const path: Placed[] = [];
  const leaveTo = (depth: number): void => {
    for (const left of path.splice(depth).reverse()) rows.push(...residualRows(left));
  };
  for (const each of placed) {
    leaveTo(each.depth);
    rows.push([...entityRow(each), '']);
    path.push(each);
  }
  leaveTo(0);
  return rows;
}

/** The table that the entities' flags and path parents define, in the order of the tree. */
export function linearizationTable(
  database: Database,
  project: Project,
  name: string,
  { residuals = false } = {},
): Promise<LinearizationTable> {
  return database.snapshot(async (reader) => {
    const definitions = await definitionsOf({ reader });
    const linearization = findLinearization(definitions, name);
    if (!linearization)
      throw invalid(
        `linearization: "${name}" is not one of ${definitions.linearizations.map(({ id }) => id).join(', ')}`,
      );
    const context = { definitions, type: required(definitions.entityTypes[0], 'entity type') };
    const preference = preferenceIn(project, undefined);
    const entities = await readEntities(reader, project.id, ({ uri, labels, notation, properties }, topPosition) => {
      const rows = storedRows(properties, CODECS.linearizations, context).filter(({ linearizationId }) =>
        [linearization.id, linearization.core].includes(linearizationId),
      );
      const title = pickLabel(labels, preference)?.[1] ?? '';
      return {
        uri,
        title,
        code: notation ?? '',
        rows,
        parents: new Map(),
        topPosition,
        residuals: listedResiduals(properties, preference),
      };
    });
    const { placed, broken } = linearize(entities, linearization);
    if (placed.length + broken.length === 0)
      throw invalid(`No entity of the project "${project.name}" is included in ${linearization.id}`);
    if (residuals) return { headers: [...HEADERS, 'Residual'], rows: withResiduals(placed), broken };
    return { headers: HEADERS, rows: placed.map(entityRow), broken };
  });
}
