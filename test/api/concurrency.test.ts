import { describe, expect, onTestFinished, test } from 'vitest';
import { BACKENDS, emptyLocation } from '../support/places.js';
import { concepts } from '../support/rdf.js';
import { openSite, siteWith, text, uriOf } from '../support/site.js';

describe.each(BACKENDS)('two servers on one %s database', (backend) => {
  async function pair(turtle) {
    const first = await siteWith(backend, turtle);
    const second = await openSite(first.location);
    onTestFinished(second.close);
    return [first, second];
  }

  test('of many writes with one ETag, exactly one wins', async () => {
    const sites = await pair(concepts('a'));
    const writes = Array.from({ length: 20 }, (_, n) =>
      sites[n % 2].send('PATCH', '/resource', {
        query: { uri: uriOf('a') },
        headers: { 'if-match': '1' },
        body: { add: { 'skos:altLabel': [text(`v${n}`)] } },
      }),
    );
    expect((await Promise.all(writes)).map(({ status }) => status).sort()).toEqual([200, ...Array(19).fill(412)]);
  });

  test('writes without an ETag all stand, and a poller misses none', async () => {
    const sites = await pair(concepts('a'));
    let after = (await sites[0].get('/changes', { project: 'v' })).items[0].at;
    const seen = [];
    const writes = Promise.all(
      Array.from({ length: 30 }, (_, n) =>
        sites[n % 2].edit({ op: 'add', uri: 'a', property: 'skos:altLabel', values: [text(`v${n}`)] }),
      ),
    );
    const poll = async () => {
      for (const change of (await sites[1].get('/changes', { project: 'v', after })).items) {
        seen.push(change.id);
        after = change.at;
      }
    };
    for (let round = 0; round < 20; round++) await poll();
    const made = await writes;
    await poll();
    expect(seen.toSorted()).toEqual(made.toSorted());
    expect(await sites[1].read('a')).toMatchObject({ revision: 31, properties: { 'skos:altLabel': { length: 30 } } });
  });

  test('two moves cannot close a cycle between them', async () => {
    const sites = await pair(concepts('a0 b0 a1 b1 a2 b2 a3 b3'));
    for (let n = 0; n < 4; n++) {
      const moves = [
        sites[0].tryEdit({ op: 'move', uri: `a${n}`, to: `b${n}` }),
        sites[1].tryEdit({ op: 'move', uri: `b${n}`, to: `a${n}` }),
      ];
      expect((await Promise.all(moves)).map(({ status }) => status).sort()).toEqual([200, 400]);
    }
  });

  test('reads are answered while a write waits for its turn', async () => {
    const [holder, waiter] = await pair(concepts('a'));
    let release = () => undefined;
    const held = new Promise((locked) => {
      holder.database.write(async (tx) => {
        await tx.dialect.lock(tx.db, 1);
        locked();
        await new Promise((resolve) => {
          release = resolve;
        });
      });
    });
    await held;
    const writes = Array.from({ length: 10 }, (_, n) =>
      waiter.edit({ op: 'add', uri: 'a', property: 'skos:altLabel', values: [text(`v${n}`)] }),
    );
    for (let round = 0; round < 10; round++) expect((await waiter.read('a')).revision).toBe(1);
    release();
    await Promise.all(writes);
    expect((await holder.read('a')).revision).toBe(11);
  });

  test('starting together sets the database up once, and importing together adds the file once', async () => {
    const location = await emptyLocation(backend);
    const sites = await Promise.all([openSite(location), openSite(location), openSite(location)]);
    for (const site of sites) onTestFinished(site.close);
    const reports = await Promise.all(sites.map((site) => site.load(concepts('a'))));
    expect(reports.map(({ added }) => added).sort()).toEqual([0, 0, 2]);
    expect([(await sites[0].get('/users')).items.length, (await sites[0].get('/institutions')).items.length]).toEqual([
      1, 1,
    ]);
  });
});
