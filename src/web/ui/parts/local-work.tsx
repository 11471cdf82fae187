// Shows the work done here that an import keeps or overwrites, and where it clashes with the file.

import type { ReactNode } from 'react';
import type { Clash, ClashReason, LocalItem, LocalWorkReport } from '../../../model/import/report.js';
import { CLASH_TEXTS } from '../../../model/import/report.js';
import { counted, number } from '../../../model/text/plurals.js';
import { propertyTitle } from '../../common/names.js';
import { Differences } from './differences.js';
import { MAX_UNFOLDED, ReportedName, shownDifferences, shownText } from './import-changes.js';
import { LanguageTag, Plain } from './text.js';

const ACTIONS: Record<LocalItem['action'], string> = { created: 'created', updated: 'changed', deleted: 'deleted' };

/** In a clash's differences, `removed` is the side here and `added` that of the file. */
type SideName = 'removed' | 'added';

const SIDE_TITLES: Record<SideName, string> = { removed: 'Here', added: 'In the file' };

const EXISTENCE: Partial<Record<ClashReason, Record<SideName, string>>> = {
  removed: { removed: 'It stays.', added: 'It is gone.' },
  deleted: { removed: 'It is deleted.', added: 'It is still there.' },
};

function Side({ clash: { reason, differences }, side }: { clash: Clash; side: SideName }): ReactNode {
  const stated = differences.filter((difference) => difference[side].length > 0);
  const remark = EXISTENCE[reason]?.[side] ?? (stated.length === 0 && 'Nothing of this.');
  return (
    <div>
      <dt>{SIDE_TITLES[side]}</dt>
      {remark && <dd>{remark}</dd>}
      {stated.flatMap(({ property, [side]: values }) =>
        values.map((value, index) => (
          <dd key={`${property} ${String(index)}`}>
            <span className="quiet">{propertyTitle(property)}:</span> <Plain text={shownText(value)} />
            <LanguageTag lang={value.lang} isForced />
          </dd>
        )),
      )}
    </div>
  );
}

/** `name` links to the concept, and the children stand beside it. */
export function ClashItem({
  clash,
  name,
  children,
}: {
  clash: Clash;
  name: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <li className="entry clash">
      <div>
        <strong>{name}</strong> <span className="quiet">by {clash.authors.join(', ')}</span>
        <p className="quiet">{CLASH_TEXTS[clash.reason]}.</p>
      </div>
      <dl className="sides">
        <Side clash={clash} side="removed" />
        <Side clash={clash} side="added" />
      </dl>
      {children}
    </li>
  );
}

interface ClashesProps {
  total: number;
  /** How many of the total the report lists. */
  listed: number;
  lead: string;
  isStale?: boolean;
  children: ReactNode;
}

export function Clashes({ total, listed, lead, isStale, children }: ClashesProps): ReactNode {
  if (total === 0) return null;
  return (
    <section className="card stack" aria-busy={isStale} aria-labelledby="clashes">
      <h2>
        <span id="clashes">Clashes</span> <span className="badge warning">{number(total)}</span>
      </h2>
      <p className="quiet">{lead}</p>
      {children}
      {total > listed && <p className="quiet">and {number(total - listed)} more</p>}
    </section>
  );
}

function verdictOn({ kept }: LocalWorkReport, { isTrial }: { isTrial: boolean }): string {
  if (kept) return isTrial ? 'Stays' : 'Kept';
  return isTrial ? 'Would be overwritten' : 'Overwritten';
}

export function LocalWork({
  work,
  isTrial,
  isStale,
}: {
  work: LocalWorkReport;
  isTrial: boolean;
  isStale?: boolean;
}): ReactNode {
  const { kept, total, items } = work;
  if (total === 0) return null;
  return (
    <section className="card stack" aria-busy={isStale} aria-labelledby="local-work">
      <h2>
        <span id="local-work">Work done here</span>{' '}
        <span className={kept ? 'badge' : 'badge error'}>{verdictOn(work, { isTrial })}</span>
      </h2>
      <details className="change-list" open={!kept || total <= MAX_UNFOLDED}>
        <summary>{counted(total, 'entry', 'entries')} in which the file differs</summary>
        <ul>
          {items.map((item) => (
            <li key={item.uri} className="entry">
              <strong>
                <ReportedName {...item} />
              </strong>{' '}
              <span className="quiet">
                {ACTIONS[item.action]} by {item.authors.join(', ')}
              </span>
              <Differences differences={shownDifferences(item.differences)} />
            </li>
          ))}
        </ul>
        {total > items.length && <p className="quiet">and {number(total - items.length)} more</p>}
      </details>
    </section>
  );
}
