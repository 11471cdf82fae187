import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { run, serve, TERMARIUM } from '../support/command.js';
import { BACKENDS, emptyLocation, scratchFile, scratchFolder } from '../support/places.js';
import { canonical, concepts, graphOf, PREFIXES, parse } from '../support/rdf.js';

const ANIMALS = `${concepts('owl bird')} :s a skos:ConceptScheme . :owl skos:broader :bird, :unknown .`;
const animalsFile = () => scratchFile('animals.ttl', PREFIXES + ANIMALS);

function post(url, body, key) {
  return fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
    body: JSON.stringify(body),
  });
}

describe.each(BACKENDS)('on %s', (backend) => {
  async function database() {
    const env = { TERMARIUM_DB: await emptyLocation(backend) };
    return {
      termarium: (args, input) => run([...TERMARIUM, ...args], { env, input }),
      start: (...args) => serve([...TERMARIUM, 'serve', ...args], { env }),
    };
  }

  test('off a terminal, no progress comes before the error of a broken file', async () => {
    const { termarium } = await database();
    const { code, stderr } = await termarium(['import', scratchFile('terms.xml', '<terms><a>b</a></terms>')]);
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining('XML with the root <terms>')]]);
  });

  test('import reports on standard output, warns on standard error, and export gives the graph back', async () => {
    const { termarium } = await database();
    const imported = await termarium(['import', animalsFile(), '--json']);
    expect(JSON.parse(imported.stdout)).toMatchObject({
      project: 'animals',
      triples: 7,
      concepts: 2,
      collections: 0,
      schemes: 1,
      warnings: [{ code: 'dangling-link' }],
    });
    expect(imported.stderr).toMatch(/100% done[\s\S]*warning: .*unknown/);
    expect(await canonical(await parse((await termarium(['export'])).stdout))).toEqual(await graphOf(ANIMALS));

    await termarium(['import', animalsFile(), '--project', 'second', '--scheme-id', 'ZOO', '--lang', 'nl']);
    expect(await termarium(['export'])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('animals, second'),
    });
    const output = join(scratchFolder(), 'zoo.rdf.gz');
    await termarium(['export', '--scheme', 'ZOO', '-o', output]);
    expect(await canonical(await parse(gunzipSync(readFileSync(output)).toString(), 'rdfxml'))).toEqual(
      await graphOf(ANIMALS),
    );
    await termarium(['project', 'add', 'hush', '--private']);
    expect((await termarium(['project', 'list'])).stdout).toBe(
      'animals\t0001\tpublic\ten\tmain\tanimals\nsecond\t0002\tpublic\tnl\tmain\tsecond\nhush\t0003\tprivate\ten\tmain\thush\n',
    );
  });

  test('the first start offers a way in, later ones import nothing twice, and a signal ends the server cleanly', async () => {
    const { start } = await database();
    const file = animalsFile();
    const first = await start(file);
    expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const code = /\/setup\?code=(\S+)/.exec(first.output.stdout)[1];
    const { token } = await (await post(`${first.url}/api/v1/setup`, { code, password: 'a long password' })).json();
    const operations = [
      {
        op: 'set',
        uri: 'http://example.org/v/owl',
        property: 'skos:prefLabel',
        values: [{ value: 'barn owl', lang: 'en' }],
      },
    ];
    expect((await post(`${first.url}/api/v1/changes`, { operations }, token)).status).toBe(200);
    const { code: exitCode, stderr } = await first.stop();
    const logs = stderr
      .split('\n')
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line));
    expect([exitCode, stderr.includes(token), stderr.includes(code)]).toEqual([0, false, false]);
    expect(logs).toContainEqual(
      expect.objectContaining({ level: 'info', method: 'POST', path: '/api/v1/changes', status: 200, user: 'admin' }),
    );

    const second = await start(file, '--example');
    expect(second.output.stdout).toMatch(/nothing changed/);
    expect(second.output.stdout).not.toContain('/setup');
    expect((await second.get('/api/v1/search?text=owl')).items).toMatchObject([{ label: { value: 'barn owl' } }]);
    expect((await second.stop('SIGINT')).code).toBe(0);
  });

  test('users, passwords and keys made on the command line work on a running server', async () => {
    const { termarium, start } = await database();
    const { url } = await start();
    await termarium(['user', 'add', 'ann', '--role', 'editor']);
    await termarium(['user', 'passwd', 'ann'], 'a long password\n');
    expect((await post(`${url}/api/v1/session`, { name: 'ann', password: 'a long password' })).status).toBe(200);
    for (const [args, name] of [
      [[], 'admin'],
      [['--user', 'ann'], 'ann'],
    ]) {
      const { stdout } = await termarium(['key', 'create', ...args]);
      expect(stdout).toMatch(/^\S+\n$/);
      expect(
        (await (await fetch(`${url}/api/v1/session`, { headers: { authorization: `Bearer ${stdout.trim()}` } })).json())
          .name,
      ).toBe(name);
    }
    expect((await termarium(['user', 'list'])).stdout).toBe(
      'admin\troot\tmain\tactive\t\nann\teditor\tmain\tactive\t\n',
    );
  });
});

