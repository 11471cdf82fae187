// Shows the sidebar around the tree, with its buttons and the help on moving rows.

import { type ReactNode, useState } from 'react';
import type { TreeStart } from '../../common/page.js';
import { changedUrl } from '../../common/urls.js';
import { useApp, useMayEdit, useVocabulary } from '../context.js';
import { Icon } from '../parts/icon.js';
import { Link } from '../parts/link.js';
import { Menu } from '../parts/menu.js';
import { Tree } from './tree.js';

const MOVING_KEYS = [
  ['Alt Shift ↑ ↓', 'Up or down among its siblings'],
  ['Alt Shift → ←', 'In or out one level'],
  ['Ctrl X, Ctrl V', 'Cut, and paste under any row'],
];

function MovingHelp(): ReactNode {
  return (
    <Menu className="upward with-script with-keyboard" label="How to move">
      <p>Drag a row onto its new parent, or between two rows. Or use the keyboard:</p>
      <dl className="keys">
        {MOVING_KEYS.map(([keys, effect]) => (
          <div key={keys}>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{effect}</dd>
          </div>
        ))}
      </dl>
    </Menu>
  );
}

export function Sidebar({ start }: { start: TreeStart }): ReactNode {
  const { site, openDialog } = useApp();
  const { id } = useVocabulary();
  const { kind } = start;
  const mayEdit = useMayEdit(kind === 'concept' ? 'editor' : 'administrator');
  // On a phone the tree is folded away, and folds again on each new page.
  const [unfoldedOn, unfoldOn] = useState<string>();
  if (unfoldedOn !== undefined && unfoldedOn !== site.url) unfoldOn(undefined);
  const isUnfolded = unfoldedOn === site.url;
  const title = kind === 'concept' ? 'Hierarchy' : 'Groups';
  return (
    <nav className={isUnfolded ? 'sidebar unfolded' : 'sidebar'} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <button
          type="button"
          className="unfold"
          aria-expanded={isUnfolded}
          onClick={() => unfoldOn(isUnfolded ? undefined : site.url)}
        >
          <Icon name="tree" /> {title} <Icon name="down" />
        </button>
        {mayEdit && (
          <button
            type="button"
            className="button bare with-script"
            onClick={() => openDialog({ view: 'create', kind })}
          >
            <Icon name="plus" /> {kind === 'concept' ? 'Top concept' : 'Group'}
          </button>
        )}
      </header>
      <Tree key={[id, kind, site.lang, site.deprecated].join()} start={start} label={title} isUnfolded={isUnfolded} />
      <footer>
        <Link rel="nofollow" href={changedUrl(site, { deprecated: site.deprecated ? undefined : 'exclude' })}>
          {site.deprecated ? 'Show deprecated' : 'Hide deprecated'}
        </Link>
        {mayEdit && <MovingHelp />}
      </footer>
    </nav>
  );
}
