// Checks that a newcomer can find their way in the source: by its folders, its first lines and the manual's paths.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { groupBy } from '../../src/model/iterables.js';
import { ROOT } from '../support/command.js';

const SOURCE = join(ROOT, 'src');
const MAX_FILES_IN_FOLDER = 20;
const files = readdirSync(SOURCE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());

test('every source file opens with a comment', () => {
  const paths = files
    .filter(({ name }) => /\.(tsx?|css)$/.test(name))
    .map(({ parentPath, name }) => join(parentPath, name));
  expect(paths.filter((path) => !/^(#!.*\n)?\/[/*] \S/.test(readFileSync(path, 'utf8')))).toEqual([]);
});

test('no folder of the source is crowded', () => {
  const folders = [...groupBy(files, ({ parentPath }) => parentPath)];
  expect(folders.filter(([, own]) => own.length > MAX_FILES_IN_FOLDER).map(([folder]) => folder)).toEqual([]);
});

test('the source paths that the manual names exist', () => {
  const manual = readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => readFileSync(join(ROOT, 'docs', name), 'utf8'));
  const paths = manual.join('\n').match(/(?<=`(src\/)?)(apis|cli|core|formats|model|server|store|web)\/[\w/.-]+(?=`)/g);
  expect(paths.length).toBeGreaterThan(0);
  expect(paths.filter((path) => !existsSync(join(SOURCE, path)))).toEqual([]);
});
