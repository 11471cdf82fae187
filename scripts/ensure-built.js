// Installs and builds what is missing or out of date, so that a fresh clone needs one command.
import { execFileSync, execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);

/** @param {string} path @returns {number} */
function changedAt(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

// npm writes this file when an installation is complete.
if (changedAt('node_modules/.package-lock.json') + 2000 < changedAt('package-lock.json')) {
  console.error('Installing dependencies. Where SQLite has to be compiled, this takes a minute or two.');
  execSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', { cwd: root, stdio: ['ignore', 2, 2] });
}

const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }).map((name) => join('src', name));
if (
  Math.max(...['src', 'tsconfig.json', 'vite.config.js', ...sources].map(changedAt)) > changedAt('dist/cli/main.js')
) {
  console.error('Building.');
  execFileSync(process.execPath, [join(root, 'scripts', 'build.js')], { stdio: 'inherit' });
}
