// Serves the stored report of an import, with its clashes.

import { z } from 'zod';
import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { type ImportView, isImportUndone, listImports } from '../../core/import/report/past-imports.js';
import { getChange } from '../../core/read/history.js';
import { listSchemes } from '../../core/read/schemes.js';
import { getVocabulary } from '../../core/read/vocabularies.js';
import type { Actor } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import type { ViewContent } from '../common/page.js';
import { showClashes } from '../presenters/clashes.js';
import { treeStart } from '../presenters/tree-start.js';
import { count, paging, turnsAt } from './parameters.js';
import { sendPage } from './send-page.js';

const CLASHES_PER_PAGE = 25;

async function contentOf(
  database: Database,
  actor: Actor,
  { project, offset }: { project: string; offset: number },
  stored: ImportView,
): Promise<ViewContent> {
  const { report, ...entry } = stored;
  const { changes, localWork } = report;
  const listed = localWork?.clashes.items ?? [];
  const end = offset + CLASHES_PER_PAGE;
  return {
    view: 'import-report',
    ...entry,
    project,
    changes,
    localWork: localWork && { ...localWork, clashes: { ...localWork.clashes, items: [] } },
    clashes: { listed: listed.length, items: await showClashes(database, actor, project, listed.slice(offset, end)) },
    isUndone: await isImportUndone(database, actor, project, stored),
    turns: turnsAt(offset, CLASHES_PER_PAGE, end < listed.length),
  };
}

export function importReportRoutes(pages: Api, database: Database): void {
  const schema = { params: z.object({ id: count }), querystring: paging };
  pages.get('/imports/:id', { schema }, async ({ actor, params, query }, reply) => {
    const { project, summary } = await getChange(database, actor, params.id);
    const stored = (await listImports(database, actor, project)).find(({ change }) => change === params.id);
    if (!stored) throw notFound(`Change ${params.id} has no import report`);
    // An addition may name no scheme, and those that an import named may be gone.
    const schemes = await listSchemes(database, actor, { project });
    const scheme = schemes.find(({ uri }) => uri === stored.report.intoSchemes[0]?.uri) ?? schemes[0];
    const vocabulary = scheme && (await getVocabulary(database, actor, scheme.id, query.lang));
    return sendPage(reply, {
      title: summary,
      vocabulary,
      content: await contentOf(database, actor, { project, offset: query.offset }, stored),
      tree: vocabulary && (await treeStart(database, actor, vocabulary, { ...query, kind: 'concept' })),
    });
  });
}
