// Shows the values that a change removed and added.

import type { ReactNode } from 'react';
import type { ShownText } from '../../../core/read/summaries.js';
import type { Shown, ShownDifference } from '../../common/shown.js';
import { Value } from './rows.js';
import { LanguageTag } from './text.js';

/** Shorter texts are easier to compare whole. */
const LONG = 60;

/** A long text in which only the stretch that changed is marked. */
function Reworded({ before, after }: { before: ShownText; after: ShownText }): ReactNode {
  const old = before.value.split(/(\s+)/);
  const now = after.value.split(/(\s+)/);
  let start = 0;
  let end = 0;
  const shorter = Math.min(old.length, now.length);
  while (start < shorter && old[start] === now[start]) start++;
  while (start + end < shorter && old.at(-1 - end) === now.at(-1 - end)) end++;
  const removed = old.slice(start, old.length - end).join('');
  const added = now.slice(start, now.length - end).join('');
  return (
    <p className="prose" lang={after.lang} dir={after.direction}>
      {now.slice(0, start).join('')}
      {removed && <del>{removed}</del>}
      {added && <ins>{added}</ins>}
      {now.slice(now.length - end).join('')}
      <LanguageTag lang={after.lang} />
    </p>
  );
}

function Lines({ values, kind }: { values: Shown[]; kind: 'removed' | 'added' }): ReactNode {
  return values.map((value, index) => (
    <div key={String(index)} className={`line ${kind}`}>
      <span className="unseen">{kind}: </span>
      <Value value={value} />
    </div>
  ));
}

function Changed({ removed, added }: ShownDifference): ReactNode {
  const [before] = removed;
  const [after] = added;
  if (before && after && removed.length + added.length === 2 && 'text' in before && 'text' in after) {
    if (before.text.lang === after.text.lang && before.text.value.length > LONG)
      return <Reworded before={before.text} after={after.text} />;
  }
  return (
    <>
      <Lines values={removed} kind="removed" />
      <Lines values={added} kind="added" />
    </>
  );
}

export function Differences({ differences }: { differences: ShownDifference[] }): ReactNode {
  if (differences.length === 0) return null;
  return (
    <dl className="rows differences">
      {differences.map((difference, index) => (
        <div key={String(index)}>
          <dt>{difference.name}</dt>
          <dd>
            <Changed {...difference} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
