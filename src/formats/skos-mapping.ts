// Holds what the readers that map another model to SKOS share: the scheme, made IRIs, and the report of what is left out.

import { Tally } from '../model/iterables.js';
import { SKOS, XSD } from '../model/rdf/namespaces.js';
import { IN_SCHEME } from '../model/rdf/relations.js';
import { escapeForbidden, hasScheme } from '../model/rdf/uri.js';
import { concat, distinctValues, type Literal, literalsOf, type Properties, pushValue } from '../model/rdf/values.js';
import { CONCEPT } from '../model/resource.js';
import { number } from '../model/text/plurals.js';
import { emitterFor } from './emit.js';
import { Intake, type Sink } from './rdf/intake.js';
import { type ReadOptions, schemeUriOf } from './read-options.js';

/** A warning keeps ten examples, and the last is for all further kinds. */
const KINDS_WITH_EXAMPLE = 9;
const MAX_FURTHER_KINDS = 40;
const QUOTED_LENGTH = 80;

export function quoted(text: string): string {
  return (text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text).toWellFormed();
}

/** A code as the end of an IRI. */
export function iriSegment(code: string): string {
  return encodeURIComponent(code.toWellFormed());
}

/** The text as an IRI, if it is one apart from characters that need encoding. */
export function iriIn(text: string | undefined): string | undefined {
  const trimmed = text?.trim() ?? '';
  return hasScheme(trimmed) ? escapeForbidden(trimmed) : undefined;
}

/** A date or time gets its datatype. A year or a month stays text. */
export function dateLiteral(value: string): Literal {
  if (/^\d{4}-\d\d-\d\d$/.test(value)) return { value, datatype: `${XSD}date` };
  return /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/.test(value) ? { value, datatype: `${XSD}dateTime` } : { value };
}

export class SkosMapping {
  readonly sink: Sink;
  readonly options: ReadOptions;
  concepts = 0;
  private readonly intake: Intake;
  private readonly emit: (uri: string, properties: Properties) => void;
  private readonly leftOut: Tally<string> = new Tally();
  private readonly firstPlaces: Map<string, string> = new Map();

  constructor(sink: Sink, options: ReadOptions) {
    this.sink = sink;
    this.options = options;
    this.intake = new Intake(sink, options);
    this.emit = emitterFor(sink);
  }

  /** The scheme of a file that gives its own no IRI. */
  get unnamedScheme(): string {
    return schemeUriOf(this.options);
  }

  /** The same code gives the same IRI, so the next edition of the file lands on the same resources. */
  madeUri(code: string): string {
    return this.options.base + iriSegment(code);
  }

  /** Adds a text unless it is empty. With the language `''` it has none. */
  addText(properties: Properties, property: string, text: string | undefined, lang: string | undefined): void {
    const value = text?.trim();
    if (value) pushValue(properties, property, this.intake.literal(value, lang === 'und' ? '' : lang, undefined));
  }

  /** A concept has one preferred label in a language, so a further one becomes a synonym. */
  addName(properties: Properties, text: string | undefined, lang: string | undefined): void {
    const given: Properties = {};
    this.addText(given, 'skos:prefLabel', text, lang);
    const [label] = literalsOf(given, 'skos:prefLabel');
    if (!label) return;
    const rival = literalsOf(properties, 'skos:prefLabel').find((each) => each.lang === label.lang);
    if (rival?.value !== label.value) pushValue(properties, rival ? 'skos:altLabel' : 'skos:prefLabel', label);
  }

  describe(uri: string, properties: Properties): void {
    this.emit(uri, Object.fromEntries(Object.entries(properties).map(([name, all]) => [name, distinctValues(all)])));
  }

  link(from: string, relation: string, to: string): void {
    this.emit(from, { [relation]: [{ uri: to }] });
  }

  /** `base` is what the IRIs of its concepts start with, if they end in their codes. */
  scheme(uri: string, properties: Properties, base?: string): void {
    this.describe(uri, concat({ 'rdf:type': [{ uri: `${SKOS}ConceptScheme` }] }, properties));
    if (base !== undefined) this.sink.hint({ type: 'scheme', uri, settings: { uriPattern: `${base}%s` } });
  }

  concept(uri: string, scheme: string | undefined, properties: Properties): void {
    const own: Properties = { 'rdf:type': [{ uri: CONCEPT }] };
    if (scheme !== undefined) own[IN_SCHEME] = [{ uri: scheme }];
    this.describe(uri, concat(own, properties));
    this.concepts++;
  }

  /** Notes something that has no place in SKOS, such as "field 035" in the record "sh85072581". */
  leaveOut(kind: string, place: string): void {
    const name = quoted(kind);
    this.leftOut.add(name);
    if (!this.firstPlaces.has(name)) this.firstPlaces.set(name, quoted(place));
  }

  warnOfRepeat(code: string): void {
    this.sink.warn('repeated-id', 'Several entries have the same id, and became one concept', quoted(code));
  }

  warnOfUnknown(from: string, to: string): void {
    const example = `${quoted(from)} → ${quoted(to)}`;
    this.sink.warn('unknown-reference', 'References to entries that are not in the file were left out', example);
  }

  /** Reports what was left out, the most frequent kind first. */
  finish(): void {
    const kinds = this.leftOut.ranked();
    const withCount = (kind: string): string => `${kind} (${number(this.leftOut.of(kind))}×)`;
    const further = kinds.slice(KINDS_WITH_EXAMPLE, KINDS_WITH_EXAMPLE + MAX_FURTHER_KINDS).map(withCount);
    for (const [rank, kind] of kinds.entries()) {
      const example =
        rank < KINDS_WITH_EXAMPLE ? `${withCount(kind)}, as in ${this.firstPlaces.get(kind)}` : further.join(', ');
      for (let left = this.leftOut.of(kind); left > 0; left--)
        this.sink.warn('left-out', 'Parts of the file have no place in SKOS, and were left out', example);
    }
  }
}
