// Every relative link and picture in the README and the manual leads to a file, and to a heading if it names one.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';

const MANUAL = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

function proseOf(file) {
  return readFileSync(file, 'utf8').replace(/^```.*?^```/gms, '');
}

/** The anchor that GitHub gives a heading. */
function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

function anchorsOf(file) {
  return [...proseOf(file).matchAll(/^#+ (.+)$/gm)].map(([, heading]) => anchorOf(heading));
}

function relativeLinksOf(file) {
  const targets = [...proseOf(file).matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
  return targets.filter((target) => !/^[a-z]+:/.test(target));
}

function resolves(link, from) {
  const [path, anchor] = link.split('#');
  const file = path === '' ? from : join(dirname(from), path);
  return existsSync(file) && (anchor === undefined || anchorsOf(file).includes(anchor));
}

test.each(['README.md', ...MANUAL])('the links of %s resolve', (page) => {
  const file = join(ROOT, page);
  expect(relativeLinksOf(file).filter((link) => !resolves(link, file))).toEqual([]);
});

test('the README links to every page of the manual', () => {
  const linked = relativeLinksOf(join(ROOT, 'README.md'));
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});
