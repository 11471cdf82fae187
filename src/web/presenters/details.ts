// Sorts a resource's statements into the sections of its page.

import type { Database } from '../../core/database.js';
import type { IcdTables } from '../../core/icd/tables.js';
import { DEFINITION_ID } from '../../core/icd/terms.js';
import { linkedTextsOf } from '../../core/read/linked-texts.js';
import { isOutside, type LinkEnd, type LinkLists, listLinks } from '../../core/read/links.js';
import { type ResourceView, readResource } from '../../core/read/resources.js';
import { summariesOf } from '../../core/read/search/hit-context.js';
import { MAX_PAGE_SIZE, type Paged, shownText } from '../../core/read/summaries.js';
import type { Actor } from '../../model/access.js';
import { CODECS } from '../../model/icd/tables.js';
import { groupBy, unique } from '../../model/iterables.js';
import { timeIn } from '../../model/rdf/dates.js';
import { OWN, propertyIri } from '../../model/rdf/namespaces.js';
import {
  BROADER,
  IN_SCHEME,
  MAPPINGS,
  MEMBER,
  MEMBER_OF,
  RELATED,
  REPLACED_BY,
  SUPERORDINATE,
  XL_RELATIONS,
} from '../../model/rdf/relations.js';
import type { Properties } from '../../model/rdf/values.js';
import { distinctAcrossGraphs, literalsOf } from '../../model/rdf/values.js';
import { LABEL_FIELDS, labelsOf } from '../../model/search/terms.js';
import { type Preference, pickLabel, primaryOf } from '../../model/text/language.js';
import { NOTE_RELATIONS } from '../../model/wording/stored-texts.js';
import { NOTE_VALUE } from '../../model/wording/text.js';
import { RESIDUALS } from '../common/icd.js';
import { byLanguageName, NOTES } from '../common/names.js';
import type { Details, LanguageLabels, PropertyRow, Shown } from '../common/shown.js';
import { graphOf } from './graph.js';
import { ARRAYS, aboutLabels, withKindsOfParent, withMembersOfArrays } from './refined.js';
import { type KnownResources, nameOfProperty, rowsOf, shown, urisIn } from './values.js';

const RELATIONS = [
  BROADER,
  'skos:narrower',
  ARRAYS,
  RELATED,
  SUPERORDINATE,
  MEMBER,
  MEMBER_OF,
  REPLACED_BY,
  'dcterms:replaces',
];
const LABELS = [...LABEL_FIELDS.map((field) => `skos:${field}`), ...XL_RELATIONS];
/** The page says these in other ways. */
const SAID_ELSEWHERE = ['skos:topConceptOf', 'skos:hasTopConcept', 'owl:deprecated', 'openskos:status'];

/** With all its SKOS-XL labels, where other links come a page at a time. */
export async function readWithLabels(
  database: Database,
  actor: Actor,
  { scheme, ...address }: { uri: string; project?: string; scheme?: string; lang?: string },
): Promise<ResourceView> {
  const request = { ...address, forReaders: { scheme } };
  const resource = await readResource(database, actor, request);
  for (const property of XL_RELATIONS) {
    const list = resource.links[property];
    if (!list) continue;
    for (let offset = list.items.length; offset < list.total; offset += MAX_PAGE_SIZE) {
      const page = await listLinks(database, actor, { ...request, property, offset, limit: MAX_PAGE_SIZE });
      list.items.push(...page.items);
    }
  }
  return resource;
}

export function linkRow(
  property: string,
  { items, total }: Paged<LinkEnd>,
  known: KnownResources,
  { incoming }: Pick<PropertyRow, 'incoming'> = {},
): PropertyRow {
  const name = nameOfProperty(property, known);
  const values = items.map(
    (link): Shown => ({ link: isOutside(property, link) ? { ...link, kind: 'external' } : link }),
  );
  return { property, name: incoming ? `${name} of` : name, values, total, incoming };
}

/** A note that is a resource shows like one that is a blank node, with a link to its own page. */
function withNoteTexts(row: PropertyRow, notes: Map<string, Properties>, known: KnownResources): PropertyRow {
  if (notes.size === 0 || !NOTE_RELATIONS.includes(row.property)) return row;
  const values = row.values.map((value) => {
    if (!('link' in value)) return value;
    const { uri } = value.link;
    const note = notes.get(uri);
    return note ? shown({ properties: { ...note, 'rdfs:seeAlso': [{ uri }] } }, known) : value;
  });
  return { ...row, values };
}

export interface AllRows {
  /** Every statement and link of the resource, a row for each property. */
  rows: PropertyRow[];
  aboutLabels: PropertyRow[];
}

/** The lists of refining properties only repeat others. */
function withoutRepeats(lists: LinkLists['links']): [string, Paged<LinkEnd>][] {
  return Object.entries(lists).filter(([, { countsAs }]) => countsAs === undefined);
}

