// Builds the addresses of pages, passing on the reader's choices.

import type { Site } from './page.js';

export type UrlQuery = Record<string, string | string[] | number | boolean | undefined>;

/** A page has hundreds of links, so this makes as few objects as it can. */
export function withQuery(path: string, query: UrlQuery): string {
  const search = new URLSearchParams();
  for (const name in query) {
    const value = query[name] ?? '';
    for (const each of Array.isArray(value) ? value : [value]) if (each !== '') search.append(name, String(each));
  }
  const text = search.toString();
  return text === '' ? path : `${path}?${text}`;
}

/** A page of this server, with the reader's choices. */
export function pageUrl({ basePath, lang, deprecated }: Site, path: string, query: UrlQuery = {}): string {
  return withQuery(basePath + path, { ...query, lang, deprecated });
}

export function vocabularyUrl(site: Site, id: string, section = '', query: UrlQuery = {}): string {
  return pageUrl(site, `/vocabularies/${encodeURIComponent(id)}${section && `/${section}`}`, query);
}

/** The page that is open, with some parameters changed. */
export function changedUrl({ basePath, url }: Site, changes: UrlQuery): string {
  const { pathname, searchParams } = new URL(url, 'http://localhost');
  return withQuery(basePath + pathname, { ...Object.fromEntries(searchParams), ...changes });
}

/** Only these become links, so that `javascript:` and its like stay text. */
export function isWebAddress(uri: string): boolean {
  return /^(https?:\/\/|mailto:)/i.test(uri);
}

/** What the URIs of vocabularies that are made in the pages start with, so that they lead to this server. */
export function ownUriRoot({ baseUrl }: Site): string {
  return `${baseUrl}/id/`;
}
