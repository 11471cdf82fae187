// Shows a vocabulary's front page: its description, languages, downloads and API addresses.

import { type ReactNode, useEffect } from 'react';
import type { Vocabulary } from '../../../core/read/vocabularies.js';
import { counted, number } from '../../../model/text/plurals.js';
import type { ContentOf } from '../../common/page.js';
import { pageUrl, withQuery } from '../../common/urls.js';
import { useApp, useMayEdit, useVocabulary } from '../context.js';
import { Copyable } from '../parts/copy.js';
import { EditorSlot } from '../parts/editor-slot.js';
import { Icon } from '../parts/icon.js';
import { Section, Table } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { Rows, Value } from '../parts/rows.js';
import { LanguageName, Text } from '../parts/text.js';
import { useEditMode } from '../use-edit-mode.js';

const DOWNLOADS = {
  turtle: 'Turtle',
  rdfxml: 'RDF/XML',
  jsonld: 'JSON-LD',
  ntriples: 'N-Triples',
  xlsx: 'Excel',
  csv: 'CSV',
  marcxml: 'MARCXML',
  jskos: 'JSKOS',
};

function apiAddresses({ id, uri, projectUuid }: Vocabulary): Record<string, string> {
  const scheme = encodeURIComponent(uri);
  return {
    Termarium: `/api/v1/schemes/${id}`,
    OpenSKOS: `/openskos/concepts?conceptSchemes=${scheme}`,
    Atramhasis: `/conceptschemes/${id}`,
    'DSP lists': `/admin/lists/${scheme}`,
    Skosmos: `/rest/v1/${id}/`,
    OpenRefine: `/reconcile/${id}`,
    'iCAT-X': `/icat/projects/${projectUuid}?entityIri=`,
  };
}

function Languages({ languages, counts }: ContentOf<'about'>): ReactNode {
  return (
    <div className="figures">
      <Table label="Counts per language" columns={['Language', 'Concepts with a label', 'Synonyms', 'Definitions']}>
        {languages.map(({ lang, named, alternative, definitions }) => (
          <tr key={lang}>
            <th scope="row">
              <LanguageName tag={lang} />
            </th>
            <td>
              {number(named)}
              <meter max={counts.concepts} value={named} aria-label="Share of all concepts" />
            </td>
            <td>{number(alternative)}</td>
            <td>{number(definitions)}</td>
          </tr>
        ))}
      </Table>
    </div>
  );
}

function Downloads(): ReactNode {
  const { site } = useApp();
  const vocabulary = useVocabulary();
  return (
    <Section title="Download">
      <p className="actions">
        {Object.entries(DOWNLOADS).map(([format, name]) => (
          <a
            key={format}
            className="button"
            rel="nofollow"
            download
            href={withQuery(`${site.basePath}/api/v1/export`, { scheme: vocabulary.id, format })}
          >
            <Icon name="download" /> {name}
          </a>
        ))}
      </p>
    </Section>
  );
}

function Addresses(): ReactNode {
  const { site } = useApp();
  const vocabulary = useVocabulary();
  return (
    <Section title="For programs">
      <dl className="rows">
        <div>
          <dt>URI</dt>
          <dd>
            <Copyable text={vocabulary.uri} label="the URI" />
          </dd>
        </div>
        {Object.entries(apiAddresses(vocabulary)).map(([name, path]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              <Copyable text={site.baseUrl + path} label={`the address for ${name}`} />
            </dd>
          </div>
        ))}
      </dl>
      <a className="more" href={`${site.basePath}/api_doc`}>
        API documentation
      </a>
    </Section>
  );
}

export function About(content: ContentOf<'about'>): ReactNode {
  const { description, rows, counts, languages } = content;
  const { site } = useApp();
  const { id, label, uri, project } = useVocabulary();
  const [isEditing, setEditing] = useEditMode();
  useEffect(() => {
    // A hash IRI leads here, because browsers keep its last part from the server.
    if (location.hash.length > 1 && location.hash !== '#content' && uri.startsWith(site.baseUrl))
      location.replace(pageUrl(site, '/concept', { uri: uri.replace(/#.*/, '') + location.hash }));
  }, [site, uri]);
  const mayEdit = useMayEdit('administrator') && !isEditing;
  return (
    <article>
      <header className="heading">
        <div>
          <h1>
            <Text text={label} />
          </h1>
          <p className="lead">
            {counted(counts.concepts, 'concept')}
            {counts.collections > 0 && ` · ${counted(counts.collections, 'group')}`}
          </p>
        </div>
        {mayEdit && (
          <div className="actions with-script">
            <button type="button" className="button" onClick={() => setEditing(true)}>
              <Icon name="edit" /> Edit
            </button>
            <Link className="button" href={pageUrl(site, '/import', { project, scheme: id })}>
              <Icon name="upload" /> Update from a file
            </Link>
          </div>
        )}
      </header>
      {isEditing ? (
        <EditorSlot task={{ view: 'edit', uri, project, onClose: () => setEditing(false) }} />
      ) : (
        <>
          {description.map((value, index) => (
            <div className="definition" key={String(index)}>
              <Value value={value} />
            </div>
          ))}
          {languages.length > 0 && (
            <Section title="Languages">
              <Languages {...content} />
            </Section>
          )}
          <Downloads />
          {rows.length > 0 && (
            <Section title="Details">
              <Rows rows={rows} />
            </Section>
          )}
          <Addresses />
        </>
      )}
    </article>
  );
}
