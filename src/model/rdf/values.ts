// Defines the values of statements, and compares, combines and checks them.

import { invalid } from '../errors.js';
import { compareText } from '../text/compare.js';
import { checkLanguage, type Label, type Preference, pickLabel } from '../text/language.js';
import { propertyIri, propertyName, XSD, XSD_STRING } from './namespaces.js';
import { checkIri, checkNode } from './uri.js';

/** How a statement was made, apart from what it says. */
export interface Manner {
  /** The named graph of the statement. Nested values are in the graph of the outermost one. */
  graph?: string;
  /** The property that the data uses, if it refines the one under which the value is stored. */
  statedAs?: string;
}

export interface Literal extends Manner {
  value: string;
  lang?: string;
  datatype?: string;
}

export interface Reference extends Manner {
  uri: string;
}

/** A blank node that only this statement refers to. */
export interface Nested extends Manner {
  properties: Properties;
}

export interface List extends Manner {
  list: Value[];
}

export type Value = Literal | Reference | Nested | List;

/** Statements about one subject, by property name. No property has an empty array. */
export interface Properties {
  [name: string]: Value[];
}

export interface Description {
  uri: string;
  properties: Properties;
}

/** Equal for values that say the same, whatever their manner and the order of nested statements. */
export function valueKey(value: Value): string {
  if ('value' in value) return `"${value.lang ?? ''} ${value.datatype ?? ''} ${value.value}`;
  if ('uri' in value) return `<${value.uri}`;
  const parts = 'list' in value ? value.list.map(valueKey) : statementKeys(value.properties);
  // Lengths keep the parts apart without escaping, which would double at every level.
  return `${'list' in value ? '(' : '['}${parts.map((part) => `${part.length}:${part}`).join('')}`;
}

function keyInGraph(value: Value): string {
  return `${value.graph ?? ''} ${valueKey(value)}`;
}

function keyInManner(value: Value): string {
  return value.statedAs === undefined ? keyInGraph(value) : `${value.statedAs}>${keyInGraph(value)}`;
}

export function withoutManner<V extends Value>(value: V): V {
  if (value.graph === undefined) return withoutStatedAs(value);
  const copy = { ...withoutStatedAs(value) };
  delete copy.graph;
  return copy;
}

/** The value for use under another property, where the one that it was stated as would be wrong. */
export function withoutStatedAs<V extends Manner>(value: V): V {
  if (value.statedAs === undefined) return value;
  const copy = { ...value };
  delete copy.statedAs;
  return copy;
}

/** Whether any statement, at any depth, is stored under another property than the data gave it. */
export function hasRefined(properties: Properties): boolean {
  return Object.values(properties).some((values) => values.some(isRefined));
}

function isRefined(value: Value): boolean {
  if (value.statedAs !== undefined) return true;
  return 'properties' in value ? hasRefined(value.properties) : 'list' in value && value.list.some(isRefined);
}

function valueAsStated(value: Value): Value {
  if ('properties' in value) return { ...withoutStatedAs(value), properties: asStated(value.properties) };
  return 'list' in value ? { ...withoutStatedAs(value), list: value.list.map(valueAsStated) } : withoutStatedAs(value);
}

/** Puts each statement back under the property that the data gave it. */
export function asStated(properties: Properties): Properties {
  if (!hasRefined(properties)) return properties;
  const stated: Properties = {};
  for (const [name, values] of Object.entries(properties))
    for (const value of values) pushValue(stated, value.statedAs ?? name, valueAsStated(value));
  return stated;
}

export function statementKeys(properties: Properties): string[] {
  return Object.entries(properties)
    .flatMap(([name, values]) => values.map((value) => `${name} ${keyInGraph(value)}`))
    .sort();
}

export function isSimple(value: Value): value is Literal | Reference {
  return 'value' in value || 'uri' in value;
}

/** From this many values on, they are unlikely to be one label per language. */
const MANY_VALUES = 32;

/** Labels in many languages are the usual case, and need no keys to be told apart. */
function differInLanguage(values: Value[]): boolean {
  if (values.length >= MANY_VALUES) return false;
  return new Set(values.map((value) => ('value' in value ? value.lang : undefined))).size === values.length;
}

function distinctBy<V extends Value>(values: V[], keyOf: (value: Value) => string): V[] {
  if (values.length < 2 || differInLanguage(values)) return values;
  const seen = new Set<string>();
  const distinct: V[] = [];
  for (const value of values) {
    if (isSimple(value)) {
      const key = keyOf(value);
      if (seen.has(key)) continue;
      seen.add(key);
    }
    distinct.push(value);
  }
  return distinct;
}

/** Drops repeated statements. Two blank nodes that look alike are still two nodes. */
export function distinctValues<V extends Value>(values: V[]): V[] {
  return distinctBy(values, keyInManner);
}

/** Like `distinctValues`, but a statement in another graph or manner counts as a repeat too. */
export function distinctAcrossGraphs<V extends Value>(values: V[]): V[] {
  return distinctBy(values, valueKey);
}

function unmatchedValues(values: Value[], others: Value[]): Value[] {
  const available = new Map<string, number>();
  for (const key of others.map(keyInManner)) available.set(key, (available.get(key) ?? 0) + 1);
  const unmatched: Value[] = [];
  for (const value of values) {
    const key = keyInManner(value);
    const count = available.get(key) ?? 0;
    if (count > 0) available.set(key, count - 1);
    else unmatched.push(value);
  }
  return unmatched;
}

