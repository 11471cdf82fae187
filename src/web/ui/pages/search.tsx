// Shows the search page with its filters and results.

import { type ChangeEvent, type ReactNode, useEffect, useState } from 'react';
import { counted } from '../../../model/text/plurals.js';
import { byLanguageName, languageName, STATUS_NAMES, titleOf } from '../../common/names.js';
import type { ContentOf, SearchFilters } from '../../common/page.js';
import type { ShownHit } from '../../common/shown.js';
import { changedUrl } from '../../common/urls.js';
import { useApp, useConceptUrl, useIsLive } from '../context.js';
import { Empty, Field, Pager, Trouble } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { StatusBadge, Text } from '../parts/text.js';
import { Combobox } from '../search/combobox.js';
import { HitContext, HitName, NearBadge } from '../search/hit.js';
import { QueryForm } from '../search/query-form.js';

type Options = [value: string, label: string][];

const ALL_FIELDS = 'label,notation,notes';
const FIELDS: Options = [
  ['', 'Labels'],
  ['prefLabel', 'Preferred labels'],
  ['notation', 'Notations'],
  ['notes', 'Definitions and notes'],
  [ALL_FIELDS, 'Everything'],
];
const KINDS: Options = [
  ['', 'Any'],
  ['concept', 'Concepts'],
  ['collection', 'Groups'],
];
const STATUSES: Options = [['', 'Any'], ...Object.entries(STATUS_NAMES).filter(([status]) => status !== 'deleted')];
const ORDERS: Options = [
  ['', 'Best match'],
  ['label', 'Label'],
  ['notation', 'Notation'],
];

function Filters({ filters, schemes, within }: ContentOf<'search'>): ReactNode {
  const { languages = [] } = useApp();
  const [chosen, choose] = useState(filters);
  useEffect(() => choose(filters), [filters]);
  const tags = useIsLive() ? languages.toSorted(byLanguageName) : languages;
  const change = ({ target }: ChangeEvent<HTMLSelectElement>): void => {
    choose({ ...chosen, [target.name]: target.value });
    target.form?.requestSubmit();
  };
  const all: Options = [['', 'All'], ...schemes.map(({ id, label }): Options[number] => [id, label.value])];
  // A branch or a group is part of one vocabulary, and cannot be searched in another.
  const vocabularies = within ? all.filter(([id]) => id === '' || id === filters.scheme) : all;
  const select = (label: string, name: keyof SearchFilters, options: Options): ReactNode => (
    <Field label={label}>
      {(control) => (
        <select {...control} name={name} value={chosen[name] ?? ''} onChange={change}>
          {options.map(([value, text]) => (
            <option key={value} value={value} suppressHydrationWarning>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
  return (
    <fieldset className="filters" aria-label="Filters">
      {select('Vocabulary', 'scheme', vocabularies)}
      {within &&
        select('Within', within.kind === 'collection' ? 'group' : 'branch', [
          ['', 'Anywhere'],
          [within.uri, titleOf(within)],
        ])}
      {select('Look in', 'fields', FIELDS)}
      {select('Language', 'in', [['', 'Any'], ...tags.map((tag): Options[number] => [tag, languageName(tag)])])}
      {select('Kind', 'kind', KINDS)}
      {select('Status', 'status', STATUSES)}
      {select('Sort by', 'order', ORDERS)}
    </fieldset>
  );
}

function Result({ hit }: { hit: ShownHit }): ReactNode {
  const urlOf = useConceptUrl();
  return (
    <li>
      <p>
        <Link className="title" href={urlOf(hit, { scheme: hit.scheme?.id })}>
          <HitName hit={hit} />
        </Link>{' '}
        <StatusBadge status={hit.status} /> <NearBadge hit={hit} />
      </p>
      <HitContext hit={hit} />
      {hit.gloss && hit.match?.field !== 'definition' && hit.match?.field !== 'scopeNote' && (
        <p className="summary" dir={hit.gloss.direction}>
          <Text text={hit.gloss} />
        </p>
      )}
    </li>
  );
}

export function Search(content: ContentOf<'search'>): ReactNode {
  const { filters, within, hits, total, problem, turns } = content;
  const { site, title, vocabulary, go } = useApp();
  const urlOf = useConceptUrl();
  const [text, setText] = useState(filters.q);
  useEffect(() => setText(filters.q), [filters.q]);
  const { q, order: _order, ...narrowing } = filters;
  return (
    <QueryForm path="/search" className="search-page">
      <h1 className="unseen">{title}</h1>
      <search className="search-box large">
        <Combobox
          name="q"
          aria-label="Search for"
          placeholder={
            within ? `Search within ${titleOf(within)}` : `Search ${vocabulary?.label.value ?? 'all vocabularies'}`
          }
          text={text}
          onText={setText}
          filter={narrowing}
          onPick={(hit) => void go(urlOf(hit, { scheme: hit.scheme?.id }))}
        />
        <button type="submit" className="button primary">
          Search
        </button>
      </search>
      <Filters {...content} />
      <div className="results">
        <Trouble>{problem}</Trouble>
        <p className="quiet" aria-live="polite">
          {q !== '' && !problem && `${counted(total, 'result')}${site.deprecated ? ', without deprecated ones' : ''}`}
        </p>
        {hits.length === 0 && (
          <Empty>
            {q !== '' && !problem && <>Nothing matches “{q}”. </>}
            Type any part of a label, the starts of its words or a URI, or be precise with <code>"a phrase"</code>,{' '}
            <code>wild*</code>, <code>OR</code> and <code>NOT</code>.{' '}
            {q !== '' && (filters.scheme || within || filters.fields !== ALL_FIELDS) && (
              <Link href={changedUrl({ ...site, url: '/search' }, { q, fields: ALL_FIELDS, lang: site.lang })}>
                Search everything, notes too
              </Link>
            )}
          </Empty>
        )}
        <ol className="listing">
          {hits.map((hit) => (
            <Result key={`${hit.project} ${hit.uri}`} hit={hit} />
          ))}
        </ol>
        <Pager turns={turns} />
      </div>
    </QueryForm>
  );
}
