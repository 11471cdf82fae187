// Renders a whole HTML document on the server, with the page's data for the browser's script.

import { renderToStaticMarkup, renderToString } from 'react-dom/server';
import type { Indexing, PageData } from '../common/page.js';
import { App, documentTitle } from './app.js';
import { treeMarkup } from './tree/markup.js';

/** Paths below the base. */
export interface Assets {
  script: string;
  style: string;
  icon: string;
}

export function renderDocument(page: PageData, assets: Assets, indexing: Indexing | undefined): string {
  const { basePath } = page.site;
  const head = renderToStaticMarkup(
    <>
      <meta charSet="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <meta name="color-scheme" content="light dark" />
      <title>{documentTitle(page)}</title>
      {indexing ? (
        <>
          <meta name="description" content={indexing.description} />
          <link rel="canonical" href={indexing.canonical} />
        </>
      ) : (
        <meta name="robots" content="noindex" />
      )}
      <link rel="icon" href={basePath + assets.icon} />
      <link rel="stylesheet" href={basePath + assets.style} />
      <script type="module" src={basePath + assets.script} />
    </>,
  );
  // Without "<", no text in the data can end the element that holds it.
  const data = JSON.stringify(page).replaceAll('<', '\\u003c');
  const app = renderToString(<App first={page} treeRows={page.tree && treeMarkup(page, page.tree)} />);
  const body = `<div id="app">${app}</div><script type="application/json" id="page">${data}</script>`;
  return `<!doctype html><html lang="en"><head>${head}</head><body>${body}</body></html>`;
}
