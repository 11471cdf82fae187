// Loads resources together with their links and SKOS-XL labels, which is what each API maps to its own shape.

import { appendTo, groupBy, unique } from '../../model/iterables.js';
import { type Inverses, nameOf, type Side, XL_RELATIONS } from '../../model/rdf/relations.js';
import { distinctValues, type Literal, literalsOf, withoutManner } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import {
  type LabelField,
  type LinkedLabels,
  labelsOf,
  NAMING_PROPERTIES,
  toLinkedLabels,
} from '../../model/search/terms.js';
import { plainText } from '../../model/wording/plain-text.js';
import type { StoredText, TextLink } from '../../model/wording/stored-texts.js';
import { holdingProperty, isTextProperty, NOTE_RELATIONS, storedTexts } from '../../model/wording/stored-texts.js';
import { NOTE_VALUE, type Text, textOf } from '../../model/wording/text.js';
import { type End, type EndChoice, endsAround } from '../../store/graph/link-ends.js';
import { resourcesById } from '../../store/graph/resources.js';
import { placesOf, type SchemePlace } from '../../store/graph/schemes.js';
import type { ScopedDatabase } from './reader.js';
import { inversesOf } from './relation-types.js';

export type { End, SchemePlace };

/** A resource with its links and its SKOS-XL labels. */
export interface Described {
  resource: Resource;
  /** Live ends by property, whichever end states the link. */
  links: Map<string, End[]>;
  /** Its SKOS-XL labels, by the linking property. */
  xlLabels: Map<string, Resource[]>;
  /** Its notes that are resources of their own, if they were asked for. */
  notes?: TextLink[];
}

interface Choice extends EndChoice {
  withNotes?: boolean;
}

const XL_SIDES: Side[] = XL_RELATIONS.map((relation) => ({ relation, inverted: false }));

const NOTE_SIDES: Side[] = NOTE_RELATIONS.map((relation) => ({ relation, inverted: false }));

/** OpenSKOS's names for the other direction of the SKOS-XL properties. */
export const LABEL_OWNER_PROPERTIES: ReadonlyMap<string, string> = new Map([
  ['skosxl:prefLabel', 'openskos:isPrefLabelOf'],
  ['skosxl:altLabel', 'openskos:isAltLabelOf'],
  ['skosxl:hiddenLabel', 'openskos:isHiddenLabelOf'],
]);

/** Groups the ends by the property under which their owner sees them. An end stands once under each property. */
function byProperty(ends: End[], inverses: Inverses): Map<string, End[]> {
  const links = new Map<string, End[]>();
  const seen = new Set<string>();
  for (const end of ends) {
    const name = nameOf(end, inverses) ?? LABEL_OWNER_PROPERTIES.get(end.relation);
    if (name === undefined) continue;
    const key = `${end.id} ${name}`;
    if (seen.has(key)) continue;
    seen.add(key);
    appendTo(links, name, end);
  }
  return links;
}

function isLabel({ inverted, relation }: End): boolean {
  return !inverted && XL_RELATIONS.includes(relation);
}

function isNote({ inverted, relation, kind }: End): boolean {
  return kind === 'other' && !inverted && NOTE_RELATIONS.includes(relation);
}

