// Shows the home page: the search box and a card for each vocabulary.

import type { ReactNode } from 'react';
import { counted } from '../../../model/text/plurals.js';
import type { ContentOf } from '../../common/page.js';
import { pageUrl, vocabularyUrl } from '../../common/urls.js';
import { useApp, useRole } from '../context.js';
import { Icon } from '../parts/icon.js';
import { Empty, Pager } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { LanguageName, Text } from '../parts/text.js';
import { SearchBox } from '../search/search-box.js';

function Card({ id, label, description, concepts, languages, ...card }: ContentOf<'home'>['cards'][number]): ReactNode {
  const only = languages.length === 1 ? languages[0] : undefined;
  return (
    <li className="card vocabulary-card">
      <h3>
        <Link href={vocabularyUrl(useApp().site, id)}>
          <Text text={label} />
        </Link>
      </h3>
      {description && (
        <p className="summary" dir={description.direction}>
          <Text text={description} />
        </p>
      )}
      <p className="quiet">
        {counted(concepts, 'concept')}
        {languages.length > 0 && ' · '}
        {only && <LanguageName tag={only} />}
        {languages.length > 1 && counted(languages.length, 'language')}{' '}
        {card.private && (
          <span className="badge">
            <Icon name="lock" /> Private
          </span>
        )}
      </p>
    </li>
  );
}

export function Home({ cards, turns }: ContentOf<'home'>): ReactNode {
  const { site } = useApp();
  const isAdministrator = useRole('administrator');
  const start = isAdministrator
    ? 'Import a file that you have, or start a new vocabulary from nothing.'
    : 'An administrator can sign in and import one.';
  return (
    <>
      <div className="hero">
        <h1>Find the right term</h1>
        <SearchBox isLarge />
      </div>
      <header className="heading">
        <h2>Vocabularies</h2>
        {isAdministrator && (
          <div className="actions">
            <Link className="button" href={pageUrl(site, '/new')}>
              <Icon name="plus" /> New vocabulary
            </Link>
            <Link className="button" href={pageUrl(site, '/import')}>
              <Icon name="upload" /> Import a file
            </Link>
          </div>
        )}
      </header>
      {cards.length === 0 && <Empty>There is no vocabulary here yet. {start}</Empty>}
      <ul className="cards">
        {cards.map((card) => (
          <Card key={card.id} {...card} />
        ))}
      </ul>
      <Pager turns={turns} />
      <footer className="colophon">
        All of this is there for programs too: <a href={`${site.basePath}/api_doc`}>API documentation</a>
      </footer>
    </>
  );
}
