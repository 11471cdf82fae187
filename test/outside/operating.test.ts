// Installs and configures the server as its operators do.
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, serve, TERMARIUM } from '../support/command.js';
import { scratchFolder } from '../support/places.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test('every flag of serve has a variable, which the manual names', async () => {
  const { stdout } = await run([...TERMARIUM, 'serve', '--help']);
  const flags = stdout.split(/\n {2}(?=-)/).filter((entry) => entry.startsWith('--'));
  expect(flags.length).toBeGreaterThan(12);
  for (const entry of flags) {
    const variable = `TERMARIUM_${/^--([\w-]+)/.exec(entry)[1].toUpperCase().replaceAll('-', '_')}`;
    expect(entry.replace(/\s+/g, ' ')).toContain(`env: ${variable})`);
    expect(read('docs/command-line.md')).toContain(`\`${variable}\``);
  }
});

test('variables configure the server, a flag goes before them, and an empty one is none', async () => {
  const env = {
    TERMARIUM_PORT: '1',
    TERMARIUM_BASE_URL: '',
    TERMARIUM_EXAMPLE: 'true',
    TERMARIUM_LOG_LEVEL: 'silent',
    TERMARIUM_PREFIX: 'one=http://example.org/1/ two=http://example.org/2#',
  };
  const server = await serve([...TERMARIUM, 'serve'], { env });
  expect((await server.get('/api/v1/projects')).items).toHaveLength(1);
  expect((await fetch(`${server.url}/openskos/concepts?props=one:a,two:b`)).status).toBe(200);
  expect((await server.stop()).stderr).not.toContain('"level"');

  const without = await serve([...TERMARIUM, 'serve'], { env: { TERMARIUM_EXAMPLE: 'false' } });
  expect((await without.get('/api/v1/projects')).items).toEqual([]);
  for (const name of ['TERMARIUM_EXAMPLE', 'TERMARIUM_PORT']) {
    const { code, stderr } = await run([...TERMARIUM, 'serve'], { env: { [name]: 'perhaps' } });
    expect([code, stderr]).toEqual([1, expect.stringContaining(name)]);
  }
});

test('a SQLite module that is missing or does not fit gets one line of advice', async () => {
  const app = scratchFolder();
  const driver = join(app, 'node_modules', 'better-sqlite3');
  for (const name of ['package.json', 'lib'])
    cpSync(join(ROOT, 'node_modules', 'better-sqlite3', name), join(driver, name), { recursive: true });
  for (const name of ['package.json', 'dist']) cpSync(join(ROOT, name), join(app, name), { recursive: true });
  for (const name of [...Object.keys(JSON.parse(read('package.json')).dependencies), 'bindings']) {
    const path = join(app, 'node_modules', name);
    mkdirSync(join(path, '..'), { recursive: true });
    if (!existsSync(path)) symlinkSync(join(ROOT, 'node_modules', name), path);
  }
  const advice = async () => (await run([process.execPath, join(app, 'dist/cli/main.js'), 'serve'])).stderr;
  expect(await advice()).toMatch(/^termarium: .* was not built .* npm run install --prefix ".*better-sqlite3"\n$/);
  mkdirSync(join(driver, 'build'));
  writeFileSync(join(driver, 'build', 'better_sqlite3.node'), 'of another system');
  expect(await advice()).toMatch(/^termarium: .* was built for another Node\.js.*\n$/);
});

test('what gets installed runs on Node 20, and only SQLite needs an install script', () => {
  const installed = Object.entries(JSON.parse(read('package-lock.json')).packages).filter(([, { dev }]) => !dev);
  const isTooNew = ({ engines }) => /^(>=|\^) ?(2[1-9]|[3-9]\d)/.test(engines?.node ?? '');
  expect(installed.filter(([, each]) => isTooNew(each)).map(([path]) => path)).toEqual([]);
  expect(installed.filter(([, each]) => each.hasInstallScript).map(([path]) => path)).toEqual([
    'node_modules/better-sqlite3',
  ]);
  expect(read('README.md')).toContain('--allow-scripts=better-sqlite3');
});
