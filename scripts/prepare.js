// npm runs this after installing, before packing, and in its temporary clone when it installs from a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);

// With --global, npm installs no compiler into the clone.
if (!existsSync(join(root, 'node_modules', 'typescript'))) {
  execSync('npm ci --global=false --location=project --prefix=. --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
}

await import('./build.js');
