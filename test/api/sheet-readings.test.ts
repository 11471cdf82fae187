// What is read from a table's cells must hold over its editions, and must not undo what the project has.
import { describe, expect, test } from 'vitest';
import { treesOf } from '../ordinary-work/support.js';
import { BACKENDS } from '../support/places.js';
import { importText, siteWith } from '../support/site.js';

const EDITION = 'Code,Description\n1,Bird\n1.1,Owl\n1.1.1.1,Barn owl\n2,Fish';

describe.each(BACKENDS)('on %s', (backend) => {
  async function siteFrom(content, options) {
    const site = await siteWith(backend);
    const load = (text, more) => importText(site.database, text, { name: 'v.csv', lang: 'en', ...more });
    await load(content, options);
    const tree = async () =>
      decodeURIComponent((await treesOf(site)).join())
        .replace(/urn:x-termarium:v:|^\S+/g, '')
        .trim();
    return { site, load, tree };
  }

  test('an edition follows its codes, and keeps the labels where they were guessed', async () => {
    const { site, load, tree } = await siteFrom(EDITION);
    await load(`${EDITION.replace('Fish', 'Fishes')}\n1.1.1,True owl`, { replace: true });
    expect(await tree()).toBe('1(1.1(1.1.1(1.1.1.1))) 2');
    expect((await site.get('/search', { text: 'fishes' })).items).toHaveLength(1);
  });

  test('a list that was read flat gains its tree with the next edition', async () => {
    const { load, tree } = await siteFrom(EDITION, { flat: true });
    expect(await tree()).toBe('1 1.1 1.1.1.1 2');
    await load(EDITION, { replace: true });
    expect(await tree()).toBe('1(1.1(1.1.1.1)) 2');
  });

  test('codes move nothing in a scheme whose tree was made in another way', async () => {
    const { load, tree } = await siteFrom('Code,Label,Parent\n1,Bird,\n1.1,Owl,2\n1.2,Tit,2\n2,Fish,');
    const { sheets } = await load('Code,Label\n1,Bird\n1.1,Owl\n1.2,Tit\n1.3,Jay\n2,Fish', { replace: true });
    expect([await tree(), sheets[0].reasons.at(-1)]).toEqual([
      '1(1.3) 2(1.1 1.2)',
      expect.stringContaining('Only new'),
    ]);
  });

  test('a sheet that gains ids or IRIs still lands on the same concepts', async () => {
    const { load } = await siteFrom('Label\nOwl\nEel');
    for (const sheet of ['Zoo id,Label\nk7,Owl\nk9,Eel', 'Page,Label\nhttp://e.org/7,Owl\nhttp://e.org/9,Eel'])
      expect(await load(sheet, { replace: true })).toMatchObject({ added: 0, removed: 0 });
  });

  test('a parent that was created gets its row in a later edition', async () => {
    const { load, tree } = await siteFrom('Term,Parent\nOwl,Night bird', { createParents: true });
    const report = await load('Term,Parent\nOwl,Night bird\nNight bird,Bird\nBird,', { replace: true });
    expect([await tree(), report.added, report.removed]).toEqual(['Bird(Night_bird(Owl))', 1, 0]);
  });
});
