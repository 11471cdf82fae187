// Lists what an import would add, change, move and remove.

import type { ReactNode } from 'react';
import { CHANGE_LISTS, type ChangedResource, type Changes, type ShownValue } from '../../../model/import/report.js';
import { directionOf } from '../../../model/text/language.js';
import { number } from '../../../model/text/plurals.js';
import { propertyTitle } from '../../common/names.js';
import type { Shown } from '../../common/shown.js';
import { Differences } from '../../ui/parts/differences.js';

const TITLES: Record<keyof Changes, string> = {
  added: 'Added',
  changed: 'Changed',
  moved: 'Moved',
  removed: 'Removed',
  kept: 'Kept, because they are in use',
};

/** A list up to this long starts unfolded. */
const MAX_UNFOLDED = 5;

function shown({ text, lang }: ShownValue): Shown {
  return { text: { value: text, lang, direction: directionOf([lang ?? '', text]) } };
}

function ChangedItem({ uri, label, differences, usedBy, isBrief }: ChangedResource & { isBrief: boolean }): ReactNode {
  const name = <bdi className={label === null ? 'uri' : undefined}>{label ?? uri}</bdi>;
  const parents = differences.flatMap(({ added, removed }) => [...added, ...removed].map(({ text }) => text));
  if (isBrief) {
    return (
      <li>
        {name}{' '}
        <span className="quiet uri">
          {usedBy ? `used by ${usedBy.join(', ')}` : parents.length > 0 && `under ${parents.join(', ')}`}
        </span>
      </li>
    );
  }
  const rows = differences.map(({ property, removed, added }) => ({
    name: property === 'position' ? 'Another place in' : propertyTitle(property),
    removed: removed.map(shown),
    added: added.map(shown),
  }));
  return (
    <li className="entry">
      <strong>{name}</strong>
      <Differences differences={rows} />
    </li>
  );
}

/** `isStale` while a trial with other options is under way. */
export function ChangePreview({
  changes,
  isFirst,
  isStale,
}: {
  changes: Changes;
  isFirst: boolean;
  isStale: boolean;
}): ReactNode {
  const lists = CHANGE_LISTS.filter((name) => changes[name].total > 0);
  return (
    <section className="card stack" aria-busy={isStale} aria-labelledby="preview">
      <h2 id="preview">What would change</h2>
      {lists.length === 0 && <p className="quiet">Nothing. The project has all of this already.</p>}
      {lists.map((name) => {
        const { total, items } = changes[name];
        const isBrief = name !== 'changed' && name !== 'moved';
        return (
          <details key={name} className="change-list" open={!isFirst && total <= MAX_UNFOLDED}>
            <summary>
              {TITLES[name]} <span className={`badge ${name === 'removed' ? 'error' : 'count'}`}>{number(total)}</span>
            </summary>
            <ul className={isBrief ? 'values columns' : undefined}>
              {items.map((item) => (
                <ChangedItem key={item.uri} {...item} isBrief={isBrief} />
              ))}
            </ul>
            {total > items.length && <p className="quiet">and {number(total - items.length)} more</p>}
          </details>
        );
      })}
    </section>
  );
}

export function summaryOf(changes: Changes): string {
  return CHANGE_LISTS.filter((name) => changes[name].total > 0)
    .map((name) => `${number(changes[name].total)} ${name}`)
    .join(', ');
}
