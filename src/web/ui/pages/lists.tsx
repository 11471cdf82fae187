// Shows a vocabulary's lists: A–Z, top concepts, recent, deprecated and deleted concepts, and the history.

import type { ReactNode } from 'react';
import type { Summary } from '../../../core/read/summaries.js';
import type { IndexItem } from '../../../core/read/tree/alphabetical.js';
import { counted } from '../../../model/text/plurals.js';
import { titleOf } from '../../common/names.js';
import type { ContentOf } from '../../common/page.js';
import { ISO_DAY_LENGTH } from '../../common/shown.js';
import { vocabularyUrl } from '../../common/urls.js';
import { useApp, useLanguage, useMayEdit, useVocabulary } from '../context.js';
import { ChangeList } from '../parts/change-list.js';
import { Empty, Heading, Pager } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { ResourceLink, ResourceLinks } from '../parts/resource-link.js';
import { LanguageName, Plain } from '../parts/text.js';
import { Time } from '../parts/time.js';
import { QueryForm } from '../search/query-form.js';
import { useAction, useSaving } from '../use-saving.js';

const MAX_PREFIX_LENGTH = 100;

function Columns({ items, isLabelFirst }: { items: IndexItem[]; isLabelFirst: boolean }): ReactNode {
  return (
    <ul className="values columns">
      {items.map((item) => (
        <li key={`${item.uri} ${item.synonym?.lang} ${item.synonym?.value}`}>
          {item.synonym && (
            <span className="synonym">
              <Plain text={item.synonym} />{' '}
              <span aria-hidden="true">{item.synonym.direction === 'rtl' ? '←' : '→'}</span>
              <span className="unseen">see</span>{' '}
            </span>
          )}
          <ResourceLink to={item} isLabelFirst={isLabelFirst} />
        </li>
      ))}
    </ul>
  );
}

export function Index({ initials, letter, items, turns }: ContentOf<'index'>): ReactNode {
  const { site } = useApp();
  const { id } = useVocabulary();
  const language = <LanguageName tag={useLanguage() ?? ''} />;
  return (
    <>
      <Heading lead={<>The concepts that have a label in {language}. An arrow leads from a synonym to its concept.</>}>
        <QueryForm path={`/vocabularies/${id}/index`}>
          <input
            name="letter"
            aria-label="Starts with"
            placeholder="Starts with…"
            defaultValue={initials.includes(letter) ? '' : letter}
            dir="auto"
            maxLength={MAX_PREFIX_LENGTH}
          />
        </QueryForm>
      </Heading>
      <nav className="initials" aria-label="Initials">
        {initials.map((initial) => (
          <Link
            key={initial}
            href={vocabularyUrl(site, id, 'index', { letter: initial })}
            aria-current={initial === letter ? 'page' : undefined}
          >
            {initial}
          </Link>
        ))}
      </nav>
      {items.length === 0 && (
        <Empty>
          There is no label in {language}
          {letter && ` that starts with “${letter}”`}.
        </Empty>
      )}
      <div dir={items[0]?.label?.direction}>
        <Columns items={items} isLabelFirst />
      </div>
      <Pager turns={turns} />
    </>
  );
}

export function Top({ kind, items, total, turns }: ContentOf<'top'>): ReactNode {
  const groups = 'Groups gather concepts from anywhere in the hierarchy.';
  return (
    <>
      <Heading lead={kind === 'concept' ? counted(total, 'concept') : groups} />
      {total === 0 && <Empty>There are none yet.</Empty>}
      <Columns items={items} isLabelFirst={useVocabulary().order === 'label'} />
      <Pager turns={turns} />
    </>
  );
}

export function Recent({ items, turns }: ContentOf<'recent'>): ReactNode {
  return (
    <>
      <Heading lead="Concepts by the day on which they were added or last changed." />
      {items.length === 0 && <Empty>No concept has a date yet. Each one that is edited here gets one.</Empty>}
      <ol className="listing dated">
        {items.map((item, index) => (
          <li
            key={item.uri}
            className={
              item.at.slice(0, ISO_DAY_LENGTH) === items[index - 1]?.at.slice(0, ISO_DAY_LENGTH)
                ? 'same-day'
                : undefined
            }
          >
            <Time at={item.at} />
            <span>
              <ResourceLink to={item} /> {item.isNew && <span className="badge new">New</span>}
            </span>
          </li>
        ))}
      </ol>
      <Pager turns={turns} words={['Newer', 'Older']} />
    </>
  );
}

export function Deprecated({ items, turns }: ContentOf<'deprecated'>): ReactNode {
  return (
    <>
      <Heading lead="They are no longer to be used, but their URIs keep working." />
      {items.length === 0 && <Empty>Nothing is deprecated.</Empty>}
      <ul className="listing paired retired">
        {items.map(({ successors, ...item }) => (
          <li key={item.uri}>
            <span>
              <ResourceLink to={item} />
            </span>
            <span className="quiet">
              {successors.length === 0 ? (
                'No successor'
              ) : (
                <>
                  Use <ResourceLinks to={successors} />
                </>
              )}
            </span>
          </li>
        ))}
      </ul>
      <Pager turns={turns} words={['First', 'Next']} />
    </>
  );
}

export function RestoreButton({ resource }: { resource: Summary }): ReactNode {
  const { save } = useSaving();
  const { act, isWorking } = useAction();
  const restore = (): Promise<unknown> =>
    save({ operations: [{ op: 'restore', uri: resource.uri }] }, `Restored “${titleOf(resource)}”.`);
  return (
    useMayEdit('editor') && (
      <button type="button" className="button with-script" disabled={isWorking} onClick={() => act(restore)}>
        Restore
      </button>
    )
  );
}

export function Deleted({ items, turns }: ContentOf<'deleted'>): ReactNode {
  return (
    <>
      <Heading lead="Restoring brings a concept back with its links, in its old place." />
      {items.length === 0 && <Empty>Nothing has been deleted.</Empty>}
      <ul className="listing with-actions retired">
        {items.map((item) => (
          <li key={item.uri}>
            <ResourceLink to={item} />
            <RestoreButton resource={item} />
          </li>
        ))}
      </ul>
      <Pager turns={turns} words={['First', 'Next']} />
    </>
  );
}

export function History({ changes, turns }: ContentOf<'history'>): ReactNode {
  return (
    <>
      <Heading lead="Who changed what in this project, the latest first.">
        <Link className="button" href={vocabularyUrl(useApp().site, useVocabulary().id, 'deleted')}>
          Deleted concepts
        </Link>
      </Heading>
      <ChangeList changes={changes} turns={turns} areNamed />
    </>
  );
}
