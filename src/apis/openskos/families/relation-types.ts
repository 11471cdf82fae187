// Serves the built-in relation types, and reads and writes those that users define.

import { updateProject } from '../../../core/projects.js';
import { LABEL_OWNER_PROPERTIES } from '../../../core/read/described.js';
import { fullCode } from '../../../core/read/find.js';
import { conflict, forbidden, required } from '../../../model/errors.js';
import { propertyIri, RDF } from '../../../model/rdf/namespaces.js';
import { formOf, MAPPINGS, nameOf } from '../../../model/rdf/relations.js';
import { namespaceOf } from '../../../model/rdf/uri.js';
import type { Body } from '../body.js';
import { type Call, refreshed } from '../call.js';
import { type OutputLink, text } from '../output/graph.js';
import { prefixesOf, setsNamed, spellingsOf } from '../query/names.js';
import { type Listing, pageOfAll } from '../query/paging.js';
import { PAGING } from '../query/parameters.js';
import { EVERYTHING } from '../query/projection.js';
import { BUILT_IN_RELATIONS, CLOSURES, emittedName, SEMANTIC } from '../query/properties.js';
import { userTypesOf } from '../user-types.js';
import { findResource } from '../writes/targets.js';
import type { Family, FamilyEntry } from './family.js';
import { itemsOf } from './lists.js';
import { resourceWrites } from './resources.js';

const OTHER_INVERSES: [string, string][] = [
  ['skos:broaderTransitive', 'skos:narrowerTransitive'],
  ...[...LABEL_OWNER_PROPERTIES].map(([relation, inverse]): [string, string] => [
    relation.replace('skosxl', 'skos'),
    inverse,
  ]),
];

function inverseOf(property: string): string | undefined {
  const { relation, inverted } = formOf(property);
  const pair = OTHER_INVERSES.find((names) => names.includes(property));
  const name = pair ? pair.find((each) => each !== property) : nameOf({ relation, inverted: !inverted }, new Map());
  return name && emittedName(name);
}

function parentOf(property: string): string | undefined {
  if (MAPPINGS.includes(property)) return 'skos:mappingRelation';
  if (property === 'skos:topConceptOf') return 'skos:inScheme';
  return [...SEMANTIC.slice(1), ...CLOSURES].includes(property) ? SEMANTIC[0] : undefined;
}

const BUILT_IN: FamilyEntry[] = BUILT_IN_RELATIONS.map((property) => {
  const code = property.slice(property.indexOf(':') + 1);
  const link = (name: string | undefined): OutputLink[] =>
    name === undefined ? [] : [{ uri: propertyIri(name), kind: 'relationType' }];
  const properties = {
    'rdf:type': [{ uri: `${RDF}Property` }],
    'openskos:code': text(code),
    'rdfs:label': [{ value: code.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`), lang: 'en' }],
    'rdfs:subPropertyOf': link(parentOf(property)),
    'owl:inverseOf': link(inverseOf(property)),
  };
  return { id: code, revision: 0, node: { uri: propertyIri(property), kind: 'relationType', properties } };
});

function builtIn(call: Call, name: string): FamilyEntry | undefined {
  return BUILT_IN.find(({ id, node }) => id === name || spellingsOf(call, name).includes(node.uri));
}

/** A user type answers to its code as well. */
async function resolved(call: Call, name: string): Promise<string> {
  return (await userTypesOf(call)()).find(({ code }) => code === name)?.described.resource.uuid ?? name;
}

async function ownName(call: Call, name: string): Promise<string> {
  if (builtIn(call, name)) throw forbidden(`The relation type "${name}" is built in, and cannot be changed`);
  return resolved(call, name);
}

/** The prefix that the request wrote a new type with then works in `types=` and `props=`. */
async function adoptPrefixes(call: Call, { prefixes }: Body, items: FamilyEntry[]): Promise<void> {
  for (const { node } of items) {
    const now = await refreshed(call);
    const [set] = (node.properties['openskos:set'] ?? []).flatMap((term) =>
      'uri' in term ? setsNamed(now, term.uri) : [],
    );
    const fresh = Object.entries(prefixes).filter(
      ([name, namespace]) =>
        namespace === namespaceOf(node.uri) && /^[A-Za-z][\w-]*$/.test(name) && !Object.hasOwn(prefixesOf(now), name),
    );
    if (set && fresh.length > 0)
      await updateProject(call.database, call.actor, fullCode(set), {
        prefixes: { ...set.prefixes, ...Object.fromEntries(fresh) },
      });
  }
}

const writes = resourceWrites('relationType');

export const relationTypes: Family = {
  singular: 'relationtype',
  noun: 'relation type',
  types: writes.types,
  listParameters: PAGING,
  itemParameters: [],
  async list(call): Promise<Listing> {
    const own = (await userTypesOf(call)()).map(({ described }) => described.resource);
    return pageOfAll(call, [...BUILT_IN, ...(await itemsOf(call, own, EVERYTHING))]);
  },
  async get(call, name): Promise<FamilyEntry> {
    const known = builtIn(call, name);
    if (known) return known;
    const resource = await findResource(call, 'relationType', await resolved(call, name));
    const [item] = await itemsOf(call, [resource], EVERYTHING);
    return required(item, 'type');
  },
  async create(call, body): Promise<FamilyEntry[]> {
    const known = body.subjects.find(({ uri }) => builtIn(call, uri));
    if (known) throw conflict(`${known.uri} is built in`);
    const items = await writes.create(call, body);
    await adoptPrefixes(call, body, items);
    return items;
  },
  replace: async (call, body, name) => writes.replace(call, body, name && (await ownName(call, name))),
  remove: async (call, name) => writes.remove(call, await ownName(call, name)),
};
