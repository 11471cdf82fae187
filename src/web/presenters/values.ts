// Prepares RDF values for showing: labels for links, days for dates, and sanitised HTML.

import sanitizeHtml from 'sanitize-html';
import type { LinkEnd } from '../../core/read/links.js';
import { type ShownText, type Summary, shownText } from '../../core/read/summaries.js';
import { linkIn } from '../../model/icd/tables.js';
import { timeIn } from '../../model/rdf/dates.js';
import { KNOWN_PROPERTIES } from '../../model/rdf/known-terms.js';
import { propertyIri, XSD } from '../../model/rdf/namespaces.js';
import {
  distinctAcrossGraphs,
  type Literal,
  literalsOf,
  type Properties,
  referencesIn,
  type Value,
} from '../../model/rdf/values.js';
import { noteForms, textOf } from '../../model/wording/text.js';
import { propertyTitle } from '../common/names.js';
import type { PropertyRow, Shown } from '../common/shown.js';

/** What a project knows of the URIs in some statements, and of their properties. */
export type KnownResources = ReadonlyMap<string, Summary>;

const DATES = [`${XSD}date`, `${XSD}dateTime`];
const NOTATION = 'skos:notation';
const GLOSS_LENGTH = 240;

const HARMLESS: sanitizeHtml.IOptions = {
  allowedTags: 'p div br strong b em i u sub sup code blockquote ul ol li a'.split(' '),
  allowedAttributes: { a: ['href', 'rel'] },
  allowedSchemes: ['http', 'https', 'mailto'],
  transformTags: { a: sanitizeHtml.simpleTransform('a', { rel: 'nofollow noreferrer' }) },
};

/** The start of a note that has no markup. */
export function gloss({ value, lang = '' }: Literal): ShownText {
  return shownText([lang, value.length > GLOSS_LENGTH ? `${value.slice(0, GLOSS_LENGTH).toWellFormed()}…` : value]);
}

export function urisIn(properties: Properties): string[] {
  const datatypes = literalsOf(properties, NOTATION).flatMap(({ datatype }) => datatype ?? []);
  const values = Object.values(properties).flat();
  const names = [...Object.keys(properties), ...values.flatMap(({ statedAs }) => statedAs ?? [])];
  return [...names.map(propertyIri), ...datatypes, ...referencesIn(values)];
}

export function linkTo(uri: string, known: KnownResources): LinkEnd {
  return known.get(uri) ?? { uri, kind: 'external', status: 'approved', label: null, notation: null };
}

/** Our own word for a standard property, and the vocabulary's for one that it declares. */
export function nameOfProperty(property: string, known: KnownResources): string {
  const label = known.get(property)?.label?.value;
  return label === undefined ? propertyTitle(property) : label.charAt(0).toUpperCase() + label.slice(1);
}

function shownLiteral(literal: Literal): Shown {
  const { value, lang = '', datatype = '' } = literal;
  if (DATES.includes(datatype) && timeIn(value) !== undefined) return { day: value.trim() };
  const text = textOf(literal);
  if (text.hasMarkup) return { html: sanitizeHtml(text.value, HARMLESS), lang: text.lang };
  return { text: shownText([lang, value]) };
}

export function shown(value: Value, known: KnownResources): Shown {
  if ('uri' in value) return { link: linkTo(value.uri, known) };
  if ('list' in value) return { list: value.list.map((item) => shown(item, known)) };
  if ('value' in value) return shownLiteral(value);
  const axis = linkIn(value.properties, 'owl:onProperty');
  const filler = value.properties['owl:someValuesFrom'];
  if (axis && filler) return { rows: rowsOf({ [axis]: filler }, known) };
  const { 'rdf:type': _types, ...rest } = value.properties;
  const values = Object.values(rest).flat();
  const [only] = values;
  // A blank node that only wraps a value is shown as that value.
  if (only && values.length === 1) return shown(only, known);
  const [form, ...translations] = noteForms(value.properties);
  const lang = form && translations.length === 0 ? textOf(form).lang : undefined;
  return { rows: rowsOf(only ? rest : value.properties, known), lang };
}

export function withAside(value: Shown, aside: string | undefined): Shown {
  return aside === undefined ? value : { ...value, aside };
}

/** The vocabulary's own word for a notation's datatype, or for the property that refines this one. */
function asideOf(property: string, value: Value, known: KnownResources): string | undefined {
  const datatype = property === NOTATION && 'value' in value ? value.datatype : undefined;
  const term =
    datatype ?? (value.statedAs === undefined || KNOWN_PROPERTIES.has(value.statedAs) ? undefined : value.statedAs);
  return term === undefined ? undefined : known.get(term)?.label?.value;
}

export function rowsOf(properties: Properties, known: KnownResources): PropertyRow[] {
  return Object.entries(properties).map(([property, values]) => ({
    property,
    name: nameOfProperty(property, known),
    values: distinctAcrossGraphs(values).map((value) =>
      withAside(shown(value, known), asideOf(property, value, known)),
    ),
  }));
}
