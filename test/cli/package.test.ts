import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, serve } from '../support/command.js';
import { scratchFolder } from '../support/places.js';

const EXAMPLE = join(ROOT, 'examples', 'instruments.ttl');

async function succeed(command, cwd) {
  const { code, stdout, stderr } = await run(command, { cwd });
  if (code !== 0) throw new Error(`${command.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** The project's files, unbuilt, with this checkout's dependencies. */
async function freshCopy() {
  const copy = scratchFolder();
  const files = await succeed(['git', 'ls-files', '--cached', '--others', '--exclude-standard'], ROOT);
  for (const file of files.trim().split('\n')) cpSync(join(ROOT, file), join(copy, file), { preserveTimestamps: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  return copy;
}

test('the start script builds, and serves the example on an empty database', async () => {
  const cwd = await freshCopy();
  const server = await serve([process.execPath, 'scripts/start.js'], { cwd });
  expect((await server.get('/api/v1/autocomplete?text=提琴')).items).toHaveLength(3);
  expect(server.output.stderr).not.toContain('warning');
});

test('the packed package serves and works as a typed library with its declared dependencies alone', async () => {
  const copy = await freshCopy();
  const [{ filename }] = JSON.parse(await succeed(['npm', 'pack', '--json'], copy));
  const app = scratchFolder();
  const installed = join(app, 'node_modules', 'termarium');
  mkdirSync(installed, { recursive: true });
  await succeed(['tar', 'xzf', join(copy, filename), '--strip-components=1'], installed);
  // Linked instead of installed, which spares the registry and a compilation of SQLite.
  const { dependencies, bin } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  for (const name of [...Object.keys(dependencies), '@types/node']) {
    mkdirSync(join(app, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(app, 'node_modules', name));
  }
  const server = await serve([join(installed, bin.termarium), 'serve', EXAMPLE], { cwd: app });
  expect((await server.get('/api/v1/search?text=fiddle')).items[0].label.value).toBe('violin');

  writeFileSync(
    join(app, 'use.mts'),
    `
    import { text } from 'node:stream/consumers';
    import { openDatabase, type SearchResult, TermariumError } from 'termarium';
    const database = await openDatabase('library.db');
    const report = await database.importFile(${JSON.stringify(EXAMPLE)}, { project: 'music' });
    const found: SearchResult = await database.search('geige', { lang: 'de' });
    const lines = (await text(await database.export({ format: 'ntriples' }))).trim().split('\\n');
    const refusal = await database.search('(').catch((error: unknown) => error instanceof TermariumError && error.code);
    const server = await database.createServer({ logLevel: 'silent' });
    const { status } = await fetch((await server.listen({ port: 0 })).url + '/health');
    await server.close();
    await database.close();
    console.log(JSON.stringify([found.items[0]?.label?.value, lines.length === report.triples, refusal, status]));`,
  );
  await succeed(
    [
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--types',
      'node',
      'use.mts',
    ],
    app,
  );
  expect(JSON.parse(await succeed([process.execPath, 'use.mjs'], app))).toEqual(['Violine', true, 'invalid', 200]);
});

test('the linter holds imports to the layers', async () => {
  const copy = await freshCopy();
  await succeed(['git', 'init', '--quiet'], copy);
  const imports = {
    'src/model/bad.ts': '../store/sql.js',
    'src/model/io.ts': 'node:fs',
    'src/store/bad.ts': '../core/database.js',
    'src/formats/rdf/bad.ts': '../../store/sql.js',
    'src/core/bad.ts': '../apis/v1/api.js',
    'src/core/query.ts': 'kysely',
    'src/apis/v1/bad.ts': '../../store/sql.js',
    'src/apis/other/bad.ts': '../v1/api.js',
    'src/apis/other/deep/bad.ts': '../../v1/api.js',
    'src/server/bad.ts': '../cli/output.js',
    'src/cli/bad.ts': '../store/open.js',
    'src/apis/other/good.ts': '../shared/etags.js',
    'src/apis/other/deep/good.ts': '../../../core/database.js',
  };
  for (const [file, source] of Object.entries(imports)) {
    mkdirSync(join(copy, file, '..'), { recursive: true });
    writeFileSync(join(copy, file), `import * as other from '${source}';\n\nexport const used: unknown = other;\n`);
  }
  const biome = [process.execPath, join(ROOT, 'node_modules/@biomejs/biome/bin/biome')];
  const { stdout, stderr } = await run(
    [...biome, 'lint', '--reporter=concise', '--max-diagnostics=100', '--colors=off', 'src'],
    { cwd: copy },
  );
  const refused = [...(stdout + stderr).matchAll(/(src\S+\.ts):.*noRestrictedImports/g)].map((match) => match[1]);
  expect([...new Set(refused)].sort()).toEqual(
    Object.keys(imports)
      .filter((file) => !file.endsWith('good.ts'))
      .sort(),
  );
});
