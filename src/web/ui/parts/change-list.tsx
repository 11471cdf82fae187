// Lists the changes of a history, each with its differences and a button to undo it.

import type { ReactNode } from 'react';
import { counted } from '../../../model/text/plurals.js';
import type { Turns } from '../../common/page.js';
import type { ShownChange, ShownEntry } from '../../common/shown.js';
import { pageUrl } from '../../common/urls.js';
import { useApp, useMayEdit } from '../context.js';
import { useAction, useSaving } from '../use-saving.js';
import { Differences } from './differences.js';
import { Icon } from './icon.js';
import { Empty, Pager } from './layout.js';
import { Link } from './link.js';
import { ResourceLink } from './resource-link.js';
import { Time } from './time.js';

const UNFOLDED = 3;

function Entry({ entry, isNamed }: { entry: ShownEntry; isNamed: boolean }): ReactNode {
  const { resource, action, differences, isReordered } = entry;
  return (
    <div className="entry">
      {isNamed && (
        <p>
          <ResourceLink to={resource} /> {action !== 'updated' && <span className="badge">{action}</span>}
        </p>
      )}
      <Differences differences={differences} />
      {isReordered && <p className="quiet">The order changed.</p>}
    </div>
  );
}

function Change({ change, areNamed }: { change: ShownChange; areNamed: boolean }): ReactNode {
  const { id, summary, author, at, clashes, size, entries, isUndone } = change;
  const { site } = useApp();
  const isEditor = useMayEdit('editor');
  const isAdministrator = useMayEdit('administrator');
  const { undo } = useSaving();
  const { act, isWorking } = useAction();
  const isOwnEdit = isEditor && author === site.user?.name && change.kind !== 'settings' && change.kind !== 'import';
  const mayUndo = !isUndone && (isAdministrator || isOwnEdit);
  const list = (part: ShownEntry[]): ReactNode =>
    part.map((entry) => <Entry key={entry.resource.uri} entry={entry} isNamed={areNamed} />);
  return (
    <li className="card change">
      <header>
        <div>
          <h2 dir="auto">{summary}</h2>
          <p className="quiet">
            {author} · <Time at={at} hasClock />
            {clashes !== undefined && (
              <>
                {' · '}
                <Link href={pageUrl(site, `/imports/${id}`)}>
                  {clashes > 0 ? `Report and ${counted(clashes, 'clash', 'clashes')}` : 'Report'}
                </Link>
              </>
            )}
          </p>
        </div>
        {isUndone && <span className="badge">Undone</span>}
        {mayUndo && (
          <button type="button" className="button with-script" disabled={isWorking} onClick={() => act(() => undo(id))}>
            <Icon name="undo" /> Undo
          </button>
        )}
      </header>
      {change.differences.length > 0 && (
        <div className="entry">
          <Differences differences={change.differences} />
        </div>
      )}
      {list(entries.slice(0, UNFOLDED))}
      {areNamed && size > UNFOLDED && entries.length > UNFOLDED && (
        <details>
          <summary>{counted(size - UNFOLDED, 'more entry', 'more entries')}</summary>
          {list(entries.slice(UNFOLDED))}
          {size > entries.length && <p className="quiet">The rest is in the history of each concept.</p>}
        </details>
      )}
    </li>
  );
}

/** `areNamed` says whose entries they are, for a history of more than one resource. */
export function ChangeList({
  changes,
  turns,
  areNamed,
}: {
  changes: ShownChange[];
  turns: Turns;
  areNamed: boolean;
}): ReactNode {
  if (changes.length === 0) return <Empty>Nothing has changed since it was imported.</Empty>;
  return (
    <>
      <ol className="stack">
        {changes.map((change) => (
          <Change key={change.id} change={change} areNamed={areNamed} />
        ))}
      </ol>
      <Pager turns={turns} words={['Newest', 'Older']} />
    </>
  );
}
