import { LRUCache } from 'lru-cache';
import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { checkInBackground } from '../../core/jobs/jobs.js';
import type { QualityReport } from '../../core/quality/report.js';
import { MAX_PAGE_SIZE } from '../../core/read/summaries.js';
import { requireUser } from '../../model/access.js';
import type { Content } from '../common/page.js';
import { turnsAt } from './parameters.js';
import { addSection, type SectionRequest } from './vocabulary.js';

const [EXAMPLES, PAGE] = [3, 50];

/** A check reads the whole project, and people come back to its report after each concept that they look at. */
const known = new LRUCache<string, QualityReport>({ max: 20 });

async function quality({ database, actor, vocabulary, query }: SectionRequest): Promise<Content> {
  requireUser(actor);
  const { project, projectUuid, changedAt } = vocabulary;
  const { check, offset, lang } = query;
  const choice = check ? { check: [check], offset, limit: PAGE } : { perCheck: EXAMPLES, limit: MAX_PAGE_SIZE };
  const key = JSON.stringify([projectUuid, changedAt, lang, choice]);
  const report = known.get(key) ?? (await checkInBackground(database, actor, { project, lang, ...choice }));
  known.set(key, report);
  return { view: 'quality', report, check, turns: check ? turnsAt(offset, PAGE, offset + PAGE < report.total) : {} };
}

export function qualityRoutes(pages: Api, database: Database): void {
  addSection(pages, database, { path: '/quality', title: 'Quality', load: quality });
}
