import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { EXAMPLE_FILE } from '../../src/core/installation.js';
import { afterThisFile } from '../support/leftovers.js';
import { chooser } from '../support/random.js';
import { importText, siteWith, uriOf } from '../support/site.js';

export const PASSWORD = 'a long password';
export const I = 'https://example.org/instruments/';
export const PHONE = { viewport: { width: 375, height: 740 }, isMobile: true, hasTouch: true };

const LAG = Number(process.env.TEST_LAG ?? 0);
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

const hasBrowser = executablePath !== undefined || process.env.CI === 'true';
if (!hasBrowser) console.warn('No Chromium on PATH, and CHROMIUM is not set: the tests in a browser are skipped.');

export const browserTest = test.skipIf(!hasBrowser || process.env.TEST_QUICK);

let launched: ReturnType<typeof chromium.launch> | undefined;

async function launch() {
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update'],
  });
  afterThisFile(() => {
    launched = undefined;
    return browser.close();
  });
  return browser;
}

export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

export function conceptPath(name, query = {}) {
  return `/concept?${new URLSearchParams({ uri: uriOf(name), ...query })}`;
}

/** Brings out races that loopback hides. */
function delayRequests(context) {
  const { below } = chooser();
  return context.route('**', async (route) => {
    await sleep(below(below(LAG) + 1));
    await route.fallback();
  });
}

export async function exampleSite(backend = 'sqlite') {
  const site = await siteWith(backend);
  await importText(site.database, readFileSync(EXAMPLE_FILE), { name: 'instruments.ttl' });
  return site;
}

/** A visitor with cookies of their own. The test fails on a script's error, a broken policy, or another host. */
export async function visit(site, { as, ...options } = {}) {
  launched ??= launch();
  const context = await (await launched).newContext({ baseURL: site.url, reducedMotion: 'reduce', ...options });
  context.setDefaultTimeout(20_000);
  if (LAG > 0) await delayRequests(context);
  const trouble = [];
  const { origin } = new URL(site.url);
  await context.route(new RegExp(`^(?!${origin}/)`), (route) => {
    trouble.push(route.request().url());
    return route.abort();
  });
  context.on('weberror', (error) => trouble.push(error.error().message));
  context.on('console', (message) => {
    if (message.type() === 'error' && !message.text().includes('status of 4')) trouble.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(trouble).toEqual([]);
  });
  if (as) {
    // A key serves as well as a session, and spares the slow hashing of a password.
    const { key } = as === 'admin' ? site : await site.as(as);
    await context.addCookies([{ name: 'termarium_session', value: key, url: site.url }]);
  }
  return toolsFor(await context.newPage(), options.javaScriptEnabled !== false);
}

function toolsFor(page, hasScript) {
  const named =
    (role) =>
    (name, within = page) =>
      within.getByRole(role, { name, exact: true });
  const [button, link] = [named('button'), named('link')];
  const live = async () => {
    if (hasScript) await page.locator('html[data-live]').waitFor({ state: 'attached' });
  };
  return {
    page,
    button,
    link,
    live,
    main: page.getByRole('main'),
    dialog: page.getByRole('dialog'),
    field: (label) => page.getByLabel(label, { exact: true }),
    row: (name) => page.getByRole('treeitem').filter({ has: page.getByText(name, { exact: true }) }),
    titled: (name) => page.getByRole('heading', { level: 1 }).filter({ hasText: name }).waitFor(),
    async open(path) {
      await page.goto(path);
      await live();
    },
    async menu(name, item) {
      await page.locator('summary.button', { hasText: name }).click();
      await page.locator('.menu[open]').getByText(item, { exact: true }).click();
    },
    async pick(label, text, option = text) {
      await page.getByRole('combobox', { name: label }).fill(text);
      await page.getByRole('option').filter({ hasText: option }).first().click();
    },
    /** Waits for the notice, and for the page to show the change. */
    async done(text) {
      await page.locator('.toast').filter({ hasText: text }).waitFor();
      await page.locator('main[aria-busy=false]:not(:has(.description))').waitFor();
    },
    /** What axe finds, and whether the page is wider than the screen. */
    async faults() {
      await page.evaluate(AXE);
      return page.evaluate(async () => {
        const { violations } = await globalThis.axe.run({ resultTypes: ['violations'] });
        const found = violations.map(({ id, impact, nodes }) => `${impact} ${id}: ${nodes[0].html.slice(0, 160)}`);
        const { scrollWidth, clientWidth } = document.documentElement;
        return scrollWidth > clientWidth ? [...found, 'wider than the screen'] : found;
      });
    },
  };
}
