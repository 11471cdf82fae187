// Defines a resource, and derives its kind, notation, identifier and stamps from its statements.

import { NODE_NAME } from './dsp.js';
import { timeIn } from './rdf/dates.js';
import { LITERAL_FORM, OWL, RDF, RDFS, SKOS, SKOSXL } from './rdf/namespaces.js';
import type { LinkState } from './rdf/relations.js';
import { isUuid } from './rdf/uri.js';
import { hasType, literalsOf, type Properties } from './rdf/values.js';
import type { Status } from './status.js';
import { storable } from './text/folding.js';
import type { Label } from './text/language.js';

/** `other` is any other subject of the data; `external` is only referred to. */
export const KINDS = ['concept', 'collection', 'scheme', 'label', 'relationType', 'other', 'external'] as const;
export type Kind = (typeof KINDS)[number];

export const CREATABLE_KINDS = ['concept', 'collection', 'scheme', 'label', 'relationType'] as const;
export type CreatableKind = (typeof CREATABLE_KINDS)[number];

export const CONCEPT = `${SKOS}Concept`;
export const ORDERED_COLLECTION = `${SKOS}OrderedCollection`;
export const SYMMETRIC_PROPERTY = `${OWL}SymmetricProperty`;
export const OWL_CLASS = `${OWL}Class`;
export const CLASS_TYPES: readonly string[] = [OWL_CLASS, `${RDFS}Class`];

/** The first type of each kind is the one that a new resource gets. */
export const TYPES_BY_KIND: Record<CreatableKind, readonly [string, ...string[]]> = {
  concept: [CONCEPT],
  collection: [`${SKOS}Collection`, ORDERED_COLLECTION],
  scheme: [`${SKOS}ConceptScheme`],
  label: [`${SKOSXL}Label`],
  relationType: [`${OWL}ObjectProperty`, SYMMETRIC_PROPERTY, `${RDF}Property`],
};

/** Times are milliseconds since 1970; people are user names, or what imported data calls them. */
export interface Stamps {
  createdAt: number | null;
  createdBy: string | null;
  modifiedAt: number | null;
  modifiedBy: string | null;
  acceptedAt: number | null;
  acceptedBy: string | null;
  deletedAt: number | null;
  deletedBy: string | null;
}

export interface SavedLink extends LinkState {
  source: string;
  relation: string;
  target: string;
}

/** What restoring a deleted resource needs. */
export interface Tombstone {
  links: SavedLink[];
  /** Keys of the faults that it had, which restoring may bring back. */
  faults: string[];
  /** It is here because its creation was undone. A later file takes it for something that never existed. */
  isUndone?: true;
}

/** Enough to show a link to a resource without reading its document. */
export interface Outline {
  id: number;
  uri: string;
  kind: Kind;
  status: Status;
  labels: Label[];
  notation: string | null;
}

export interface Resource extends Outline {
  project: number;
  uuid: string | null;
  revision: number;
  /** The sort key of the label that its project shows by default. */
  labelKey: string | null;
  /** The account that created it here. */
  owner: number | null;
  /** When a change last touched it here, whatever dates its statements give. */
  changedAt: number;
  stamps: Stamps;
  tombstone: Tombstone | null;
  /** Its statements, apart from those that are link rows. */
  properties: Properties;
}

export function kindOf(properties: Properties, classesAreConcepts = false): Kind {
  const typed = CREATABLE_KINDS.find((kind) => TYPES_BY_KIND[kind].some((type) => hasType(properties, type)));
  if (typed) return typed;
  if (classesAreConcepts && CLASS_TYPES.some((type) => hasType(properties, type))) return 'concept';
  return LITERAL_FORM in properties ? 'label' : 'other';
}

/** Whether it is an OWL or RDFS class that stands in for a concept. */
export function isClassConcept({ kind, properties }: Resource): boolean {
  return kind === 'concept' && !hasType(properties, CONCEPT) && CLASS_TYPES.some((type) => hasType(properties, type));
}

/** The SKOS type of a resource that has only types which refine that one. */
export function impliedTypeOf({ kind, properties }: Pick<Resource, 'kind' | 'properties'>): string | undefined {
  if (kind !== 'concept' && kind !== 'collection' && kind !== 'scheme') return undefined;
  return kindOf(properties, kind === 'concept') === kind ? undefined : TYPES_BY_KIND[kind][0];
}

