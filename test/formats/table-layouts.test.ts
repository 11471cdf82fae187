// The layouts that other tools of the field have made their own.
import { expect, test } from 'vitest';
import { read, treeIn, workbook } from './table-support.js';

test('a VocExcel template is one vocabulary, without its help and examples', async () => {
  const sheets = {
    Introduction: [['Fill in the sheets', 'Version 0.7']],
    'Concept Scheme': [
      ['Property', 'Value', 'Notes'],
      ['Vocabulary IRI*', 'http://e.org/zoo', 'Its address'],
      ['Title*', 'Zoo', 'Its name'],
      ['Created Date*', 40008, 'When'],
    ],
    Concepts: [
      ['Concepts'],
      ['Concept IRI*', 'Preferred Label*', 'Alternate Label', 'Narrower Concept IRIs', 'Provenance'],
      ['The address of the concept', 'Its label', 'Other labels', 'Its children', 'Its origin'],
      ['e:1', 'Bird', 'Fowl, Avian', 'e:2,\ne:3', 'A book'],
      ['e:2', 'Hibou@fr'],
      ['e:3', 'Tit'],
    ],
    'Additional Concept Properties': [
      ['Concept IRI', 'Exact Match IRI', 'Notation', 'Notation Type'],
      ['e:2', 'http://other.org/owl'],
      ['e:2', null, 'OW', 'e:codes'],
    ],
    Collections: [
      ['Collection IRI*', 'Preferred Label*', 'Members IRIs*'],
      [null, null, 'Each must be a concept'],
      ['e:night', 'Nocturnal', 'e:2'],
    ],
    Prefixes: [
      ['Prefix', 'Namespace'],
      ['e', 'http://e.org/'],
    ],
    'example - simple': [
      ['Concept URI', 'Preferred Label'],
      ['http://e.org/x', 'Sample'],
    ],
  };
  const content = await workbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data })));
  expect(await read(content, { lang: 'en' })).toMatchObject({
    layout: 'vocexcel',
    schemes: ['http://e.org/zoo'],
    warnings: [],
    says: [
      '1 altLabel Avian@en',
      '1 altLabel Fowl@en',
      '1 narrower <2>',
      '1 narrower <3>',
      '1 prefLabel Bird@en',
      '1 provenance A book',
      '2 exactMatch <owl>',
      '2 notation OW',
      '2 prefLabel Hibou@fr',
      '3 prefLabel Tit@en',
      'night member <2>',
      'night prefLabel Nocturnal@en',
      'night type <Collection>',
      'zoo created 2009-07-14',
      'zoo prefLabel Zoo@en',
    ],
  });
});

const PLAY = 'Address\thttp://e.org/zoo\nPREFIX\te\thttp://e.org/\nBASE\thttp://e.org/\n';

test.each([
  ['^skos:member', 'e:g', ['g member <1>']],
  ['e:keeper(lookupColumn="name")', 'Owl', ['1 keeper <1>']],
  ['e:keeper\tfoaf:name(subjectColumn="C")', 'e:ann\tAnn', ['1 keeper <ann>', 'ann name Ann']],
  ['skos:note(ignoreIf="none")', 'none', []],
  ['skos:note(ignoreIfParenthesis="true")', '(later)', []],
  ['skos:note@en(copyTo="rdfs:comment")', 'Wise', ['1 comment Wise@en', '1 note Wise@en']],
  ['skos:note@en', '"""Sage""@fr"', ['1 note Sage@fr']],
  ['foaf:depiction', '<owl.png>', ['1 depiction <owl.png>']],
  ['-', 'a helper', []],
])('SKOS Play: the header %s has its effect', async (header, cell, lines) => {
  const second = 'Our number\tOur name\tOur remark\n';
  const content = `${PLAY}${second}URI\tskos:prefLabel(id="name")\t${header}\ne:1\tOwl\t${cell}`;
  expect((await read(content)).says).toEqual([...lines, '1 prefLabel Owl'].sort());
});

test('SKOS Play: a list is made, an unknown parameter is named, and a column that is not there is refused', async () => {
  const sheet = (header) => `${PLAY}URI\tskos:prefLabel\t${header}\ne:1\tOwl\ta;b`;
  const { says } = await read(sheet('e:calls(separator=";" asList="true")'));
  expect(says.filter((line) => line.includes(' first '))).toHaveLength(2);
  expect((await read(sheet('e:calls(wrapper="sh:or")'))).warnings).toEqual(['unknown-parameter']);
  await expect(read(sheet('e:calls(lookupColumn="nowhere")'))).rejects.toThrow(
    'column C: there is no column "nowhere"',
  );
});

test('in a file of Opentheso, ## parts values and a concept names its collections', async () => {
  const content = `URI,rdf:type,skos:prefLabel@en,skos:altLabel@en,skos:member,geo:lat
http://e.org/g,skos:Collection,Night,,,
http://e.org/1,skos:Concept,Owl,Hooter##Howlet,http://e.org/g,52`;
  const { layout, says } = await read(content);
  expect([layout, says.filter((line) => !/prefLabel|type/.test(line))]).toEqual([
    'opentheso',
    ['1 altLabel Hooter@en', '1 altLabel Howlet@en', '1 lat 52', 'g member <1>'],
  ]);
});

const PRINTED = `Bird
  SN Has feathers, a beak
     and two legs
  NT Owl
     Tit
Howlet
  USE Owl
Owl
  BT Bird
  NT1 Barn owl
  NT2 Masked owl
  RT Night`;

test('a reference finds its entry, whatever kind of space it was typed with', async () => {
  const content = 'Owl\n  NT Barn\u00a0owl\n  UF Howlet\n\nBarn owl\n  BT Owl\n\nTit\n  RT Owl';
  expect(treeIn(await read(content, { name: 'zoo.txt' }))).toBe('Owl(Barn owl) Tit');
});

test.each([
  ['with spaces', PRINTED],
  ['with tabs and colons', PRINTED.replace(/^ {2}([A-Z]+\d?) /gm, '\t$1:\t').replace(/^ +/gm, '\t\t')],
  ['in German tags', PRINTED.replaceAll('NT', 'UB').replace('BT', 'OB').replace('RT', 'VB').replace('USE', 'BS')],
])('a tagged thesaurus %s is read', async (_, content) => {
  const found = await read(content, { name: 'zoo.txt' });
  expect([found.layout, treeIn(found), found.warnings]).toEqual([
    'tagged',
    'Bird(Owl(Barn owl(Masked owl)) Tit) Night',
    [],
  ]);
  expect(found.says).toEqual(
    expect.arrayContaining([
      'Owl altLabel Howlet',
      'Owl related <Night>',
      'Bird scopeNote Has feathers, a beak and two legs',
    ]),
  );
});

test('a row for each relation is a thesaurus too, and a list of countries is none', async () => {
  const found = await read('Term,Relation,Other\nOwl,Broader term,Bird\nOwl,Used for,Howlet\nBird,NT,Tit');
  expect([treeIn(found), found.says.includes('Owl altLabel Howlet')]).toEqual(['Bird(Owl Tit)', true]);
  expect((await read('BS Bahamas\nBT Bhutan\nSN Senegal\nSE Sweden\nDK Denmark')).layout).toBe('flat');
});
