// npm runs this after installing, before packing, and in its temporary clone when it installs from a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);

// With --global, npm installs no compiler into the clone.
if (!existsSync(join(root, 'node_modules', 'typescript'))) {
  // npm 11 hands on the --allow-scripts of a global installation, and refuses it in any other.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_allow.scripts$/i.test(name)),
  );
  execSync('npm ci --global=false --location=project --prefix=. --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: root,
    env,
    stdio: ['ignore', 2, 2],
  });
}

await import('./build.js');
