// Works out for the clashes in an import's report whether the project has taken the file's side since.

import type { Database } from '../../core/database.js';
import { type ResourceView, readResource } from '../../core/read/resources.js';
import type { Actor } from '../../model/access.js';
import { TermariumError } from '../../model/errors.js';
import type { Clash, SettlingStep } from '../../model/import/report.js';
import { unique } from '../../model/iterables.js';
import { valueKey } from '../../model/rdf/values.js';
import type { ShownClash } from '../common/shown.js';

function isDone(step: SettlingStep, resource: ResourceView | undefined): boolean {
  if (!('values' in step)) {
    const isGone = resource === undefined || resource.status === 'deleted';
    return isGone === (step.op === 'delete');
  }
  const links = resource?.links[step.property]?.items.map(({ uri }) => ({ uri })) ?? [];
  const present = new Set([...(resource?.properties[step.property] ?? []), ...links].map(valueKey));
  return step.values.every((value) => present.has(valueKey(value)) === (step.op === 'add'));
}

/** It goes by the data and not by the history, so an edit by hand settles a clash too, and an undo opens it again. */
export async function showClashes(
  database: Database,
  actor: Actor,
  project: string,
  clashes: Clash[],
): Promise<ShownClash[]> {
  const resources = new Map<string, ResourceView>();
  for (const uri of unique(clashes.flatMap(({ operations }) => operations.map((step) => step.uri)))) {
    try {
      resources.set(uri, await readResource(database, actor, { uri, project }));
    } catch (error) {
      if (!(error instanceof TermariumError && error.code === 'not-found')) throw error;
    }
  }
  return clashes.map((clash) => ({
    ...clash,
    isTaken: clash.operations.every((step) => isDone(step, resources.get(step.uri))),
  }));
}