export function hasOwnKind(kind: Kind): boolean {
  return kind !== 'other' && kind !== 'external';
}

/** Concepts and collections are what a scheme holds. */
export function isSchemeItem(kind: Kind): boolean {
  return kind === 'concept' || kind === 'collection';
}

const MAX_KEY_LENGTH = 256;

/** The lowest value, so that the choice does not depend on the order of statements. */
function lowestText(properties: Properties, name: string): string | null {
  const texts = literalsOf(properties, name).map(({ value }) => value.trim());
  const [text] = texts.filter((each) => each !== '' && each.length <= MAX_KEY_LENGTH).sort();
  return text === undefined ? null : storable(text);
}

export function notationOf(properties: Properties): string | null {
  return lowestText(properties, 'skos:notation');
}

export function identifierOf(properties: Properties): string | null {
  return lowestText(properties, 'dcterms:identifier') ?? lowestText(properties, 'dc:identifier');
}

export function nodeNameOf(properties: Properties): string | null {
  return NODE_NAME in properties ? lowestText(properties, NODE_NAME) : null;
}

export function statedUuidOf(properties: Properties): string | undefined {
  const uuid = lowestText(properties, 'openskos:uuid')?.toLowerCase();
  return uuid !== undefined && isUuid(uuid) ? uuid : undefined;
}

const UUID_LENGTH = 36;

/** The uuid that an imported resource has elsewhere: the stated one, or else the last segment of its URI. */
export function knownUuidOf(uri: string, properties: Properties): string | undefined {
  const stated = statedUuidOf(properties);
  if (stated !== undefined || !/[/#:]/.test(uri.charAt(uri.length - UUID_LENGTH - 1))) return stated;
  const segment = uri.slice(-UUID_LENGTH).toLowerCase();
  return isUuid(segment) && hasOwnKind(kindOf(properties)) ? segment : undefined;
}

function timeOf(properties: Properties, which: 'first' | 'last', ...names: string[]): number | null {
  for (const name of names) {
    if (!(name in properties)) continue;
    const times = literalsOf(properties, name).flatMap(({ value }) => timeIn(value) ?? []);
    if (times.length > 0) return times.reduce((a, b) => (which === 'first' ? Math.min(a, b) : Math.max(a, b)));
  }
  return null;
}

function personOf(properties: Properties, ...names: string[]): string | null {
  for (const name of names) {
    const value = properties[name]?.[0];
    if (!value) continue;
    const person = 'uri' in value ? value.uri : lowestText(properties, name);
    if (person) return person;
  }
  return null;
}

/** The stamps that imported statements give. */
export function statedStamps(properties: Properties): Stamps {
  return {
    createdAt: timeOf(properties, 'first', 'dcterms:dateSubmitted', 'dcterms:created'),
    createdBy: personOf(properties, 'dcterms:creator', 'dc:creator'),
    modifiedAt: timeOf(properties, 'last', 'dcterms:modified'),
    modifiedBy: personOf(properties, 'openskos:modifiedBy'),
    acceptedAt: timeOf(properties, 'first', 'dcterms:dateAccepted', 'dcterms:dateApproved'),
    acceptedBy: personOf(properties, 'openskos:acceptedBy'),
    deletedAt: timeOf(properties, 'first', 'openskos:dateDeleted', 'openskos:deleted'),
    deletedBy: personOf(properties, 'openskos:deletedBy'),
  };
}

/** The row for something that is only referred to. */
export function externalResource(id: number, project: number, uri: string, changedAt: number): Resource {
  return {
    id,
    project,
    uri,
    uuid: null,
    kind: 'external',
    status: 'approved',
    revision: 0,
    labelKey: null,
    labels: [],
    notation: null,
    owner: null,
    changedAt,
    stamps: statedStamps({}),
    tombstone: null,
    properties: {},
  };
}

export function isLiveConcept({ kind, status }: Pick<Outline, 'kind' | 'status'>): boolean {
  return kind === 'concept' && status !== 'deleted';
}
