// Shows the name of the open vocabulary and the tabs for its sections.

import type { ReactNode } from 'react';
import { vocabularyUrl } from '../../common/urls.js';
import { useApp, useRole, useVocabulary } from '../context.js';
import { Icon } from './icon.js';
import { Link } from './link.js';
import { TabStrip } from './tab-strip.js';
import { Plain } from './text.js';

export function VocabularyBar(): ReactNode {
  const { site, content } = useApp();
  const { id, label, hasGroups, readOnly, private: isPrivate } = useVocabulary();
  const isSignedIn = useRole('guest');
  const isAdministrator = useRole('administrator');
  const current = content.view === 'top' && content.kind === 'collection' ? 'groups' : content.view;
  const tab = (section: string, title: string): ReactNode => (
    <Link
      href={vocabularyUrl(site, id, section === 'about' ? '' : section)}
      aria-current={section === current ? 'page' : undefined}
    >
      {title}
    </Link>
  );
  return (
    <nav className="vocabulary-bar" aria-label="Vocabulary">
      <div className="vocabulary-name">
        <Link href={vocabularyUrl(site, id)} title={label.value}>
          <Plain text={label} />
        </Link>
        {isPrivate && (
          <span className="badge">
            <Icon name="lock" /> Private
          </span>
        )}
        {readOnly && isSignedIn && <span className="badge">Read-only</span>}
      </div>
      <TabStrip current={current}>
        {tab('about', 'About')}
        {tab('index', 'A–Z')}
        {(hasGroups || isAdministrator) && tab('groups', 'Groups')}
        {tab('recent', 'Recent')}
        {tab('deprecated', 'Deprecated')}
        {isSignedIn && (
          <>
            <span className="divider" />
            {tab('review', 'Review')}
            {tab('quality', 'Quality')}
            {tab('history', 'History')}
          </>
        )}
        {isAdministrator && tab('settings', 'Settings')}
      </TabStrip>
    </nav>
  );
}
