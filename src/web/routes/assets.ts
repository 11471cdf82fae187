// Finds and serves the built script, stylesheet and icon.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { required } from '../../model/errors.js';
import type { Assets } from '../ui/document.js';

// From the package's root, so that it is the same folder whether this file runs from src or from dist.
const PUBLIC = new URL('../../../dist/web/public/', import.meta.url);

const manifest: Record<string, { file: string }> = JSON.parse(readFileSync(new URL('manifest.json', PUBLIC), 'utf8'));

function builtFrom(source: string): string {
  return `/${required(manifest[`src/web/${source}`], `bundle of ${source}`).file}`;
}

export const ASSETS: Assets = {
  script: builtFrom('ui/browser.tsx'),
  style: builtFrom('styles/main.css'),
  icon: builtFrom('styles/icon.svg'),
};

/** Their names hold a digest, so browsers may keep them for good. */
export function serveAssets(server: FastifyInstance): void {
  server.register(fastifyStatic, {
    root: fileURLToPath(new URL('assets', PUBLIC)),
    prefix: '/assets/',
    wildcard: false,
    decorateReply: false,
    preCompressed: true,
    globIgnore: ['*.gz'],
    immutable: true,
    maxAge: '1y',
  });
}
