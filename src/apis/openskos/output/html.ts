// Writes an answer as a plain page to browse the API with.

import escapeHtml from 'escape-html';
import { shortener } from '../../../formats/rdf/serialiser.js';
import { type Prefixes, propertyIri } from '../../../model/rdf/namespaces.js';
import type { Literal } from '../../../model/rdf/values.js';
import type { Label } from '../../../model/text/language.js';
import { type Captions, pageCaption } from './captions.js';
import { FORMAT_NAMES } from './formats.js';
import { Gaps } from './gaps.js';
import type { Node, OutputLink, OutputValue } from './graph.js';

const STYLE = `:root{color-scheme:light dark}body{font:16px/1.5 system-ui,sans-serif;margin:1.5rem auto;max-width:70rem;padding:0 1rem;overflow-wrap:anywhere}
h1{font-size:1.25rem}dl{display:grid;grid-template-columns:minmax(8rem,max-content) 1fr;gap:.2rem 1rem;margin:.25rem 0}dt{grid-column:1;opacity:.75}
dd{grid-column:2;margin:0}dd>div{border-left:2px solid #8886;padding-left:.75rem;margin-bottom:.5rem}small{opacity:.75}ol{margin:0}nav a{margin-right:.75rem}`;

const ROUTES: Partial<Record<NonNullable<OutputLink['kind']>, string>> = {
  concept: 'concept',
  collection: 'collection',
  scheme: 'conceptscheme',
  label: 'label',
  relationType: 'relationtype',
  set: 'set',
  institution: 'institution',
  user: 'user',
  profile: 'searchprofile',
};

function anchor(href: string, label: string): string {
  return `<a href="${escapeHtml(href)}">${escapeHtml(label)}</a>`;
}

function inLanguage([lang, text]: Label): string {
  return `<bdi${lang ? ` lang="${escapeHtml(lang)}"` : ''}>${escapeHtml(text)}</bdi>`;
}

export function htmlPage(base: string, title: string, content: string): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title><style>${STYLE}</style></head><body><nav>${anchor(base, 'OpenSKOS API')}</nav>
<main><h1>${escapeHtml(title)}</h1>${content}</main></body></html>`;
}

/** `address` is the request's own URL. */
export function htmlOf(
  root: Node,
  prefixes: Prefixes,
  base: string,
  address: URL,
  captions: Captions,
): Iterable<string> {
  const gaps = new Gaps();
  const shorten = shortener(prefixes, /^[\w.%-]+$/);
  const addressOf = ({ uri, kind }: OutputLink): string | undefined => {
    const route = kind && ROUTES[kind];
    const level = kind === 'relationType' || kind === 'profile' ? '' : '&level=2';
    if (route) return `${base}/${route}?uri=${encodeURIComponent(uri)}${level}&format=html`;
    return /^https?:\/\//.test(uri) ? uri : undefined;
  };
  const link = (end: OutputLink, caption = captions.get(end.uri)): string => {
    const href = addressOf(end);
    const text = caption ? inLanguage(caption) : escapeHtml(shorten(end.uri) ?? end.uri);
    const title = `title="${escapeHtml(end.uri)}"`;
    return href === undefined ? `<span ${title}>${text}</span>` : `<a href="${escapeHtml(href)}" ${title}>${text}</a>`;
  };
  const literal = ({ value, lang, datatype }: Literal): string => {
    const note = lang ?? (datatype && (shorten(datatype) ?? datatype));
    return `${inLanguage([lang ?? '', value])}${note ? ` <small>${escapeHtml(note)}</small>` : ''}`;
  };
  const term = (value: OutputValue, caption?: Label): string => {
    if ('later' in value)
      return gaps.leave(() =>
        value
          .later()
          .map((each) => term(each))
          .join('</dd><dd>'),
      );
    if ('node' in value) return `<div>${link(value.node, caption)}${members(value.node.properties)}</div>`;
    if ('uri' in value) return link(value, caption);
    if ('list' in value) return `<ol>${value.list.map((item) => `<li>${term(item)}</li>`).join('')}</ol>`;
    return 'properties' in value ? `<div>${members(value.properties)}</div>` : literal(value);
  };
  const members = (properties: Node['properties']): string => {
    const rows = Object.entries(properties)
      .filter(([, values]) => values.length > 0)
      .map(
        ([name, values]) =>
          `<dt>${escapeHtml(shorten(propertyIri(name)) ?? name)}</dt>${values.map((value) => `<dd>${term(value, pageCaption(name))}</dd>`).join('')}`,
      );
    return `<dl>${rows.join('')}</dl>`;
  };
  const firstNames = new Map([...FORMAT_NAMES].reverse().map(([name, format]) => [format, name]));
  const formats = [...firstNames.values()]
    .reverse()
    .filter((name) => name !== 'html')
    .map((name) => {
      const url = new URL(address);
      url.searchParams.set('format', name);
      return anchor(url.href, name);
    });
  const content = `<p><small>${escapeHtml(root.uri)}</small></p><nav aria-label="Other formats">${formats.join(' ')}</nav>${members(root.properties)}`;
  return gaps.filled(htmlPage(base, captions.get(root.uri)?.[1] ?? root.uri, content));
}
