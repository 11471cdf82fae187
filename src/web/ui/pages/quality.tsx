// Shows a project's quality findings by check, with buttons that repair them.

import type { ReactNode } from 'react';
import type { CheckSummary, FindingView } from '../../../core/quality/report.js';
import type { Check, Severity } from '../../../model/quality.js';
import { counted, number } from '../../../model/text/plurals.js';
import { inPlainWords } from '../../common/names.js';
import type { ContentOf } from '../../common/page.js';
import { vocabularyUrl } from '../../common/urls.js';
import { useApp, useMayEdit, useVocabulary } from '../context.js';
import { Empty, Heading, Pager } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { ResourceLinks } from '../parts/resource-link.js';
import { callApi } from '../requests.js';
import { useAction } from '../use-saving.js';

const SEVERITY_NAMES: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'hint' };
const MAX_LINKS = 8;

function Repair({ choice, children }: { choice: { ids: string[] } | { check: Check[] }; children: string }): ReactNode {
  const { site, notify } = useApp();
  const { project } = useVocabulary();
  const { act, isWorking } = useAction();
  const repair = async (): Promise<void> => {
    const { change, repaired, remaining } = await callApi<{
      change: number | null;
      repaired: number;
      remaining: number;
    }>(site, 'POST', '/quality/repairs', { body: { project, ...choice } });
    const rest = remaining > 0 ? ` Ask again for the other ${number(remaining)}.` : '';
    notify({ text: `Repaired ${counted(repaired, 'finding')}.${rest}`, change });
  };
  return (
    useMayEdit('administrator') && (
      <button type="button" className="button with-script" disabled={isWorking} onClick={() => act(repair)}>
        {isWorking ? 'Repairing…' : children}
      </button>
    )
  );
}

function Finding({ id, message, resources, repair }: FindingView): ReactNode {
  return (
    <li>
      <div>
        <p className="finding">
          <ResourceLinks to={resources.slice(0, MAX_LINKS)} />
        </p>
        <p className="quiet uri verbatim">{inPlainWords(message)}</p>
        {repair && <p className="quiet">Repair: {inPlainWords(repair.description)}</p>}
      </div>
      {repair && <Repair choice={{ ids: [id] }}>Repair</Repair>}
    </li>
  );
}

function Group({
  summary,
  items,
  isWhole,
}: {
  summary: CheckSummary;
  items: FindingView[];
  isWhole: boolean;
}): ReactNode {
  const { check, severity, title, explanation, findings, repairable } = summary;
  const url = vocabularyUrl(useApp().site, useVocabulary().id, 'quality', { check });
  return (
    <section className="card change" aria-labelledby={check}>
      <header>
        <div>
          <h2>
            <span id={check}>{title}</span>{' '}
            <span className={`badge ${severity}`}>{counted(findings, SEVERITY_NAMES[severity])}</span>
          </h2>
          <p className="quiet">{explanation}</p>
        </div>
        {repairable > 1 && (
          <Repair
            choice={{ check: [check] }}
          >{`Repair ${repairable === findings ? 'all ' : ''}${number(repairable)}`}</Repair>
        )}
      </header>
      <ul className="listing with-actions findings">
        {items.map((item) => (
          <Finding key={item.id} {...item} />
        ))}
      </ul>
      {!isWhole && findings > items.length && (
        <Link className="more" href={url}>
          All {number(findings)}
        </Link>
      )}
    </section>
  );
}

export function Quality({
  report: { checks, counts, concepts, items },
  check,
  turns,
}: ContentOf<'quality'>): ReactNode {
  const overview = vocabularyUrl(useApp().site, useVocabulary().id, 'quality');
  const shown = checks.filter((each) => each.check === (check ?? each.check));
  const found = `${counted(counts.error, 'error')}, ${counted(counts.warning, 'warning')} and ${counted(counts.info, 'hint')}`;
  return (
    <>
      <Heading lead={`${found} in the ${counted(concepts, 'concept')} of this project.`}>
        {check && (
          <Link className="button" href={overview}>
            All checks
          </Link>
        )}
      </Heading>
      {shown.length === 0 && <Empty>{check ? 'This check finds nothing.' : 'All checks pass.'}</Empty>}
      <div className="stack">
        {shown.map((summary) => (
          <Group
            key={summary.check}
            summary={summary}
            items={items.filter((item) => item.check === summary.check)}
            isWhole={check !== undefined}
          />
        ))}
      </div>
      <Pager turns={turns} />
    </>
  );
}
