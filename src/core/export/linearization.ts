import { invalid, required } from '../../model/errors.js';
import { findLinearization } from '../../model/icd/definitions.js';
import { type BrokenPath, type Candidate, linearize } from '../../model/icd/linearize.js';
import { CODECS, storedRows } from '../../model/icd/tables.js';
import { groupBy } from '../../model/iterables.js';
import type { Project } from '../../model/project.js';
import { BROADER } from '../../model/rdf/relations.js';
import { pickLabel } from '../../model/text/language.js';
import { linksOnSide } from '../../store/graph/links.js';
import { membershipsOf } from '../../store/graph/memberships.js';
import type { Database } from '../database.js';
import { definitionsOf } from '../icd/settings.js';
import { preferenceIn } from '../read/summaries.js';
import { allResources } from './batches.js';

export interface LinearizationTable {
  headers: string[];
  rows: string[][];
  broken: BrokenPath[];
}

interface TabulatedEntity extends Candidate {
  title: string;
  code: string;
}

/** The table that the entities' flags and path parents define, in the order of the tree. */
export function linearizationTable(database: Database, project: Project, name: string): Promise<LinearizationTable> {
  return database.snapshot(async (reader) => {
    const definitions = await definitionsOf({ reader });
    const linearization = findLinearization(definitions, name);
    if (!linearization)
      throw invalid(
        `linearization: "${name}" is not one of ${definitions.linearizations.map(({ id }) => id).join(', ')}`,
      );
    const context = { definitions, type: required(definitions.entityTypes[0], 'entity type') };
    const preference = preferenceIn(project, undefined);
    const uris = new Map<number, string>();
    const found: { entity: TabulatedEntity; parents: [number, string][] }[] = [];
    for await (const resources of allResources(reader, project.id)) {
      const live = resources.filter(({ status }) => status !== 'deleted');
      const ids = live.map(({ id }) => id);
      const links = groupBy(
        await linksOnSide(reader, ids, { relation: BROADER, inverted: false }),
        (link) => link.source,
      );
      const tops = new Map((await membershipsOf(reader, ids)).map((row) => [row.resource, row.position]));
      for (const { id, uri, kind, labels, notation, properties } of live) {
        uris.set(id, uri);
        if (kind !== 'concept') continue;
        const rows = storedRows(properties, CODECS.linearizations, context).filter(({ linearizationId }) =>
          [linearization.id, linearization.core].includes(linearizationId),
        );
        const title = pickLabel(labels, preference)?.[1] ?? '';
        found.push({
          entity: { uri, title, code: notation ?? '', rows, parents: new Map(), topPosition: tops.get(id) ?? '' },
          parents: links.get(id)?.map(({ target, position }) => [target, position ?? '']) ?? [],
        });
      }
    }
    for (const { entity, parents } of found)
      for (const [id, position] of parents) if (uris.has(id)) entity.parents.set(uris.get(id) ?? '', position);
    const { placed, broken } = linearize(
      found.map(({ entity }) => entity),
      linearization,
    );
    if (placed.length + broken.length === 0)
      throw invalid(`No entity of the project "${project.code}" is included in ${linearization.id}`);
    return {
      headers: ['URI', 'Parent', 'Code', 'Title', 'Grouping', 'Depth', 'Coding note'],
      rows: placed.map(({ entity, row, parent, depth }) => [
        entity.uri,
        parent,
        entity.code,
        entity.title,
        row.isGrouping === 'TRUE' ? 'yes' : 'no',
        String(depth),
        row.codingNote ?? '',
      ]),
      broken,
    };
  });
}
