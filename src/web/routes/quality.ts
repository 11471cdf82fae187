// Serves the page of a project's quality findings.

import { LRUCache } from 'lru-cache';
import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { checkInBackground } from '../../core/jobs/jobs.js';
import type { QualityReport } from '../../core/quality/report.js';
import { MAX_PAGE_SIZE } from '../../core/read/summaries.js';
import { requireUser } from '../../model/access.js';
import type { ViewContent } from '../common/page.js';
import { turnsAt } from './parameters.js';
import { addSection, type SectionRequest } from './vocabulary.js';

const EXAMPLES_PER_CHECK = 3;
const FINDINGS_PER_PAGE = 50;
const CACHED_REPORTS = 20;

/** A check reads the whole project, and people come back to its report after each concept that they look at. */
const reports = new LRUCache<string, QualityReport>({ max: CACHED_REPORTS });

async function quality({ database, actor, vocabulary, query }: SectionRequest): Promise<ViewContent> {
  requireUser(actor);
  const { project, projectUuid, changedAt } = vocabulary;
  const { check, offset, lang } = query;
  const choice = check
    ? { check: [check], offset, limit: FINDINGS_PER_PAGE }
    : { perCheck: EXAMPLES_PER_CHECK, limit: MAX_PAGE_SIZE };
  const key = JSON.stringify([projectUuid, changedAt, lang, choice]);
  const report = reports.get(key) ?? (await checkInBackground(database, actor, { project, lang, ...choice }));
  reports.set(key, report);
  return {
    view: 'quality',
    report,
    check,
    turns: check ? turnsAt(offset, FINDINGS_PER_PAGE, offset + FINDINGS_PER_PAGE < report.total) : {},
  };
}

export function qualityRoutes(pages: Api, database: Database): void {
  addSection(pages, database, { path: '/quality', title: 'Quality', load: quality });
}
