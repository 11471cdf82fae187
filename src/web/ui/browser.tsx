// Starts the browser's script, which takes over the page that the server rendered.

import { lazy } from 'react';
import { hydrateRoot } from 'react-dom/client';
import type { PageData } from '../common/page.js';
import { App } from './app.js';

// The editor is a script of its own, which those who only read never load.
const Editor = lazy(async () => ({ default: (await import('../editor/editor.js')).Editor }));

const root = document.getElementById('app');
const page: PageData = JSON.parse(document.getElementById('page')?.textContent ?? '');
if (root) hydrateRoot(root, <App first={page} editor={Editor} />);
