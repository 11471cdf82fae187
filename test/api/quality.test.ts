import { describe, expect, test } from 'vitest';
import { checkFile } from '../../src/core/quality/check.js';
import { CHECKS } from '../../src/model/quality.js';
import { OWN } from '../../src/model/rdf/namespaces.js';
import { BACKENDS, scratchFile } from '../support/places.js';
import { concepts, difference, graphOf, PREFIXES } from '../support/rdf.js';
import { names, siteWith } from '../support/site.js';

const SOUND = `:s a skos:ConceptScheme . ${concepts('a b c')} :b skos:broader :a . :c skos:broader :b .\n`;
const CHILD = ':d a skos:Concept; skos:broader :a';

const IN_MMS = `<${OWN}linearization> [ <${OWN}inLinearization> <http://id.who.int/icd/release/11/mms>; <${OWN}isIncludedInLinearization> "TRUE" ]`;

/** What to add to a sound vocabulary, and the resources of the one finding that this gives. */
const CASES = [
  ['cycle', ':a skos:broader :c .', 'a b c'],
  ['cycle', ':a skos:broader :a .', 'a'],
  ['missing-label', `${CHILD} .`, 'd'],
  ['doubled-label', ':a xl:prefLabel :l . :l a xl:Label; xl:literalForm "z"@en .', 'a'],
  ['label-clash', ':a skos:hiddenLabel "a"@en .', 'a'],
  ['related-ancestor', ':a skos:related :c .', 'c a'],
  ['mapping-clash', ':a skos:exactMatch :x; skos:narrowMatch :y . :y skos:exactMatch :x .', 'y a'],
  ['type-clash', ':c a skos:Collection .', 'c'],
  ['self-link', ':a skos:related :a .', 'a'],
  ['wrong-kind', ':g a skos:Collection; rdfs:label "g" . :a skos:broader :g .', 'a g'],
  ['literal-form', ':l a xl:Label .', 'l'],
  ['not-text', ':a skos:altLabel :x .', 'a x'],
  ['not-a-link', ':a skos:related "b" .', 'a'],
  ['repeated-notation', ':a skos:notation "1" . :b skos:notation "1" .', 'a b'],
  ['dangling-link', ':c skos:narrower :nowhere .', 'c nowhere'],
  ['obsolete-link', ':b owl:deprecated true .', 'c b'],
  ['redundant-broader', ':a skos:narrower :c .', 'c a b'],
  ['top-with-parent', ':b skos:topConceptOf :s .', 'b a s'],
  ['broken-path', `:c ${IN_MMS} .`, 'c b'],
  ['shared-label', `${CHILD}; skos:prefLabel "c"@en .`, 'c d'],
  ['no-preferred-label', `${CHILD}; skos:altLabel "d"@en .`, 'd'],
  ['orphan', concepts('d'), 'd'],
  ['white-space', ':a skos:altLabel "x  y"@en .', 'a'],
  ['empty-value', ':a skos:note " " .', 'a'],
  ['unknown-status', ':a openskos:status "fine" .', 'a'],
  ['inner-mapping', ':a skos:closeMatch :b .', 'a b'],
  ['missing-translation', ':a skos:prefLabel "A"@de . :b skos:prefLabel "B"@de-AT .', 'c'],
  ['missing-language', ':a skos:altLabel "Granite" .', 'a'],
];

const found = ({ items }) => items.map(({ check, resources }) => `${check}: ${names(resources).join(' ')}`);
const ofFile = (turtle) => checkFile({ path: scratchFile('v.ttl', PREFIXES + turtle), name: 'v.ttl' }, {});

test.each(CASES)('%s is found, and nothing else (%#)', async (check, turtle, resources) => {
  expect(found(await ofFile(SOUND + turtle))).toEqual([`${check}: ${resources}`]);
});

test('every check has a case', () => {
  expect([...new Set(CASES.map(([check]) => check))]).toEqual(CHECKS);
});

test('a flat list has no orphans, and two schemes may share labels and notations', async () => {
  const twin = (name, scheme) =>
    `:${name} a skos:Concept; skos:prefLabel "x"@en; skos:notation "1"; skos:inScheme :${scheme} .`;
  expect(found(await ofFile(twin('a', 's') + twin('b', 't')))).toEqual([]);
});

const UNTIDY = `${SOUND} :a skos:narrower :c; skos:related :c; skos:altLabel "a"@en, " a"@en, "x "@en; skos:note ""@en .
  ${concepts('old new')} :old owl:deprecated true; dct:isReplacedBy :new; skos:related :b . :new skos:broader :a . :bare a skos:Concept .`;

describe.each(BACKENDS)('on %s', (backend) => {
  test('a project has the findings of its file, by page, for those who may read it', async () => {
    const site = await siteWith(backend, UNTIDY);
    const report = await site.anonymous.get('/quality', { project: 'v' });
    expect(report).toEqual({ ...(await ofFile(UNTIDY)), project: 'v', warnings: undefined });
    expect([report.counts, report.items[2]]).toMatchObject([
      { error: 3, warning: 6, info: 0 },
      {
        severity: 'error',
        message: '"c" is related to "a", which is also its ancestor',
        resources: [{ label: { value: 'c' } }, {}],
      },
    ]);
    const page = await site.get('/quality', { project: 'v', severity: 'warning', offset: 1, limit: 2 });
    expect([page.total, page.items]).toEqual([6, report.items.slice(4, 6)]);
    await site.ok('PATCH', '/projects/v', { body: { private: true } });
    expect((await site.anonymous.send('GET', '/quality', { query: { project: 'v' } })).status).toBe(404);
  });

  test('repairs are one ordinary change, which needs the rights and can be undone', async () => {
    const site = await siteWith(backend, UNTIDY);
    const [before, body] = [await site.graph(), { project: 'v' }];
    expect((await site.anonymous.send('POST', '/quality/repairs', { body })).status).toBe(401);
    expect((await (await site.as('editor')).send('POST', '/quality/repairs', { body })).status).toBe(403);
    const [clash] = (await site.get('/quality', { ...body, check: 'label-clash' })).items;
    const first = await site.ok('POST', '/quality/repairs', { body: { ...body, ids: [clash.id] } });
    const rest = await site.ok('POST', '/quality/repairs', { body });
    expect([first.repaired, rest]).toMatchObject([1, { repaired: 6, remaining: 0 }]);
    expect(difference(before, await site.graph())).toEqual({
      removed: await graphOf(
        ':a skos:narrower :c; skos:related :c; skos:altLabel "a"@en, " a"@en, "x "@en; skos:note ""@en . :old skos:related :b .',
      ),
      added: await graphOf(':a skos:altLabel "x"@en . :b skos:related :new .'),
    });
    expect(found(await site.get('/quality', body))).toEqual(['missing-label: bare', 'orphan: bare']);
    for (const { change } of [rest, first]) await site.undo(change);
    expect(await site.graph()).toEqual(before);
  });
});
