import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { startPostgres } from '../support/postgres.js';
import { chooser } from '../support/random.js';
import { concepts, V } from '../support/rdf.js';
import { names, text } from '../support/site.js';
import { addChild, agreedChildren, clientOf, prepared, projectsOf, reopened, start, upload } from './workload.js';

describe.each(BACKENDS)('on %s', (backend) => {
  test('after kill -9 during writes and imports, all that was acknowledged is there and nothing is half done', async () => {
    const [{ location, key }, { below }] = [await prepared(await emptyLocation(backend)), chooser()];
    const [SIZE, acknowledged, imported] = [6000, [], []];
    // The first import is let through, which tells how long one takes here.
    let duration = null;
    for (let round = 0; round < 6; round++) {
      const server = await start(location);
      const [client, began] = [clientOf(server, key), performance.now()];
      const write = async (writer) => {
        for (let n = 0; n < 50; n++) {
          const name = `r${round}w${writer}n${n}`;
          expect((await addChild(client, name)).status).toBe(200);
          acknowledged.push(name);
          await sleep(below(60));
        }
      };
      const importing = upload(client, `p${round}`, SIZE).then(
        ({ status }) => status < 300 && imported.push(`p${round}`),
      );
      const work = Promise.allSettled([write(0), write(1), importing]);
      if (duration) await sleep((duration * (20 + below(80))) / 100);
      else duration = await importing.then(() => performance.now() - began);
      await server.stop('SIGKILL');
      for (const { reason } of await work) expect(reason?.name ?? 'TypeError').toBe('TypeError');
    }
    const site = await reopened(location);
    expect(acknowledged.length).toBeGreaterThan(5);
    expect(await agreedChildren(site)).toEqual(expect.arrayContaining(acknowledged));
    const projects = (await projectsOf(site)).filter((code) => code !== 'v');
    expect(projects).toEqual(expect.arrayContaining(['p0', ...imported]));
    for (const project of ['p0', 'p1', 'p2', 'p3', 'p4', 'p5']) {
      const { total } = await site.get('/search', { text: project, total: true });
      expect(total).toBe(projects.includes(project) ? SIZE : 0);
      if (total > 0) expect((await site.graph({ project })).length).toBe(2 * SIZE);
    }
  }, 300_000);
});

test('three servers on one PostgreSQL lose no update and serve nothing stale when one is killed', async () => {
  const location = await emptyLocation('postgres');
  const servers = await Promise.all([0, 1, 2].map(() => start(location)));
  const site = await reopened(location);
  await site.load(`${concepts('top counter')} :counter skos:notation "0" .`);
  expect([(await site.get('/institutions')).items.length, (await site.get('/users')).items.length]).toEqual([1, 1]);
  const password = 'a long password';
  await site.ok('POST', '/users', { body: { name: 'ann', role: 'administrator', password } });
  const { token } = await clientOf(servers[0]).ok('POST', '/session', { body: { name: 'ann', password } });
  const clients = servers.map((server, index) => clientOf(server, index === 1 ? site.key : token));
  const on = { uri: `${V}counter` };
  const [won, acknowledged] = [[], []];
  let killing = null;

  async function step(client, name) {
    const floor = Math.max(0, ...won);
    const { body, headers } = await client.send('GET', '/resource', { query: on });
    const next = Number(body.notation) + 1;
    expect(next).toBeGreaterThan(floor);
    const change = {
      query: on,
      body: { set: { 'skos:notation': [text(String(next))] } },
      headers: { 'if-match': headers.get('etag') },
    };
    const { status } = await client.send('PATCH', '/resource', change);
    expect([200, 412]).toContain(status);
    if (status === 200) won.push(next);
    expect((await addChild(client, name)).status).toBe(200);
    if (acknowledged.push(name) === 30) killing = servers[0].stop('SIGKILL');
    expect(names((await clients[2].get('/search', { text: `"child ${name}"` })).items)).toEqual([name]);
  }
  const outcomes = await Promise.allSettled(
    [...clients, ...clients].map(async (client, worker) => {
      for (let n = 0; n < 20; n++) await step(client, `w${worker}n${n}`);
    }),
  );
  await killing;
  const lost = expect.objectContaining({ name: 'TypeError' });
  expect(outcomes.map(({ reason }) => reason)).toEqual([lost, undefined, undefined, lost, undefined, undefined]);
  const { notation, revision } = await site.read('counter');
  expect([new Set(won).size, revision, Number(notation) >= Math.max(...won)]).toEqual([
    won.length,
    Number(notation) + 1,
    true,
  ]);
  const noted = (await site.read('top')).properties['skos:note'].map(({ value }) => value).sort();
  expect([(await site.children('top', { limit: 1000 })).sort(), noted]).toEqual([
    noted,
    expect.arrayContaining(acknowledged),
  ]);

  const { id, key } = await clients[1].ok('POST', '/users/ann/keys');
  const statuses = () =>
    Promise.all(servers.slice(1).map(async (each) => (await clientOf(each, key).send('GET', '/session')).status));
  expect(await statuses()).toEqual([200, 200]);
  await clients[1].ok('DELETE', `/users/ann/keys/${id}`);
  expect(await statuses()).toEqual([401, 401]);
}, 300_000);

test('a restart of PostgreSQL under writes gives 503, loses nothing, and needs no restart of the server', async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.remove);
  const site = await reopened(`${postgres.url}/postgres`);
  site.app.log.level = 'silent';
  await site.load(concepts('top'));
  const [acknowledged, refusals] = [[], new Set()];
  let restarting = null;
  const write = async (writer) => {
    for (let n = 0; acknowledged.length < 40 || refusals.size === 0; n++) {
      const { status, body } = await addChild(site, `w${writer}n${n}`);
      if (status !== 200) await sleep(20, refusals.add(`${status} ${body.detail.slice(0, 27)}`));
      else if (acknowledged.push(`w${writer}n${n}`) === 10) restarting = postgres.crashAndRestart();
    }
  };
  await Promise.all([write(0), write(1), write(2)]);
  await restarting;
  expect([...refusals]).toEqual(['503 The database cannot be used']);
  expect(await agreedChildren(site)).toEqual(expect.arrayContaining(acknowledged));
});
