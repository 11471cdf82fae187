// Runs the built command and other programs as real processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './places.js';

export const ROOT = join(import.meta.dirname, '..', '..');
export const TERMARIUM = [process.execPath, join(ROOT, 'dist', 'cli', 'main.js')];

/** Without what `npm test` sets, so that a child npm behaves as it would for a user. */
function cleanEnvironment() {
  const isOurs = (name) =>
    /^(npm_(?!config_)|npm_config_(local_)?prefix|INIT_CWD|TERMARIUM_|NODE_ENV|VITEST)/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name)));
}

function start([program, ...args], { cwd = scratchFolder(), env, input = '' } = {}) {
  const child = spawn(program, args, { cwd, env: { ...cleanEnvironment(), ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  child.stdin.on('error', () => undefined).end(input);
  return { child, output, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export function run(command, options) {
  return start(command, options).ended;
}

/** Resolves when the server says where it listens. */
export async function serve(command, options) {
  const { child, output, ended } = start([...command, '--port', '0'], options);
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop());
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const found = /listening on (http:\S+)/.exec(output.stdout);
      if (found) resolve(found[1]);
    });
    ended.then(() => reject(new Error(`It ended before it listened: ${output.stderr}`)));
  });
  return { url, pid: child.pid, output, stop, get: async (path) => (await fetch(url + path)).json() };
}
