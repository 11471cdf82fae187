// Lists what an import adds, changes, moves and removes.

import type { ReactNode } from 'react';
import type { ShownText } from '../../../core/read/summaries.js';
import type {
  ChangedResource,
  Changes,
  Difference,
  LocalWorkReport,
  ShownValue,
} from '../../../model/import/report.js';
import { CHANGE_LISTS } from '../../../model/import/report.js';
import { directionOf } from '../../../model/text/language.js';
import { number } from '../../../model/text/plurals.js';
import { propertyTitle } from '../../common/names.js';
import type { ShownDifference } from '../../common/shown.js';
import { Differences } from './differences.js';

const TITLES: Record<keyof Changes, string> = {
  added: 'Added',
  changed: 'Changed',
  moved: 'Moved',
  removed: 'Removed',
  kept: 'Kept, because they are in use',
};

/** A list up to this long starts unfolded. */
export const MAX_UNFOLDED = 5;

export function shownText({ text, lang }: ShownValue): ShownText {
  return { value: text, lang, direction: directionOf([lang ?? '', text]) };
}

export function shownDifferences(differences: Difference[]): ShownDifference[] {
  return differences.map(({ property, removed, added }) => ({
    name: property === 'position' ? 'Another place in' : propertyTitle(property),
    removed: removed.map((value) => ({ text: shownText(value) })),
    added: added.map((value) => ({ text: shownText(value) })),
  }));
}

export function ReportedName({ uri, label }: Pick<ChangedResource, 'uri' | 'label'>): ReactNode {
  return <bdi className={label === null ? 'uri' : undefined}>{label ?? uri}</bdi>;
}

function ChangedItem({
  item,
  isBrief,
  overwrites,
}: {
  item: ChangedResource;
  isBrief: boolean;
  overwrites: boolean;
}): ReactNode {
  const { differences, usedBy } = item;
  const name = <ReportedName {...item} />;
  const mark = overwrites && <span className="badge error">Work done here</span>;
  const parents = differences.flatMap(({ added, removed }) => [...added, ...removed].map(({ text }) => text));
  if (isBrief) {
    return (
      <li>
        {name}{' '}
        <span className="quiet uri">
          {usedBy?.length ? `used by ${usedBy.join(', ')}` : parents.length > 0 && `under ${parents.join(', ')}`}
        </span>{' '}
        {mark}
      </li>
    );
  }
  return (
    <li className="entry">
      <strong>{name}</strong> {mark}
      <Differences differences={shownDifferences(differences)} />
    </li>
  );
}

interface Props {
  title: string;
  changes: Changes;
  localWork?: LocalWorkReport;
  isFolded?: boolean;
  /** While a trial with other options is under way. */
  isStale?: boolean;
}

export function ImportChanges({ title, changes, localWork, isFolded, isStale }: Props): ReactNode {
  const lists = CHANGE_LISTS.filter((name) => changes[name].total > 0);
  const overwritten = new Set(localWork?.kept ? [] : localWork?.items.map(({ uri }) => uri));
  return (
    <section className="card stack" aria-busy={isStale} aria-labelledby="changes">
      <h2 id="changes">{title}</h2>
      {lists.length === 0 && (
        <p className="quiet">
          {localWork?.kept
            ? 'Nothing. The file differs only where work was done here.'
            : 'Nothing. The project has all of this already.'}
        </p>
      )}
      {lists.map((name) => {
        const { total, items } = changes[name];
        const isBrief = name !== 'changed' && name !== 'moved';
        return (
          <details key={name} className="change-list" open={!isFolded && total <= MAX_UNFOLDED}>
            <summary>
              {TITLES[name]} <span className={`badge ${name === 'removed' ? 'error' : 'count'}`}>{number(total)}</span>
            </summary>
            <ul className={isBrief ? 'values columns' : undefined}>
              {items.map((item) => (
                <ChangedItem key={item.uri} item={item} isBrief={isBrief} overwrites={overwritten.has(item.uri)} />
              ))}
            </ul>
            {total > items.length && <p className="quiet">and {number(total - items.length)} more</p>}
          </details>
        );
      })}
    </section>
  );
}
