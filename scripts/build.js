// Compiles src/ into dist/. Plain JavaScript, because it runs before anything is built.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createBuilder } from 'vite';

const root = dirname(import.meta.dirname);
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

rmSync(join(root, 'dist'), { recursive: true, force: true });
// Compiler messages go to standard error, which leaves standard output to the command that needed the build.
execFileSync(process.execPath, [join(typescript, 'bin', 'tsc'), '--noEmitOnError'], {
  cwd: root,
  stdio: ['ignore', 2, 2],
});
// The pages are bundled twice, for browsers and for the server. The bundles replace what the compiler made of them.
for (const folder of ['ui', 'editor']) rmSync(join(root, 'dist', 'web', folder), { recursive: true });
// Vite would otherwise follow a caller's NODE_ENV, and bundle React's development build.
process.env.NODE_ENV = 'production';
await (await createBuilder({ configFile: join(root, 'vite.config.js'), configLoader: 'native' })).buildApp();
// Served as they are to browsers that take gzip.
const assets = join(root, 'dist', 'web', 'public', 'assets');
for (const name of readdirSync(assets))
  writeFileSync(join(assets, `${name}.gz`), gzipSync(readFileSync(join(assets, name)), { level: 9 }));
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
