// Writes an answer as a plain page to browse the API with.

import escapeHtml from 'escape-html';
import { shortener } from '../../../formats/rdf/serialiser.js';
import { type Prefixes, propertyIri } from '../../../model/rdf/namespaces.js';
import type { Literal } from '../../../model/rdf/values.js';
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

export function htmlPage(base: string, title: string, content: string): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title><style>${STYLE}</style></head><body><nav>${anchor(base, 'OpenSKOS API')}</nav>
<main><h1>${escapeHtml(title)}</h1>${content}</main></body></html>`;
}

/** `address` is the request's own URL. */
export function htmlOf(root: Node, prefixes: Prefixes, base: string, address: URL): Iterable<string> {
  const gaps = new Gaps();
  const shorten = shortener(prefixes, /^[\w.%-]+$/);
  const link = ({ uri, kind }: OutputLink): string => {
    const route = kind && ROUTES[kind];
    const level = kind === 'relationType' || kind === 'profile' ? '' : '&level=2';
    if (route) return anchor(`${base}/${route}?uri=${encodeURIComponent(uri)}${level}&format=html`, uri);
    return /^https?:\/\//.test(uri) ? anchor(uri, shorten(uri) ?? uri) : escapeHtml(uri);
  };
  const literal = ({ value, lang, datatype }: Literal): string => {
    const note = lang ?? (datatype && (shorten(datatype) ?? datatype));
    return `<bdi${lang ? ` lang="${escapeHtml(lang)}"` : ''}>${escapeHtml(value)}</bdi>${note ? ` <small>${escapeHtml(note)}</small>` : ''}`;
  };
  const term = (value: OutputValue): string => {
    if ('later' in value) return gaps.leave(() => value.later().map(term).join('</dd><dd>'));
    if ('node' in value) return `<div>${link(value.node)}${members(value.node.properties)}</div>`;
    if ('uri' in value) return link(value);
    if ('list' in value) return `<ol>${value.list.map((item) => `<li>${term(item)}</li>`).join('')}</ol>`;
    return 'properties' in value ? `<div>${members(value.properties)}</div>` : literal(value);
  };
  const members = (properties: Node['properties']): string => {
    const rows = Object.entries(properties)
      .filter(([, values]) => values.length > 0)
      .map(
        ([name, values]) =>
          `<dt>${escapeHtml(shorten(propertyIri(name)) ?? name)}</dt>${values.map((value) => `<dd>${term(value)}</dd>`).join('')}`,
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
  const content = `<nav aria-label="Other formats">${formats.join(' ')}</nav>${members(root.properties)}`;
  return gaps.filled(htmlPage(base, root.uri, content));
}
