// Compiles src/ into dist/. Plain JavaScript, because it runs before anything is built.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

rmSync(join(root, 'dist'), { recursive: true, force: true });
// Compiler messages go to standard error, which leaves standard output to the command that needed the build.
execFileSync(process.execPath, [join(typescript, 'bin', 'tsc'), '--noEmitOnError'], {
  cwd: root,
  stdio: ['ignore', 2, 2],
});
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
