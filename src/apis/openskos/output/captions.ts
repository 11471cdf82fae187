// Finds what a page calls the resources of an answer, in place of their URIs.

import { labelsAt } from '../../../core/read/filtered-lists.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { isBlank } from '../../../model/rdf/uri.js';
import { NAMING_PROPERTIES } from '../../../model/search/terms.js';
import { type Label, pickLabel, preferenceFor } from '../../../model/text/language.js';
import type { Call } from '../call.js';
import { listIn } from '../query/parameters.js';
import { HYDRA, type Node, type OutputLink, type OutputValue } from './graph.js';

/** By URI. */
export type Captions = ReadonlyMap<string, Label>;

const NAMES = ['skos:prefLabel', LITERAL_FORM, ...NAMING_PROPERTIES, 'openskos:name', 'openskos:prefix', 'rdf:value'];

/** The last segments of the routes that are not their own title. */
const TITLES = new Map([
  ['conceptschemes', 'Concept schemes'],
  ['relationtypes', 'Relation types'],
  ['searchprofiles', 'Search profiles'],
  ['vocab', 'Vocabulary'],
]);

const PAGES = new Map(
  Object.entries({
    view: 'This page',
    first: 'First page',
    previous: 'Previous page',
    next: 'Next page',
    last: 'Last page',
  }).map(([name, caption]) => [HYDRA + name, caption]),
);

/** One page may be the first and the previous at once, so a page is called after the property that leads to it. */
export function pageCaption(property: string): Label | undefined {
  const caption = PAGES.get(property);
  return caption === undefined ? undefined : ['en', caption];
}

/** Every node and link of an answer. The lists in `seen` are passed over, since many nodes share them. */
function* endsIn(terms: OutputValue[], seen: Set<OutputValue[]>): Generator<Node | OutputLink> {
  for (const term of terms) {
    if ('node' in term) {
      yield term.node;
      yield* endsIn(Object.values(term.node.properties).flat(), seen);
    } else if ('later' in term) {
      if (seen.has(term.possible)) continue;
      yield* endsIn(term.possible, seen.add(term.possible));
    } else if ('uri' in term) yield term;
    else if ('list' in term) yield* endsIn(term.list, seen);
    else if ('properties' in term) yield* endsIn(Object.values(term.properties).flat(), seen);
  }
}

function nameIn({ properties }: Node, lang: string | undefined): Label | undefined {
  const texts = NAMES.map((name) => properties[name] ?? []).find(({ length }) => length > 0) ?? [];
  const labels = texts.flatMap((term): Label[] => ('value' in term ? [[term.lang ?? '', term.value]] : []));
  return pickLabel(labels, preferenceFor(lang, 'en'));
}

/** A list is called after its route. */
function titleOfList({ base }: Call, uri: string): Label | undefined {
  if (!uri.startsWith(`${base}/`)) return undefined;
  if (uri.endsWith('#children')) return ['en', 'Children'];
  const [, route] = /^\/([a-z]+)(?:\/autocomplete)?(?:\?|$)/.exec(uri.slice(base.length)) ?? [];
  return route === undefined ? undefined : ['en', TITLES.get(route) ?? route.charAt(0).toUpperCase() + route.slice(1)];
}

function ownCaption(call: Call, end: Node | OutputLink, lang: string | undefined): Label | undefined {
  const name =
    ('name' in end ? end.name : undefined) ??
    call.projects.find(({ uri }) => end.kind === 'set' && uri === end.uri)?.title ??
    call.institutions.find(({ uri }) => end.kind === 'institution' && uri === end.uri)?.name;
  if (name !== undefined) return ['', name];
  return ('properties' in end ? nameIn(end, lang) : undefined) ?? titleOfList(call, end.uri);
}

/** They are in the first language that the request asks for. One query finds them all, and only pages pay for it. */
export async function captionsOf(call: Call, root: Node): Promise<Captions> {
  const [lang] = listIn(call.parameters, 'lang') ?? [];
  const captions = new Map<string, Label>();
  const uris = new Set<string>();
  for (const end of endsIn([{ node: root }], new Set())) {
    const caption = captions.get(end.uri) ?? ownCaption(call, end, lang);
    if (caption) captions.set(end.uri, caption);
    if (!isBlank(end.uri)) uris.add(end.uri);
  }
  return new Map([...captions, ...(await labelsAt(call.database, [...uris], lang))]);
}