export async function allRowsOf(
  database: Database,
  actor: Actor,
  resource: ResourceView,
  { project, lang }: { project: string; lang?: string },
): Promise<AllRows> {
  const { properties, links, incoming } = resource;
  const linking = [...Object.keys(links), ...Object.keys(incoming)].map(propertyIri);
  const texts = await linkedTextsOf(database, actor, project, resource);
  const notes = new Map([...texts].filter(([, text]) => NOTE_VALUE in text));
  const uris = [...urisIn(properties), ...linking, ...notes.keys(), ...[...texts.values()].flatMap(urisIn)];
  const known = await summariesOf(database, actor, project, uris, lang);
  const rows = rowsOf(properties, known);
  for (const [property, list] of withoutRepeats(links)) {
    const row = withKindsOfParent(withNoteTexts(linkRow(property, list, known), notes, known), resource, known);
    rows.push(await withMembersOfArrays(database, actor, row, { project, lang }));
  }
  for (const [property, list] of withoutRepeats(incoming))
    rows.push(linkRow(property, list, known, { incoming: true }));
  return {
    rows: rows.filter(({ property }) => !SAID_ELSEWHERE.includes(property)),
    aboutLabels: aboutLabels(resource, texts, known),
  };
}

/** The tables have tabs of their own. OWL that they cannot hold stays among the other properties. */
export function withoutIcdTables(rows: PropertyRow[], icd: IcdTables): PropertyRow[] {
  const tabled = [
    ...[CODECS.linearizations, CODECS.postcoordinationSpecifications, CODECS.scaleCustomizations].map(
      (each) => each.property,
    ),
    ...RESIDUALS.flatMap(({ title, suppress }) => [OWN + title, OWN + suppress]),
    DEFINITION_ID,
  ];
  const logic = new Map([
    [CODECS.logicalDefinitions.property, icd.logicalDefinitions.length],
    [CODECS.necessaryConditions.property, icd.necessaryConditions.length],
  ]);
  return rows.filter(({ property, values }) => !tabled.includes(property) && logic.get(property) !== values.length);
}

function languageOf(value: Shown): string {
  if ('text' in value) return value.text.lang ?? '';
  return 'lang' in value ? (value.lang ?? '') : '';
}

/** `near` are the values in the best language that there is, and those without a language. */
export function splitByLanguage(values: Shown[], preference: Preference): { near: Shown[]; translated: Shown[] } {
  const tags = unique(values.map(languageOf).filter((tag) => tag !== '')).sort();
  const [best = ''] =
    pickLabel(
      tags.map((tag) => [tag, '']),
      preference,
    ) ?? [];
  const isNear = (value: Shown): boolean => ['', primaryOf(best)].includes(primaryOf(languageOf(value)));
  return { near: values.filter(isNear), translated: values.filter((value) => !isNear(value)) };
}

function labelsByLanguage({ properties, links }: ResourceView): LanguageLabels[] {
  const linked = Object.fromEntries(
    XL_RELATIONS.map((name) => [name, links[name]?.items.flatMap(({ label }) => label ?? []) ?? []]),
  );
  const labels = LABEL_FIELDS.flatMap((field) =>
    distinctAcrossGraphs(labelsOf(properties, linked, field)).map(({ lang = '', value }) => ({ field, lang, value })),
  );
  return [...groupBy(labels, ({ lang }) => lang)]
    .sort(([a], [b]) => byLanguageName(a, b))
    .map(([lang, group]) => {
      const row: LanguageLabels = { lang, prefLabel: [], altLabel: [], hiddenLabel: [] };
      for (const { field, value } of group) row[field].push(shownText([lang, value]));
      return row;
    });
}

export function detailsOf(resource: ResourceView, all: AllRows, preference: Preference): Details {
  const { rows } = all;
  const named = (names: readonly string[]): PropertyRow[] =>
    names.flatMap((name) => rows.filter(({ property, incoming }) => property === name && !incoming));
  const notesIn = (part: 'near' | 'translated'): PropertyRow[] =>
    named(NOTES)
      .map((row) => ({ ...row, total: undefined, values: splitByLanguage(row.values, preference)[part] }))
      .filter(({ values }) => values.length > 0);
  const labels = labelsByLanguage(resource);
  const synonyms = labels
    .filter(({ lang }) => ['', primaryOf(resource.label?.lang ?? '')].includes(primaryOf(lang)))
    .flatMap(({ altLabel }) => altLabel.map((text) => ({ text })));
  const isDefinition = ({ property }: PropertyRow): boolean => property === 'skos:definition';
  const placed = named([...LABELS, ...NOTES, ...RELATIONS, ...MAPPINGS]);
  const isObvious = ({ property, values }: PropertyRow): boolean =>
    values.length === 1 &&
    values[0]?.aside === undefined &&
    ['rdf:type', IN_SCHEME, 'skos:notation'].includes(property) &&
    resource.schemes.length > 0;
  const { created, modified } = resource.stamps;
  const isStamp = ({ property }: PropertyRow): boolean =>
    Boolean((property === 'dcterms:created' && created?.at) || (property === 'dcterms:modified' && modified?.at)) &&
    literalsOf(resource.properties, property).every(({ value }) => timeIn(value) !== undefined);
  return {
    definitions: notesIn('near')
      .filter(isDefinition)
      .flatMap(({ values }) => values),
    notes: [
      ...(synonyms.length > 0 ? [{ property: 'skos:altLabel', name: 'Also known as', values: synonyms }] : []),
      ...notesIn('near').filter((row) => !isDefinition(row)),
    ],
    translatedNotes: notesIn('translated'),
    relations: named(RELATIONS),
    mappings: named(MAPPINGS),
    labels,
    aboutLabels: all.aboutLabels,
    other: rows.filter((row) => !placed.includes(row) && !isObvious(row) && !isStamp(row)),
    graph: graphOf(resource),
  };
}
