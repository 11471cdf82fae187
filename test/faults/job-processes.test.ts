import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { clientOf, prepared, projectsOf, reopened, start, upload } from './workload.js';

const SIZE = 30_000;
const PATIENCE = { timeout: 60_000, interval: 10 };

function statusOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/status`, 'utf8');
  } catch {
    return '';
  }
}

function hasSpool(pid) {
  try {
    const folder = `/proc/${pid}/fd`;
    return readdirSync(folder).some((fd) => /termarium-[\da-f-]{36}/.test(readlinkSync(`${folder}/${fd}`)));
  } catch {
    return false;
  }
}

function jobOf(server) {
  const isJob = (pid) => statusOf(pid).includes(`\nPPid:\t${server.pid}\n`);
  return vi.waitUntil(() => readdirSync('/proc').find(isJob), PATIENCE);
}

/** Returns when the upload's process has begun to read the file. */
async function importing(backend) {
  const { location, key } = await prepared(await emptyLocation(backend));
  const server = await start(location);
  const client = clientOf(server, key);
  const answer = upload(client, 'p', SIZE).catch((error) => error);
  const pid = await jobOf(server);
  await vi.waitUntil(() => hasSpool(pid), PATIENCE);
  return { location, server, client, answer, pid: Number(pid) };
}

describe.runIf(process.platform === 'linux').each(BACKENDS)('the process of an upload, on %s', (backend) => {
  test('gives 503 and leaves nothing when it is killed, and the next upload works', async () => {
    const { client, answer, pid } = await importing(backend);
    process.kill(pid, 'SIGKILL');
    expect(await answer).toMatchObject({ status: 503, body: { detail: expect.stringContaining('was killed') } });
    expect(await projectsOf(client)).toEqual(['v']);
    expect((await upload(client, 'p', 3)).body.concepts).toBe(3);
  });

  test('ends with a server that is killed', async () => {
    const { location, server, pid } = await importing(backend);
    await server.stop('SIGKILL');
    await vi.waitUntil(() => !/^State:\t[^Z]/m.test(statusOf(pid)), PATIENCE);
    expect(await projectsOf(await reopened(location))).toEqual(['v']);
  });

  test('finishes when it and the server are asked to stop', async () => {
    const { location, server, pid } = await importing(backend);
    process.kill(pid, 'SIGTERM');
    expect((await server.stop()).code).toBe(0);
    expect((await (await reopened(location)).get('/search', { text: 'p', total: true })).total).toBe(SIZE);
  });
});

describe.runIf(process.platform === 'linux').each(BACKENDS)('the process of another job, on %s', (backend) => {
  test.each([
    ['GET', '/export'],
    ['GET', '/quality'],
    ['POST', '/quality/repairs', { project: 'v' }],
  ])('dies without the server: %s %s', async (method, path, body) => {
    const { location, key } = await prepared(await emptyLocation(backend));
    const server = await start(location);
    const request = () => clientOf(server, key).send(method, path, body ? { body } : { query: { project: 'v' } });
    const answer = request();
    process.kill(Number(await jobOf(server)), 'SIGKILL');
    expect(await answer).toMatchObject({ status: 503, body: { detail: expect.stringContaining('was killed') } });
    expect((await request()).status).toBe(200);
  });
});