test('a request under way is answered before the server ends', async () => {
  const env = { TERMARIUM_DB: await emptyLocation('sqlite') };
  const key = (await run([...TERMARIUM, 'key', 'create'], { env })).stdout.trim();
  const server = await serve([...TERMARIUM, 'serve'], { env });
  const upload = request(`${server.url}/api/v1/imports?project=late`, {
    method: 'POST',
    headers: { authorization: `Bearer ${key}`, expect: '100-continue' },
  });
  await once(upload, 'continue');
  const stopped = server.stop();
  upload.end(PREFIXES + ANIMALS);
  const [response] = await once(upload, 'response');
  response.resume();
  expect([response.statusCode, (await stopped).code]).toEqual([200, 0]);
});

test('a failure is one clear line and a non-zero exit', async () => {
  const cwd = scratchFolder();
  const broken = scratchFile('broken.ttl', '<http://e.org/a> <http://e.org/p> 1 .\n\u001b[2Joops');
  const busy = await serve([...TERMARIUM, 'serve']);
  const cases = [
    [['export'], 'There is no database termarium.db'],
    [['import', 'absent.ttl'], 'absent.ttl: there is no such file'],
    [['import', broken], 'broken.ttl, line 2: Unexpected "\\u001b[2Joops"'],
    [['import', animalsFile(), '--project', 'a b'], 'project code: "a b" must be'],
    [['export', '--format', 'yaml'], 'Allowed choices are turtle'],
    [['user', 'passwd', 'nobody'], 'There is no user "nobody"'],
    [['serve', '--port', new URL(busy.url).port], 'another program has that port'],
    [['--db', broken, 'project', 'list'], 'file is not a database'],
    [
      ['project', 'list', '--db', 'mysql://user:secret@127.0.0.1/x'],
      'mysql://user@127.0.0.1/x: give a file path or a postgres:// URL',
    ],
  ];
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await run([...TERMARIUM, ...args], { cwd });
    expect({ code, stdout, stderr, hasStack: /\n\s+at /.test(stderr) }).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
      hasStack: false,
    });
    if (args.length === 1) expect(existsSync(join(cwd, 'termarium.db'))).toBe(false);
  }
});

test('a failed export leaves the earlier file alone', async () => {
  const env = { TERMARIUM_DB: await emptyLocation('sqlite') };
  await run([...TERMARIUM, 'import', scratchFile('odd.nt', '<http://e.org/a> <http://e.org/1> "x" .')], { env });
  const output = scratchFile('out.rdf', 'earlier');
  expect((await run([...TERMARIUM, 'export', '-o', output], { env })).stderr).toContain('the property http://e.org/1');
  expect([readFileSync(output, 'utf8'), readdirSync(join(output, '..'))]).toEqual(['earlier', ['out.rdf']]);
});
