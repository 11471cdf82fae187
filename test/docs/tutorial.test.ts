// Runs the shell blocks of docs/tutorial.md in order, and compares what they print with the text block after each.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, serve, TERMARIUM } from '../support/command.js';
import { scratchFolder } from '../support/places.js';

const ADDRESS_ON_PAGE = 'http://127.0.0.1:3000';
const SERVE = 'termarium serve';
const PAGE = readFileSync(join(ROOT, 'docs', 'tutorial.md'), 'utf8');

function stepsOf(page) {
  const pairs = page.matchAll(/^```sh\n([^`]*)\n```\n\n```text\n([^`]*)\n```$/gm);
  return [...pairs].map(([, commands, shown]) => ({ commands, shown }));
}

/** On the page, "…" stands for any text. All else must be printed as it is shown. */
function patternOf(shown) {
  const parts = shown.split('…').map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`, 's');
}

/** Like a terminal, it keeps the variables that earlier blocks have set. */
function runInShell(commands, cwd) {
  const [node, main] = TERMARIUM;
  const script = [
    'set -aeu',
    'termarium() { "$NODE_PROGRAM" "$TERMARIUM_MAIN" "$@"; }',
    'touch variables && source ./variables',
    commands,
    'export -p > variables',
  ].join('\n');
  return run(['bash', '-c', script], {
    cwd,
    env: { NODE_PROGRAM: node, TERMARIUM_MAIN: main, no_proxy: '127.0.0.1' },
  });
}

test('every shell block of the tutorial is followed by its output', () => {
  expect(stepsOf(PAGE)).toHaveLength(PAGE.match(/^```sh$/gm).length);
});

test('the commands of the tutorial print what it shows', async () => {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'examples'), cwd, { recursive: true });
  let address: string | undefined;

  async function outputOf(commands) {
    if (commands === SERVE) {
      const server = await serve([...TERMARIUM, 'serve'], { cwd });
      address = server.url;
      return server.output.stdout;
    }
    // Only the test's own server may be asked, never one that happens to have the page's port.
    if (address === undefined) expect(commands).not.toContain('curl');
    const { code, stdout, stderr } = await runInShell(commands.replaceAll(ADDRESS_ON_PAGE, address), cwd);
    expect(code, `${commands}\n${stderr}`).toBe(0);
    return stdout;
  }

  for (const { commands, shown } of stepsOf(PAGE)) {
    const output = await outputOf(commands);
    expect(output.trim(), commands).toMatch(patternOf(shown.replaceAll(ADDRESS_ON_PAGE, address)));
  }
});
