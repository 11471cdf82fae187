import { lazy } from 'react';
import { hydrateRoot } from 'react-dom/client';
import type { Page } from '../common/page.js';
import { App } from './app.js';

// Readers never load it.
const Editor = lazy(async () => ({ default: (await import('../editor/editor.js')).Editor }));

const root = document.getElementById('app');
const page: Page = JSON.parse(document.getElementById('page')?.textContent ?? '');
if (root) hydrateRoot(root, <App first={page} editor={Editor} />);
