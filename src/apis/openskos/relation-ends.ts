// Picks the links of one relation type out of a node, and describes what stands at their ends.

import { loadResources } from '../../core/read/described.js';
import { describedElsewhere } from '../../core/read/filtered-lists.js';
import { unique } from '../../model/iterables.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { plainProperty, XL_RELATIONS } from '../../model/rdf/relations.js';
import { valueKey } from '../../model/rdf/values.js';
import type { Call } from './call.js';
import { itemOf as institutionItem } from './families/institutions.js';
import { setItems } from './families/sets.js';
import type { Node, OutputLink, OutputValue } from './output/graph.js';
import type { Projection } from './query/projection.js';
import { PUBLISHER, TENANT } from './query/properties.js';
import { nodesOf } from './resource-nodes.js';

/** As relation types, the plain label properties stand for their SKOS-XL twins too. */
export function xlName(type: string): string {
  return XL_RELATIONS.find((relation) => plainProperty(relation) === type) ?? type;
}

function literalKeys(terms: OutputValue[]): string[] {
  return terms.flatMap((term) => ('value' in term ? valueKey(term) : []));
}

/**
 * The values of a relation type, by the property that they are written with. A label is given as a SKOS-XL label if it
 * is one, and else as a literal. The tenant is given as a link.
 */
export function linksOf({ properties }: Node, type: string): [property: string, terms: OutputValue[]][] {
  if (type === TENANT) return [[type, properties[PUBLISHER]?.slice(0, 1) ?? []]];
  const own = properties[type] ?? [];
  const labels = xlName(type) === type ? undefined : properties[xlName(type)];
  if (!labels) return [[type, own]];
  const forms = literalKeys(
    labels.flatMap((term) => ('node' in term ? (term.node.properties[LITERAL_FORM] ?? []) : [])),
  );
  return [
    [xlName(type), labels],
    [type, own.filter((term) => !('value' in term && forms.includes(valueKey(term))))],
  ];
}

export function uriOf(term: OutputValue): string {
  if ('node' in term) return term.node.uri;
  return 'uri' in term ? term.uri : '';
}

function keyOf({ kind, uri }: Pick<OutputLink, 'kind' | 'uri'>): string {
  return `${kind} ${uri}`;
}

/** The nodes of the sets and institutions among the ends. */
function ownersAt(call: Call, links: OutputLink[], projection: Projection): Map<string, Node> {
  const wanted = new Set(links.map(keyOf));
  const sets = call.projects.filter(({ uri }) => wanted.has(keyOf({ kind: 'set', uri })));
  const institutions = call.institutions.filter(({ uri }) => wanted.has(keyOf({ kind: 'institution', uri })));
  const items = [...setItems(call, sets, projection), ...institutions.map((each) => institutionItem(each, projection))];
  return new Map(items.map(({ node }) => [keyOf(node), node]));
}

/** Returns a function that replaces a link among `terms` with a description of its end, if the sender can see one. */
export async function embedder(
  call: Call,
  terms: OutputValue[],
  projection: Projection,
): Promise<(term: OutputValue) => OutputValue> {
  const lists = unique(terms.flatMap((term) => ('later' in term ? [term.possible] : [])));
  const links = [...terms, ...lists.flat()].flatMap((term): OutputLink[] => ('kind' in term ? [term] : []));
  const elsewhere = await describedElsewhere(
    call.database,
    call.actor,
    unique(links.filter(({ kind }) => kind === 'external').map(({ uri }) => uri)),
  );
  const rowOf = ({ kind, uri, id }: OutputLink): number | undefined =>
    kind === 'external' ? elsewhere.get(uri)?.id : id;
  const resources = await loadResources(call.database, unique(links.flatMap((link) => rowOf(link) ?? [])));
  const nodes = new Map(
    (await nodesOf(call, resources, projection)).map((node, index) => [resources[index]?.id, node]),
  );
  const owners = ownersAt(call, links, projection);
  const embed = (term: OutputValue): OutputValue => {
    const node = 'kind' in term ? (nodes.get(rowOf(term)) ?? owners.get(keyOf(term))) : undefined;
    return node ? { node } : term;
  };
  const embedded = new Map(lists.map((list) => [list, list.map(embed)]));
  return (term) =>
    'later' in term
      ? { later: () => term.later().map(embed), possible: embedded.get(term.possible) ?? [] }
      : embed(term);
}
