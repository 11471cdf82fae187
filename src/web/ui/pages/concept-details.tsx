// Shows the main tab of a concept: its notes, relations, labels and other properties.

import type { ReactNode } from 'react';
import type { ShownText } from '../../../core/read/summaries.js';
import type { Concept } from '../../common/page.js';
import type { Details, LanguageLabels, PropertyRow } from '../../common/shown.js';
import { pageUrl } from '../../common/urls.js';
import { useApp, useConceptUrl } from '../context.js';
import { Copyable } from '../parts/copy.js';
import { Icon } from '../parts/icon.js';
import { Section } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { Neighbourhood } from '../parts/neighbourhood.js';
import { Rows, Value } from '../parts/rows.js';
import { LanguageName, Plain } from '../parts/text.js';
import { Time } from '../parts/time.js';

/** A graph up to this wide fits beside the labels. */
const PANEL_WIDTH = 480;
/** Longer lists of links, and longer labels, get the whole width. */
const LONG_LIST = 15;
const LONG_LABEL = 45;
const FORMATS = { turtle: 'Turtle', rdfxml: 'RDF/XML', jsonld: 'JSON-LD' };

function series(texts: ShownText[], className: string, prefix?: string): ReactNode {
  return (
    texts.length > 0 && (
      <span className={className}>
        {prefix}
        {texts.map((text, index) => (
          <span key={text.value}>
            {index > 0 && ' · '}
            <Plain text={text} />
          </span>
        ))}
      </span>
    )
  );
}

function Labels({ labels }: { labels: LanguageLabels[] }): ReactNode {
  return (
    <dl className="rows labels">
      {labels.map(({ lang, prefLabel, altLabel, hiddenLabel }) => (
        <div key={lang}>
          <dt>
            <LanguageName tag={lang} />
          </dt>
          <dd>
            {series(prefLabel, 'preferred')}
            {series(altLabel, 'quiet')}
            {series(hiddenLabel, 'quiet', 'Hidden: ')}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function SearchWithin({ concept: { kind, uri } }: { concept: Concept }): ReactNode {
  const { site, vocabulary } = useApp();
  const part = kind === 'collection' ? 'group' : 'branch';
  return (
    <p className="search-within">
      <Link href={pageUrl(site, '/search', { scheme: vocabulary?.id, [part]: uri })} rel="nofollow">
        <Icon name="search" /> Search within this {part}
      </Link>
    </p>
  );
}

function Identity({ concept }: { concept: Concept }): ReactNode {
  const urlOf = useConceptUrl();
  const { created, modified } = concept.stamps;
  return (
    <dl className="rows identity">
      <div>
        <dt>URI</dt>
        <dd>
          <Copyable text={concept.uri} label="the URI" />
        </dd>
      </div>
      {concept.status !== 'deleted' && (
        <div>
          <dt>As RDF</dt>
          <dd className="series">
            {Object.entries(FORMATS).map(([format, name]) => (
              <a key={format} rel="nofollow" href={urlOf(concept, { format })}>
                {name}
              </a>
            ))}
          </dd>
        </div>
      )}
      {Object.entries({ Created: created?.at, 'Last changed': modified?.at }).map(
        ([name, at]) =>
          at && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                <Time at={at} />
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function ConceptDetails({ concept, ...details }: Details & { concept: Concept }): ReactNode {
  const { definitions, notes, translatedNotes, relations, mappings, labels, aboutLabels, other, graph } = details;
  const urlOf = useConceptUrl();
  const allOf = ({ property, incoming }: PropertyRow): string => urlOf(concept, { links: property, incoming });
  const section = (title: string, rows: PropertyRow[]): ReactNode =>
    rows.length > 0 && (
      <Section title={title}>
        <Rows rows={rows} allOf={allOf} />
      </Section>
    );
  const needsRoom =
    relations.some(({ values }) => values.length > LONG_LIST) || (concept.label?.value.length ?? 0) > LONG_LABEL;
  const isGraphNarrow = graph !== null && graph.width <= PANEL_WIDTH;
  const neighbours = graph && (
    <Section title="Neighbours">
      <Neighbourhood graph={graph} />
    </Section>
  );
  return (
    <>
      {definitions.map((value, index) => (
        <div className="definition" key={String(index)}>
          <Value value={value} />
        </div>
      ))}
      <Rows rows={notes} />
      {translatedNotes.length > 0 && (
        <details className="translated">
          <summary>Notes in other languages</summary>
          <Rows rows={translatedNotes} />
        </details>
      )}
      <div className={needsRoom ? 'panels single' : 'panels'}>
        <div>
          {section('Relations', relations)}
          {concept.children > 0 && <SearchWithin concept={concept} />}
          {section('Mappings', mappings)}
          {isGraphNarrow && neighbours}
        </div>
        {labels.length > 0 && (
          <Section title="Labels">
            <Labels labels={labels} />
          </Section>
        )}
      </div>
      {!isGraphNarrow && neighbours}
      {section('About the labels', aboutLabels)}
      {section('Other properties', other)}
      <Section title="Cite and reuse">
        <Identity concept={concept} />
      </Section>
    </>
  );
}
