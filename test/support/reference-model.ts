// A thesaurus as plainly as it can be written, to hold the real one against. It shares no code with it.

export const START = {
  concepts: {
    a: { label: 'ant', alt: [], obsolete: false },
    b: { label: 'bee', alt: ['drone'], obsolete: false },
    c: { label: 'cat', alt: [], obsolete: false },
    d: { label: 'dog', alt: [], obsolete: true },
    x: { label: 'elk', alt: [], obsolete: false },
    y: { label: 'fox', alt: [], obsolete: false },
  },
  /** In the order of the children under each parent. `up` and `down` say which ends state the link. */
  hierarchy: [
    { child: 'b', parent: 'a', up: true, down: true },
    { child: 'c', parent: 'a', up: true, down: false },
    { child: 'd', parent: 'b', up: false, down: true },
    { child: 'd', parent: 'c', up: true, down: false },
    { child: 'x', parent: 'y', up: true, down: false },
    { child: 'y', parent: 'x', up: true, down: false },
  ],
  related: [['c', 'x']],
  members: ['c', 'a'],
  gone: [],
};

export function toTurtle({ concepts, hierarchy, related, members }) {
  return [
    ':s a skos:ConceptScheme . :g a skos:OrderedCollection; skos:prefLabel "group" .',
    ...Object.entries(concepts).flatMap(([name, { label, alt, obsolete }]) => [
      `:${name} a skos:Concept; skos:inScheme :s; skos:prefLabel "${label}"@en .`,
      ...alt.map((each) => `:${name} skos:altLabel "${each}"@en .`),
      obsolete ? `:${name} owl:deprecated true .` : '',
    ]),
    ...hierarchy.flatMap(({ child, parent, up, down }) => [
      up ? `:${child} skos:broader :${parent} .` : '',
      down ? `:${parent} skos:narrower :${child} .` : '',
    ]),
    ...related.map(([from, to]) => `:${from} skos:related :${to} .`),
    members.length > 0 ? `:g skos:memberList (${members.map((name) => `:${name}`).join(' ')}) .` : '',
  ].join('\n');
}

export const childrenOf = (state, name) =>
  state.hierarchy.filter(({ parent }) => parent === name).map(({ child }) => child);
const parentsOf = (state, name) => state.hierarchy.filter(({ child }) => child === name).map(({ parent }) => parent);

function selfAndAncestors(state, name) {
  const found = new Set([name]);
  for (const each of found) for (const parent of parentsOf(state, each)) found.add(parent);
  return [...found];
}

/** Those without a parent, and of each cycle without one the first by name. */
export function topsOf(state) {
  return Object.keys(state.concepts)
    .filter((name) =>
      selfAndAncestors(state, name).every((above) => above >= name && selfAndAncestors(state, above).includes(name)),
    )
    .sort();
}

class Refusal extends Error {}

function demand(condition) {
  if (!condition) throw new Refusal();
}

function attach(state, link, index = childrenOf(state, link.parent).length) {
  const siblings = state.hierarchy.filter(({ parent }) => parent === link.parent);
  demand(index <= siblings.length);
  state.hierarchy.splice(
    index < siblings.length ? state.hierarchy.indexOf(siblings[index]) : state.hierarchy.length,
    0,
    link,
  );
}

function detach(state, child, parent) {
  const link = state.hierarchy.find((each) => each.child === child && each.parent === parent);
  state.hierarchy = state.hierarchy.filter((each) => each !== link);
  return link;
}

const isPair = (one, other) => (pair) =>
  (pair[0] === one && pair[1] === other) || (pair[0] === other && pair[1] === one);

const STEPS = {
  create(state, { one, other, word, index }) {
    demand(!state.concepts[one] && !state.gone.includes(one) && state.concepts[other]);
    state.concepts[one] = { label: word, alt: [], obsolete: false };
    attach(state, { child: one, parent: other, up: true, down: false }, index);
  },
  rename({ concepts }, { one, word }) {
    demand(!concepts[one].alt.includes(word));
    concepts[one].label = word;
  },
  addSynonym({ concepts }, { one, word }) {
    demand(concepts[one].label !== word);
    concepts[one].alt = [...new Set([...concepts[one].alt, word])].sort();
  },
  removeSynonym({ concepts }, { one, word }) {
    concepts[one].alt = concepts[one].alt.filter((each) => each !== word);
  },
  setObsolete({ concepts }, { one, flag }) {
    concepts[one].obsolete = flag;
  },
  link(state, { one, other, flag }) {
    const [child, parent] = flag ? [one, other] : [other, one];
    if (parentsOf(state, child).includes(parent)) return;
    demand(state.concepts[other] && !selfAndAncestors(state, parent).includes(child));
    attach(state, { child, parent, up: flag, down: !flag });
  },
  unlink(state, { one, other, flag }) {
    detach(state, ...(flag ? [one, other] : [other, one]));
  },
  move(state, { one, other, index }) {
    const parents = parentsOf(state, one);
    const stays = parents.includes(other);
    demand(state.concepts[other] && (stays || parents.length < 2));
    const link = detach(state, one, stays ? other : parents[0]) ?? { child: one, up: true, down: false };
    demand(stays || !selfAndAncestors(state, other).includes(one));
    attach(state, { ...link, parent: other }, index);
  },
  relate(state, { one, other }) {
    demand(state.concepts[other] && one !== other);
    if (!state.related.some(isPair(one, other))) state.related.push([one, other]);
  },
  unrelate(state, { one, other }) {
    state.related = state.related.filter((pair) => !isPair(one, other)(pair));
  },
  enlist(state, { one, index }) {
    const others = state.members.filter((name) => name !== one);
    demand((index ?? 0) <= others.length);
    state.members = others.toSpliced(index ?? others.length, 0, one);
  },
  delete(state, { one }) {
    delete state.concepts[one];
    state.gone.push(one);
    state.hierarchy = state.hierarchy.filter(({ child, parent }) => child !== one && parent !== one);
    state.related = state.related.filter((pair) => !pair.includes(one));
    state.members = state.members.filter((name) => name !== one);
  },
};

export const STEP_NAMES = Object.keys(STEPS);

/** The next state, or undefined if the step must be refused. */
export function afterStep(state, step) {
  const next = structuredClone(state);
  try {
    demand(step.name === 'create' || state.concepts[step.one]);
    STEPS[step.name](next, step);
    return next;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** All that a concept's revision stands for. */
export function viewOf(state, name) {
  const places = parentsOf(state, name).sort();
  return JSON.stringify([
    state.concepts[name],
    places,
    childrenOf(state, name),
    state.related.filter((pair) => pair.includes(name)),
    state.members.includes(name),
  ]);
}