/** Takes the same few queries however many resources there are. SKOS-XL labels come whatever sides are chosen. */
export async function describe(
  { reader }: ScopedDatabase,
  resources: Resource[],
  { sides, scheme, withNotes = false }: Choice = {},
): Promise<Described[]> {
  const ids = resources.map(({ id }) => id);
  const textSides = withNotes ? [...XL_SIDES, ...NOTE_SIDES] : XL_SIDES;
  const ends = await endsAround(reader, ids, { scheme, sides: sides && [...sides, ...textSides] });
  const holdsText = (end: End): boolean => isLabel(end) || (withNotes && isNote(end));
  const holderIds = unique(ends.filter(holdsText).map(({ id }) => id));
  const holders = new Map(
    (holderIds.length === 0 ? [] : await resourcesById(reader, holderIds)).map((holder) => [holder.id, holder]),
  );
  const backward = unique(ends.filter(({ inverted }) => inverted).map(({ relation }) => relation));
  const inverses = new Map<number, Inverses>();
  for (const project of unique(resources.map((resource) => resource.project)))
    inverses.set(project, await inversesOf(reader, project, backward));
  const byOwner = groupBy(ends, ({ owner }) => owner);
  return resources.map((resource) => {
    const own = byOwner.get(resource.id) ?? [];
    const xlLabels = new Map<string, Resource[]>();
    const notes: TextLink[] = [];
    for (const end of own.filter(holdsText)) {
      const holder = holders.get(end.id);
      if (holder?.kind === 'label') appendTo(xlLabels, end.relation, holder);
      else if (holder && isNote(end))
        notes.push({ relation: end.relation, uri: end.uri, properties: holder.properties });
    }
    return { resource, links: byProperty(own, inverses.get(resource.project) ?? new Map()), xlLabels, notes };
  });
}

/** The resources come in the order of the ids. */
export async function loadResources({ reader }: ScopedDatabase, ids: number[]): Promise<Resource[]> {
  const byId = new Map(
    (ids.length === 0 ? [] : await resourcesById(reader, ids)).map((resource) => [resource.id, resource]),
  );
  return ids.flatMap((id) => byId.get(id) ?? []);
}

export async function describeIds(database: ScopedDatabase, ids: number[], choice?: Choice): Promise<Described[]> {
  return describe(database, await loadResources(database, ids), choice);
}

export async function placesByResource({ reader }: ScopedDatabase, ids: number[]): Promise<Map<number, SchemePlace[]>> {
  return groupBy(await placesOf(reader, ids), ({ resource }) => resource);
}

function linkedLabels({ xlLabels }: Described): LinkedLabels {
  return toLinkedLabels(
    [...xlLabels].flatMap(([relation, labels]) => labels.map(({ properties }) => ({ relation, properties }))),
  );
}

function eachOnce(labels: Literal[]): Literal[] {
  return distinctValues(labels.map(withoutManner));
}

/** Plain and SKOS-XL labels of one kind as plain text, each once. */
export function plainLabels(described: Described, field: LabelField): Literal[] {
  return eachOnce(labelsOf(described.resource.properties, linkedLabels(described), field));
}

/** The property that a resource without preferred labels goes by, such as a scheme's title. */
export function namingPropertyOf(described: Described): string | undefined {
  const name = NAMING_PROPERTIES.find((each) => literalsOf(described.resource.properties, each).length > 0);
  return name !== undefined && plainLabels(described, 'prefLabel').length === 0 ? name : undefined;
}

/** The preferred labels, or what stands in for them. */
export function namingLabels(described: Described): Literal[] {
  const name = namingPropertyOf(described);
  return name === undefined
    ? plainLabels(described, 'prefLabel')
    : eachOnce(literalsOf(described.resource.properties, name));
}

/** The labels or notes of one property, with the ways in which each is stated. */
export function textsIn({ resource, xlLabels, notes = [] }: Described, property: string): StoredText[] {
  const relation = holdingProperty(property);
  const labels = xlLabels.get(relation)?.map(({ uri, properties }) => ({ relation, uri, properties }));
  return storedTexts(resource.properties, labels ?? notes, property);
}

/** What any property says in words, for a client that can show no markup. */
export function plainTextsIn(described: Described, property: string): Text[] {
  const { properties } = described.resource;
  if (isTextProperty(property)) return textsIn(described, property).map(plainText);
  return Object.hasOwn(properties, property) ? literalsOf(properties, property).map(textOf).map(plainText) : [];
}

/** The ends of a property's links, apart from notes whose text is shown in their place. */
export function endsWithoutNotes({ links, notes = [] }: Described, property: string): End[] {
  const isShown = ({ uri }: End): boolean => notes.some((note) => note.uri === uri && NOTE_VALUE in note.properties);
  return links.get(property)?.filter((end) => !NOTE_RELATIONS.includes(property) || !isShown(end)) ?? [];
}