/** The statements of `left` that `right` lacks, counting look-alike blank nodes one for one. */
export function subtract(left: Properties, right: Properties): Properties {
  const result: Properties = {};
  for (const [name, values] of Object.entries(left)) {
    const rest = unmatchedValues(values, right[name] ?? []);
    if (rest.length > 0) result[name] = rest;
  }
  return result;
}

export function concat(left: Properties, right: Properties): Properties {
  const result = { ...left };
  for (const [name, values] of Object.entries(right)) {
    result[name] = distinctValues([...(left[name] ?? []), ...values]);
  }
  return result;
}

export function withValues(properties: Properties, name: string, values: Value[]): Properties {
  const result = { ...properties, [name]: values };
  if (values.length === 0) delete result[name];
  return result;
}

export function pushValue(properties: Properties, name: string, value: Value): void {
  const values = properties[name];
  if (values) values.push(value);
  else properties[name] = [value];
}

export function isEmpty(properties: Properties): boolean {
  return Object.keys(properties).length === 0;
}

export function literalsOf(properties: Properties, name: string): Literal[] {
  return properties[name]?.filter((value) => 'value' in value) ?? [];
}

export function typesOf(properties: Properties): string[] {
  return properties['rdf:type']?.flatMap((value) => ('uri' in value ? value.uri : [])) ?? [];
}

export function hasType(properties: Properties, type: string): boolean {
  return properties['rdf:type']?.some((value) => 'uri' in value && value.uri === type) ?? false;
}

/** Every IRI and blank node that the values refer to, at any depth. */
export function referencesIn(values: Value[]): string[] {
  return values.flatMap((value) => {
    if ('value' in value) return [];
    if ('uri' in value) return [value.uri];
    return referencesIn('list' in value ? value.list : Object.values(value.properties).flat());
  });
}

export function checkProperty(name: string): string {
  return propertyName(checkIri(propertyIri(name), 'property'));
}

/** Brings a value from outside into its stored form, or refuses it. */
export function checkValue(value: Value, property: string): Value {
  const checked = checkContent(value, property);
  return value.graph === undefined ? checked : { ...checked, graph: checkNode(value.graph, 'graph') };
}

function checkContent(value: Value, property: string): Value {
  if ('uri' in value) return { uri: checkNode(value.uri, property) };
  if ('value' in value) return checkLiteral(value, property);
  if ('list' in value) {
    if (value.list.length === 0) throw invalid(`${property}: a list needs at least one item`);
    return { list: value.list.map((item) => checkContent(item, property)) };
  }
  return { properties: checkProperties(value.properties) };
}

export function checkProperties(given: Properties): Properties {
  let properties: Properties = {};
  for (const [name, values] of Object.entries(given)) {
    if (values.length === 0) continue;
    properties = concat(properties, { [checkProperty(name)]: values.map((item) => checkContent(item, name)) });
  }
  return properties;
}

function checkLiteral({ value, lang, datatype }: Literal, property: string): Literal {
  if (lang && datatype) throw invalid(`${property}: "${value}" has both a language and a datatype`);
  if (lang) return { value, lang: checkLanguage(lang, property) };
  const type = datatype === undefined ? XSD_STRING : checkIri(propertyIri(datatype), property);
  return type === XSD_STRING ? { value } : { value, datatype: type };
}

/** The text in the best language, by the fallback for labels. */
export function pickText<T extends Literal>(texts: T[], preference: Preference): T | undefined {
  if (texts.length < 2) return texts[0];
  const labels = texts.map(({ lang = '', value }): Label => [lang, value]).sort((a, b) => compareText(a[0], b[0]));
  const [lang, value] = pickLabel(labels, preference) ?? [];
  return texts.find((text) => (text.lang ?? '') === lang && text.value === value);
}

export function firstText(properties: Properties, name: string): string | undefined {
  return literalsOf(properties, name)
    .map(({ value }) => value.trim())
    .find((text) => text !== '');
}

/** Old data writes a flag as "false", "0" or nothing at all. */
export function flagOf(properties: Properties, name: string): boolean | undefined {
  const [flag] = literalsOf(properties, name);
  return flag && ['true', '1', 'y', 'yes'].includes(flag.value.trim().toLowerCase());
}

export function without(properties: Properties, names: readonly string[]): Properties {
  return Object.fromEntries(Object.entries(properties).filter(([name]) => !names.includes(name)));
}

export function withoutEmpty(properties: Properties): Properties {
  return Object.fromEntries(Object.entries(properties).filter(([, values]) => values.length > 0));
}

export function linksTo(ends: readonly { uri: string }[]): Reference[] {
  return ends.map(({ uri }) => ({ uri }));
}

export function literalOf([lang, value]: Label): Literal {
  return lang === '' ? { value } : { value, lang };
}

export function booleanLiteral(value: boolean): Literal {
  return { value: String(value), datatype: `${XSD}boolean` };
}

export function filtered(properties: Properties, test: (name: string, value: Value) => boolean): Properties {
  const result: Properties = {};
  for (const [name, values] of Object.entries(properties))
    for (const value of values) if (test(name, value)) pushValue(result, name, value);
  return result;
}
