// Works out what a page tells search engines: its one address and what it is about, or that it is not for them.

import { isDeprecated } from '../../model/status.js';
import { plainText } from '../../model/wording/plain-text.js';
import type { Indexing, PageData, ViewContent } from '../common/page.js';
import type { Shown } from '../common/shown.js';
import { withQuery } from '../common/urls.js';

const MAX_DESCRIPTION_LENGTH = 300;
const LISTS: ViewContent['view'][] = ['index', 'top', 'recent', 'deprecated'];

function firstText(values: Shown[]): string | undefined {
  for (const value of values) {
    if ('text' in value) return value.text.value;
    if ('html' in value) return plainText({ value: value.html, hasMarkup: true }).value;
  }
  return undefined;
}

/** Undefined for a page that is not to be indexed. */
function descriptionOf({ content, vocabulary, title }: PageData): string | undefined {
  if (content.view === 'home')
    return 'Thesauri, classifications and other vocabularies to search, browse and download.';
  if (!vocabulary || vocabulary.private || vocabulary.hidden) return undefined;
  const name = vocabulary.label.value;
  if (content.view === 'about') return firstText(content.description) || `The vocabulary ${name}.`;
  if (content.view !== 'concept') return LISTS.includes(content.view) ? `${name}: ${title}.` : undefined;
  const { concept, tab } = content;
  const isPublished = concept.status === 'approved' || isDeprecated(concept.status);
  if (!isPublished || tab.name !== 'details') return undefined;
  return firstText(tab.details.definitions) || `${title}, in the vocabulary ${name}.`;
}

/** Without the parameters that only say how the reader came, or what they fold away. */
function canonicalOf({ site: { baseUrl, url, lang }, content }: PageData): string {
  if (content.view === 'concept') return withQuery(`${baseUrl}/concept`, { uri: content.concept.uri, lang });
  const { pathname, searchParams } = new URL(url, 'http://localhost');
  const path = pathname.replace(/(?<=.)\/$/, '');
  const letter = content.view === 'index' ? (searchParams.get('letter') ?? '') : '';
  return withQuery(baseUrl + path, { letter, offset: Number(searchParams.get('offset')) || '', lang });
}

function shortened(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  if (line.length <= MAX_DESCRIPTION_LENGTH) return line;
  // The cut may leave half a word, or half a surrogate pair.
  return `${line.slice(0, MAX_DESCRIPTION_LENGTH - 1).replace(/ \S{0,30}$|[\ud800-\udbff]$/, '')}…`;
}

export function indexingOf(page: PageData): Indexing | undefined {
  const description = descriptionOf(page);
  return description === undefined ? undefined : { canonical: canonicalOf(page), description: shortened(description) };
}
