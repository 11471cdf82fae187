// Fills in what format 2 derives from a resource and format 1 did not: traits, types, terms for residual codes,
// and the terms of notes without their markup.

import { sql } from 'kysely';
import { residualCodesOf } from '../../../model/icd/residuals.js';
import { groupBy } from '../../../model/iterables.js';
import type { ProjectContext } from '../../../model/project.js';
import { hasOwnKind, type Resource } from '../../../model/resource.js';
import { hasNoteWithMarkup, termsOf, toLinkedLabels } from '../../../model/search/terms.js';
import { labelLinks } from '../../graph/links.js';
import { resourcesAfter } from '../../graph/resources.js';
import { traitColumns } from '../../graph/traits.js';
import { findProjects } from '../../records/projects.js';
import { removeTerms, TermWriter } from '../../search/term-index.js';
import type { Connection } from '../connection.js';
import { unrestricted } from '../reader.js';
import { among, rowsOf } from '../sql.js';

const BATCH_SIZE = 2000;

/** Most resources are alike in these columns, so a batch takes only a few statements. */
async function fillTraits(tx: Connection, resources: Resource[]): Promise<void> {
  const derived = resources.map(({ id, kind, properties }) => ({ id, ...traitColumns(kind, properties) }));
  for (const alike of groupBy(derived, ({ traits, types }) => `${traits} ${types}`).values()) {
    const [first] = alike;
    if (!first || (first.traits === 0 && first.types === null)) continue;
    const ids = alike.map(({ id }) => id);
    await rowsOf(
      tx,
      sql`update resource set traits = ${first.traits}, types = ${first.types} where ${among(tx, 'id', ids)}`,
    );
  }
}

function hasNewTerms({ kind, properties, tombstone }: Resource): boolean {
  return hasOwnKind(kind) && (residualCodesOf(properties).length > 0 || (!tombstone && hasNoteWithMarkup(properties)));
}

async function renewTerms(tx: Connection, project: ProjectContext, resources: Resource[]): Promise<void> {
  if (resources.length === 0) return;
  const ids = resources.map(({ id }) => id);
  const labels = groupBy(await labelLinks(tx, ids), ({ source }) => source);
  await removeTerms(tx, ids);
  const writer = new TermWriter(tx, project);
  for (const resource of resources)
    writer.add(resource, termsOf(resource.uri, resource.properties, toLinkedLabels(labels.get(resource.id) ?? [])));
  await writer.finish();
}

export async function fillDerived(tx: Connection): Promise<void> {
  for (const project of await findProjects(unrestricted(tx), {})) {
    for (let after = 0; ; ) {
      const resources = await resourcesAfter(tx, project.id, after, BATCH_SIZE);
      const last = resources.at(-1);
      if (!last) break;
      await fillTraits(tx, resources);
      await renewTerms(tx, project, resources.filter(hasNewTerms));
      after = last.id;
    }
  }
}
