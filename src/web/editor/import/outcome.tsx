// Shows what a trial import would do: to the vocabulary, and to the work that was done here.

import type { ReactNode } from 'react';
import type { ImportReport, LocalWorkReport } from '../../../model/import/report.js';
import { CHANGE_LISTS } from '../../../model/import/report.js';
import { counted, number } from '../../../model/text/plurals.js';
import { useConceptUrl } from '../../ui/context.js';
import { ImportChanges, ReportedName } from '../../ui/parts/import-changes.js';
import { Clashes, ClashItem, LocalWork } from '../../ui/parts/local-work.js';

const MAX_CLASHES_PREVIEWED = 20;

interface Props {
  report: ImportReport;
  /** The project that the file goes into, unless that is a new one. */
  project?: string;
  isStale: boolean;
}

/** The links open another tab, because leaving this page would drop the file. */
function TrialClashes({ report, project, isStale }: Props): ReactNode {
  const urlOf = useConceptUrl();
  if (!report.localWork) return null;
  const { total, items } = report.localWork.clashes;
  const listed = items.slice(0, MAX_CLASHES_PREVIEWED);
  const lead = 'What was done here stands. After the update you can take the file’s side of each.';
  return (
    <Clashes total={total} listed={listed.length} lead={lead} isStale={isStale}>
      <ul>
        {listed.map((clash, index) => (
          <ClashItem
            key={String(index)}
            clash={clash}
            name={
              <a href={urlOf(clash, { project })} target="_blank" rel="noreferrer">
                <ReportedName {...clash} />
                <span className="unseen"> (opens a new tab)</span>
              </a>
            }
          />
        ))}
      </ul>
    </Clashes>
  );
}

export function Outcome({ report, project, isStale }: Props): ReactNode {
  const { changes, localWork } = report;
  return (
    <>
      <ImportChanges title="What would change" {...{ changes, localWork, isStale }} isFolded={project === undefined} />
      {localWork && <LocalWork work={localWork} isTrial isStale={isStale} />}
      <TrialClashes {...{ report, project, isStale }} />
    </>
  );
}

function remarksOn({ kept, total, clashes }: LocalWorkReport): string[] {
  if (!kept) return [`work on ${counted(total, 'entry', 'entries')} overwritten`];
  return clashes.total > 0 ? [counted(clashes.total, 'clash', 'clashes')] : [];
}

export function outcomeInBrief({ changes, localWork }: ImportReport): string {
  const lists = CHANGE_LISTS.filter((name) => changes[name].total > 0);
  const totals = lists.map((name) => `${number(changes[name].total)} ${name}`);
  return [...totals, ...(localWork ? remarksOn(localWork) : [])].join(', ');
}
