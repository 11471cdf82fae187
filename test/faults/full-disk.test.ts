import { expect, onTestFinished, test } from 'vitest';
import { run } from '../support/command.js';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { onPostgres, startPostgres } from '../support/postgres.js';
import { addChild, agreedChildren, clientOf, prepared, reopened, start, upload } from './workload.js';

// To a process, a limit on the size of its files is a disk that takes no more.
const FILE_SIZE = 1_500_000;

const nearlyFull = {
  async sqlite() {
    const { location, key } = await prepared(await emptyLocation('sqlite'));
    const server = await start(location, ['prlimit', `--fsize=${FILE_SIZE}:unlimited`]);
    const makeRoom = () => run(['prlimit', `--pid=${server.pid}`, '--fsize=unlimited']);
    return { location, client: clientOf(server, key), makeRoom, cause: /disk/ };
  },
  async postgres() {
    // The files of its log must fit under the limit, or it stops altogether.
    const postgres = await startPostgres('--wal-segsize=1');
    onTestFinished(postgres.remove);
    const { location, key } = await prepared(`${postgres.url}/postgres`);
    const client = clientOf(await start(location), key);
    expect((await upload(client, 'ballast', 10_000)).status).toBe(200);
    await postgres.limitFiles(FILE_SIZE);
    return { location, client, makeRoom: () => postgres.limitFiles('unlimited'), cause: /could not extend file/ };
  },
};

test.runIf(process.platform === 'linux').each(BACKENDS)(
  'a full disk gives a clear error and loses nothing, and then writing goes on (%s)',
  async (backend) => {
    const { location, client, makeRoom, cause } = await nearlyFull[backend]();
    const acknowledged = [];
    let refusal = null;
    for (let n = 0; n < 500 && !refusal; n++) {
      const answer = await addChild(client, `n${n}`);
      if (answer.status === 200) acknowledged.push(`n${n}`);
      else refusal = answer;
    }
    for (const { status, body } of [
      refusal,
      await upload(client, 'small', 2000),
      await upload(client, 'large', 40_000),
    ])
      expect([status, body.detail]).toEqual([503, expect.stringMatching(cause)]);
    expect((await client.get('/search', { text: 'child', total: true })).total).toBe(acknowledged.length);
    await makeRoom();
    expect([(await addChild(client, 'later')).status, (await upload(client, 'small', 2000)).body.concepts]).toEqual([
      200, 2000,
    ]);
    expect(await agreedChildren(await reopened(location))).toEqual([...acknowledged, 'later'].sort());
  },
);

test('a PostgreSQL that has been made read-only is still read, and written to again afterwards', async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.remove);
  const { location, key } = await prepared(`${postgres.url}/postgres`);
  const client = clientOf(await start(location), key);
  const setReadOnly = async (value) => {
    await onPostgres(location, `alter system set default_transaction_read_only = ${value}`);
    await onPostgres(location, 'select pg_reload_conf()');
    // The server tells its connections in the same step in which it takes the setting for new ones.
    await expect
      .poll(async () => (await onPostgres(location, 'show transaction_read_only')).rows, { timeout: 30_000 })
      .toEqual([{ transaction_read_only: value }]);
  };
  expect((await addChild(client, 'before')).status).toBe(200);
  await setReadOnly('on');
  for (const { status, body } of [await addChild(client, 'refused'), await upload(client, 'small', 10)])
    expect([status, body.detail]).toEqual([503, expect.stringContaining('read-only')]);
  expect((await client.get('/search', { text: 'child', total: true })).total).toBe(1);
  await setReadOnly('off');
  expect((await addChild(client, 'later')).status).toBe(200);
  expect(await agreedChildren(await reopened(location))).toEqual(['before', 'later']);
});
