// Shows the masthead: the search box, the language switch and the account menu.

import type { ReactNode } from 'react';
import { includesRole } from '../../../model/access.js';
import { byLanguageName } from '../../common/names.js';
import { changedUrl, pageUrl } from '../../common/urls.js';
import { useApp, useIsLive, useLanguage } from '../context.js';
import { SearchBox } from '../search/search-box.js';
import { Icon } from './icon.js';
import { Link } from './link.js';
import { Menu } from './menu.js';
import { LanguageName } from './text.js';

function LanguageSwitch(): ReactNode {
  const { site, vocabulary, languages = vocabulary?.languages ?? [] } = useApp();
  const current = useLanguage();
  const tags = useIsLive() ? languages.toSorted(byLanguageName) : languages;
  if (!tags.some((tag) => tag !== current) || (tags.length < 2 && !site.lang)) return null;
  const plain = changedUrl(site, { lang: undefined, letter: undefined });
  const urlFor = (lang: string): string => `${plain}${plain.includes('?') ? '&' : '?'}lang=${encodeURIComponent(lang)}`;
  return (
    <Menu
      className="languages"
      label={
        <>
          <Icon name="globe" />
          <span className="unseen">Language of the content: </span>
          <span className="roomy">{current ? <LanguageName tag={current} /> : 'Default'}</span>
          <span className="cramped" aria-hidden="true">
            {current?.toUpperCase()}
          </span>
        </>
      }
    >
      {!vocabulary && (
        <Link href={plain} aria-current={!current}>
          Each vocabulary’s own
        </Link>
      )}
      {tags.map((tag) => (
        <Link key={tag} href={urlFor(tag)} aria-current={tag === current} rel="nofollow">
          <LanguageName tag={tag} /> <span className="tag">{tag}</span>
        </Link>
      ))}
    </Menu>
  );
}

function Account(): ReactNode {
  const { site, content } = useApp();
  const { user } = site;
  if (!user) {
    return content.view === 'sign-in' || content.view === 'setup' ? null : (
      <Link className="button" rel="nofollow" href={pageUrl(site, '/sign-in', { next: site.url })}>
        Sign in
      </Link>
    );
  }
  return (
    <Menu
      label={
        <>
          <Icon name="user" />
          <span className="roomy">{user.name}</span>
        </>
      }
    >
      {includesRole(user.role, 'administrator') && (
        <>
          <Link href={pageUrl(site, '/new')}>New vocabulary</Link>
          <Link href={pageUrl(site, '/import')}>Import a file</Link>
          <Link href={pageUrl(site, '/projects')}>Projects</Link>
          <Link href={pageUrl(site, '/users')}>Users</Link>
          <hr />
        </>
      )}
      <Link href={pageUrl(site, `/users/${encodeURIComponent(user.name)}`)}>Account and keys</Link>
      <form method="post" action={`${site.basePath}/sign-out`}>
        <button type="submit">Sign out</button>
      </form>
    </Menu>
  );
}

export function Header(): ReactNode {
  const { site, content, vocabulary } = useApp();
  return (
    <header className="masthead">
      <Link className="brand" href={pageUrl(site, '/')}>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <rect width="24" height="24" rx="6" />
          <path d="M6.5 7h11M9 7v10h8.5M9 12h6" />
        </svg>
        Termarium
      </Link>
      {!['home', 'search', 'sign-in', 'setup'].includes(content.view) && <SearchBox key={vocabulary?.id} />}
      <div className="actions">
        <LanguageSwitch />
        <Account />
      </div>
    </header>
  );
}
