import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { addUser } from '../../src/core/access/users.js';
import { OPERATOR } from '../../src/model/access.js';
import { BACKENDS } from '../support/places.js';
import { concepts } from '../support/rdf.js';
import { siteWith } from '../support/site.js';

test.each(BACKENDS)('dsp-js drives every list method on %s', async (backend) => {
  const site = await siteWith(backend, concepts('a'));
  await addUser(site.database, OPERATOR, {
    name: 'ada',
    role: 'administrator',
    email: 'ada@example.org',
    password: 'a long password',
  });
  const [setup, session] = ['setup', 'session'].map((name) => join(import.meta.dirname, `dsp-js-${name}.mjs`));
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', setup, session, new URL(site.url).port]);
  const { results, methods } = JSON.parse(stdout);
  expect(Object.keys(results)).toEqual(expect.arrayContaining(methods));
  expect(Object.entries(results).filter(([, { failed }]) => failed)).toEqual([
    ['wrongLogin', { failed: 401 }],
    ['afterLogout', { failed: 401 }],
  ]);
  const ash = { name: 'fraxinus', labels: [{ value: 'Ash' }], comments: [], position: 0 };
  expect(results).toMatchObject({
    getProjectByShortname: { project: { shortcode: '0001' } },
    getListsInProject: { lists: [{ name: 'v' }, { labels: [{ value: 'Woods' }] }] },
    getList: { list: { children: [{ name: 'oak', children: [ash] }] } },
    getNode: { node: { nodeinfo: { comments: [{ value: 'Strong' }] }, children: [ash] } },
    getListNodeInfo: { nodeinfo: ash },
    repositionChildNode: { node: { name: 'oak', children: [ash] } },
    v2List: { label: 'Woods', isRootNode: true, children: [{ label: 'oak', children: [{ label: 'Ash' }] }] },
    v2Node: { label: 'oak', isRootNode: false },
    deleteListNode: { node: { children: [] } },
    deleteList: { deleted: true },
  });
});
