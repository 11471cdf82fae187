// Holds the coverage that `npm test -- --coverage` measured to its thresholds. With `--raise`, it lifts them first.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);
const THRESHOLDS = '.ci/coverage.json';
const SUMMARY = 'build/coverage/coverage-summary.json';
/** Races and refactoring move the percentages a little, so a threshold stays at least this far below them. */
const MARGIN = 0.5;

/** @typedef {Record<string, number>} Thresholds */

/** @param {string} path */
function readJson(path) {
  return JSON.parse(readFileSync(join(root, path), 'utf8'));
}

/** @param {string[]} args */
function git(...args) {
  return execFileSync('git', args, { cwd: root, encoding: 'utf8' });
}

/** @returns {Thresholds[]} */
function committedThresholds() {
  const commits = git('log', '--format=%H', '--diff-filter=AM', '--', THRESHOLDS).split('\n').filter(Boolean);
  return commits.map((commit) => JSON.parse(git('show', `${commit}:./${THRESHOLDS}`)));
}

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

/** @type {Thresholds} */
const thresholds = readJson(THRESHOLDS);
const { total } = readJson(SUMMARY);
const history = committedThresholds();
const isRaising = process.argv.includes('--raise');

for (const measure of ['statements', 'branches', 'functions', 'lines']) {
  const measured = Number(total[measure].pct);
  const possible = Math.floor(measured - MARGIN);
  const stated = thresholds[measure] ?? 0;
  const threshold = isRaising && possible > stated ? possible : stated;
  const highest = Math.max(0, ...history.map((earlier) => earlier[measure] ?? 0));
  thresholds[measure] = threshold;
  const advice = possible > threshold ? `; \`npm run coverage:raise\` would make that ${possible}%` : '';
  console.log(`Coverage of ${measure} is ${measured}%, and must be at least ${threshold}%${advice}.`);
  // A run that measured nothing gives no number, which has to fail too.
  if (!(measured >= threshold)) fail(`Too few ${measure} are covered. build/coverage/index.html shows which are not.`);
  if (threshold < highest) fail(`The threshold for ${measure} was ${highest}% before, and may only rise.`);
}
if (isRaising) writeFileSync(join(root, THRESHOLDS), `${JSON.stringify(thresholds, null, 2)}\n`);
