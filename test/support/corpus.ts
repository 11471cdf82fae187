// Access to the real vocabularies in TERMARIUM_CORPUS, and sites that several tests share.
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { importInBackground } from '../../src/core/jobs/jobs.js';
import { OPERATOR } from '../../src/model/access.js';
import { siteLocation } from './places.js';
import { openSite } from './site.js';

export function corpusPath(name) {
  return join(process.env.TERMARIUM_CORPUS, name);
}

/** Tests on outside data, which say so when they are skipped. */
export function describeWithCorpus(title, define) {
  if (process.env.TERMARIUM_CORPUS) describe(title, define);
  else test.skip(`${title}: skipped, because TERMARIUM_CORPUS is not set`);
}

export function importCorpus(site, name, options = {}) {
  return importInBackground(site.database, OPERATOR, { path: corpusPath(name), name: basename(name) }, options);
}

/** One site for all tests of a block. The object is filled in before the first of them. */
export function sharedSite(backend, prepare, options) {
  const site = {};
  beforeAll(async () => {
    Object.assign(site, await openSite(await siteLocation(backend), options));
    // A test may be busy for longer than a connection is usually kept.
    site.app.server.keepAliveTimeout = 600_000;
    await prepare(site);
  }, 600_000);
  afterAll(() => site.close());
  return site;
}
