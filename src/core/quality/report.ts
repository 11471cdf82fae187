// Turns the findings of the quality checks into a report, with counts and one page of findings.

import type { Warning } from '../../model/import/report.js';
import { CHECK_FACTS, type Check, type CheckFacts, type Severity } from '../../model/quality.js';
import { isLiveConcept } from '../../model/resource.js';
import type { Preference } from '../../model/text/language.js';
import { DEFAULT_PAGE_SIZE, type Summary, summaryOf } from '../read/summaries.js';
import { type Finding, namerFor, type Repair } from './graph.js';
import { type Inspection, idOf } from './inspection.js';

const MAX_RESOURCES_SHOWN = 100;

/** Which findings a report lists. Its counts are always of all. */
export interface FindingChoice {
  check?: Check[];
  severity?: Severity[];
  offset?: number;
  /** 100 by default. */
  limit?: number;
  /** At most this many of each check. */
  perCheck?: number;
  /** The language of the labels. */
  lang?: string;
}

export interface CheckSummary extends CheckFacts {
  check: Check;
  findings: number;
  /** How many of them have a repair. */
  repairable: number;
}

export interface FindingView {
  id: string;
  check: Check;
  severity: Severity;
  message: string;
  /** The one at fault comes first. */
  resources: Summary[];
  repair: Repair | null;
}

export interface QualityReport {
  /** Null for a file. */
  project: string | null;
  concepts: number;
  counts: Record<Severity, number>;
  /** Those that found something, the worst first. */
  checks: CheckSummary[];
  /** How many findings the choice matches. */
  total: number;
  items: FindingView[];
  /** For a file: what an import would warn of while reading it. */
  warnings?: Warning[];
}

export function reportOn(
  inspection: Inspection,
  project: string | null,
  choice: FindingChoice,
  preference: Preference,
): QualityReport {
  const { offset = 0, limit = DEFAULT_PAGE_SIZE, perCheck } = choice;
  const found = [...inspection.finish()].filter(([, findings]) => findings.length > 0);
  const checks = found.map(([check, findings]) => ({
    check,
    ...CHECK_FACTS[check],
    findings: findings.length,
    repairable: findings.filter(({ repair }) => repair).length,
  }));
  const counts = { error: 0, warning: 0, info: 0 };
  for (const { severity, findings } of checks) counts[severity] += findings;
  const chosen = found
    .filter(
      ([check]) =>
        (choice.check?.includes(check) ?? true) && (choice.severity?.includes(CHECK_FACTS[check].severity) ?? true),
    )
    .flatMap(([, findings]) => findings.slice(0, perCheck));
  const name = namerFor(preference);
  const viewOf = (finding: Finding): FindingView => ({
    id: idOf(finding),
    check: finding.check,
    severity: CHECK_FACTS[finding.check].severity,
    message: finding.message(name),
    resources: finding.resources.slice(0, MAX_RESOURCES_SHOWN).map((resource) => summaryOf(resource, preference)),
    repair: finding.repair ?? null,
  });
  return {
    project,
    concepts: inspection.graph.resources.filter(isLiveConcept).length,
    counts,
    checks,
    total: chosen.length,
    items: chosen.slice(offset, offset + limit).map(viewOf),
  };
}
