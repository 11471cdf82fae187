// Lists what was done to users, institutions and whole projects, the latest first.

import type { ReactNode } from 'react';
import type { ContentOf } from '../../common/page.js';
import { Differences } from '../../ui/parts/differences.js';
import { Empty, Pager } from '../../ui/parts/layout.js';
import { Time } from '../../ui/parts/time.js';

export function AdministrationHistory({ events, turns, institutions }: ContentOf<'users'>): ReactNode {
  return (
    <section className="stack administration" aria-labelledby="administration">
      <h2 id="administration">History</h2>
      {events.length === 0 && <Empty>No user or institution has been changed yet.</Empty>}
      <ol className="stack">
        {events.map(({ id, summary, author, at, institution, differences }) => (
          <li key={id} className="card change">
            <header>
              <div>
                <h3 dir="auto">{summary}</h3>
                <p className="quiet">
                  {author} · <Time at={at} hasClock />
                  {institutions.length > 1 && institution && ` · ${institution}`}
                </p>
              </div>
            </header>
            <div className="entry">
              <Differences differences={differences} />
            </div>
          </li>
        ))}
      </ol>
      <Pager turns={turns} words={['Newest', 'Older']} />
    </section>
  );
}
