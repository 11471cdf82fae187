import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eraseProject } from '../../src/core/projects.js';
import { OPERATOR } from '../../src/model/access.js';
import { BACKENDS } from '../support/places.js';
import { runs } from '../support/random.js';
import { concepts, graphOf } from '../support/rdf.js';
import { afterStep, childrenOf, START, STEP_NAMES, topsOf, toTurtle, viewOf } from '../support/reference-model.js';
import { link, names, siteWith, text } from '../support/site.js';

// For a longer search: TEST_SEED=2 TEST_RUNS=200 npm test -- random-edits --testTimeout=0
const RUNS = runs(1, 8);
const WORDS = ['ant', 'bee', 'drone', 'owl'];
const NAMES = ['a', 'b', 'c', 'd', 'x', 'y', 'n', 'm'];
const name = fc.constantFrom(...NAMES);

function operationFor({ name: step, one, other, word, index, flag }) {
  const values = (op, property, value) => ({ op, uri: one, property, values: [value] });
  const direction = flag ? 'skos:broader' : 'skos:narrower';
  return {
    create: { op: 'create', uri: one, parent: other, index, properties: { 'skos:prefLabel': [text(word, 'en')] } },
    rename: values('set', 'skos:prefLabel', text(word, 'en')),
    addSynonym: values('add', 'skos:altLabel', text(word, 'en')),
    removeSynonym: values('remove', 'skos:altLabel', text(word, 'en')),
    setObsolete: { op: 'status', uri: one, status: flag ? 'obsolete' : 'approved' },
    link: values('add', direction, link(other)),
    unlink: values('remove', direction, link(other)),
    move: { op: 'move', uri: one, to: other, index },
    relate: values('add', 'skos:related', link(other)),
    unrelate: values('remove', 'skos:related', link(other)),
    enlist: { op: 'move', uri: one, to: 'g', index },
    delete: { op: 'delete', uri: one },
  }[step];
}

async function expectAgreement(site, state) {
  const live = Object.keys(state.concepts);
  expect(await site.graph()).toEqual(await graphOf(toTurtle(state)));
  expect((await site.top()).sort()).toEqual(topsOf(state));
  for (const each of live) expect(await site.children(each, { order: 'position' })).toEqual(childrenOf(state, each));
  for (const word of WORDS) {
    const named = live.filter((each) => [state.concepts[each].label, ...state.concepts[each].alt].includes(word));
    expect((await site.search(word)).sort()).toEqual(named.sort());
  }
}

describe.each(BACKENDS)('on %s', (backend) => {
  /** Runs the work on a project of its own, in a database that the runs share. */
  async function inProject(site, turtle, work) {
    await site.load(turtle);
    try {
      await work();
    } finally {
      await eraseProject(site.database, OPERATOR, 'v');
    }
  }

  test('random edits agree with the reference model, and undoing them all leads back', async () => {
    const site = await siteWith(backend);
    const step = fc.record({
      name: fc.constantFrom(...STEP_NAMES, 'create', 'link', 'move'),
      one: name,
      other: name,
      word: fc.constantFrom(...WORDS),
      flag: fc.boolean(),
      index: fc.constantFrom(undefined, 0, 0, 1, 2),
    });
    const outcomes = { changed: 0, unchanged: 0, refused: 0 };
    const run = (steps) =>
      inProject(site, toTurtle(START), async () => {
        let state = START;
        const trail = [];
        for (const each of steps) {
          const next = afterStep(state, each);
          const revisions = new Map();
          for (const touched of Object.keys(state.concepts).filter(
            (one) => next && viewOf(next, one) !== viewOf(state, one),
          )) {
            revisions.set(touched, (await site.read(touched)).revision);
          }
          const { status, body } = await site.tryEdit(operationFor(each));
          expect(next ? [200] : [400, 404, 409], body.detail).toContain(status);
          outcomes[!next ? 'refused' : body.change ? 'changed' : 'unchanged']++;
          if (!next) continue;
          expect(body.change !== null).toBe(
            revisions.size > 0 || each.name === 'create' || next.members.join() !== state.members.join(),
          );
          for (const [touched, revision] of revisions) expect((await site.read(touched)).revision).toBe(revision + 1);
          if (body.change) trail.unshift([body.change, state]);
          state = next;
          if (body.change) await expectAgreement(site, state);
        }
        await expectAgreement(site, state);
        for (const [change, earlier] of trail) {
          await site.undo(change);
          expect(await site.graph()).toEqual(await graphOf(toTurtle(earlier)));
        }
        await expectAgreement(site, START);
      });
    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 30 }), run), {
      ...RUNS,
      endOnFailure: true,
    });
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(10);
  });

  test('after any edits across schemes, every concept is reachable and undoing leads back', async () => {
    const site = await siteWith(backend);
    const turtle = `${concepts(NAMES.join(' '))} :s a skos:ConceptScheme; skos:hasTopConcept :a . :t a skos:ConceptScheme . :c skos:inScheme :t .
      :b skos:broader :a . :d skos:broader :b, :c . :x skos:broader :y . :y skos:broader :x, :d . :n skos:broader :m . :m skos:broader :n .
      :b xl:altLabel :l . :l a xl:Label; xl:literalForm "label"@en .`;
    const scheme = fc.constantFrom('s', 't');
    const addOrRemove = fc.constantFrom('add', 'remove');
    const operation = fc.oneof(
      fc.record({ op: fc.constant('move'), uri: name, to: fc.oneof(name, scheme) }),
      fc.record({
        op: addOrRemove,
        uri: name,
        property: fc.constant('skos:broader'),
        values: name.map((each) => [link(each)]),
      }),
      fc.record({
        op: addOrRemove,
        uri: name,
        property: fc.constantFrom('skos:inScheme', 'skos:topConceptOf'),
        values: scheme.map((each) => [link(each)]),
      }),
      fc.record({ op: fc.constant('set'), uri: name, property: fc.constant('skos:broader'), values: fc.constant([]) }),
      fc.record({ op: fc.constant('delete'), uri: name, subtree: fc.boolean(), force: fc.constant(true) }),
      fc.record({ op: fc.constant('restore'), uri: name }),
      fc.record({ op: fc.constant('merge'), uri: name, into: name }),
    );
    const trees = async () => {
      const seen = {};
      for (const { id } of (await site.get('/schemes')).items) {
        const tops = await site.top(id, { order: 'position' });
        const reached = new Set(tops);
        for (const each of reached) for (const child of await site.children(each, { scheme: id })) reached.add(child);
        expect([...reached].sort()).toEqual(
          names((await site.get('/resources', { project: 'v', scheme: id })).items).sort(),
        );
        seen[id] = { tops: tops.sort(), members: [...reached].sort() };
      }
      expect(new Set(Object.values(seen).flatMap(({ members }) => members))).toEqual(
        new Set(names((await site.get('/resources', { project: 'v' })).items)),
      );
      return [seen, await site.graph()];
    };
    const run = (changes) =>
      inProject(site, turtle, async () => {
        const trail = [];
        let state = await trees();
        for (const operations of changes) {
          const { status, body } = await site.tryEdit(...operations);
          expect(status).toBeLessThan(500);
          if (!body.change) continue;
          trail.unshift([body.change, state]);
          state = await trees();
        }
        for (const [change, earlier] of trail) {
          await site.undo(change);
          expect(await trees()).toEqual(earlier);
        }
      });
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(operation, { minLength: 1, maxLength: 3 }), { maxLength: 20, size: 'max' }),
        run,
      ),
      RUNS,
    );
  });
});
