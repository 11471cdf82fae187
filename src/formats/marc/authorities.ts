// Maps MARC 21 authority records to SKOS. Only their headings, numbers and references stay in memory.

import { booleanLiteral, type Properties, pushValue } from '../../model/rdf/values.js';
import { SourceError } from '../faults.js';
import type { Sink } from '../rdf/intake.js';
import type { ReadOptions } from '../read-options.js';
import { dateLiteral, iriIn, quoted, SkosMapping } from '../skos-mapping.js';
import {
  addressIn,
  headingKey,
  headingOf,
  languageOf,
  languageTagOf,
  mappingOf,
  noteOf,
  relationOf,
  targetsOf,
} from './headings.js';
import {
  AUTHORITY_TYPE,
  type DataField,
  LEADER,
  type MarcRecord,
  NOT_DISPLAYED,
  NOTE_FIELDS,
  valuesOf,
} from './record.js';

const OTHER_TYPES: [types: RegExp, name: string][] = [
  [/[acdefgijkmoprt]/, 'bibliographic records'],
  [/w/, 'classification records'],
  [/[uvxy]/, 'holdings records, or UNIMARC authority records'],
];
/** The statuses of a record that is deleted, split, replaced or obsolete. */
const RETIRED = /[dsxo]/;
/** Notes that are read like another, but never written: complex references, and the definition of the GND. */
const FURTHER_NOTES = new Map(Object.entries({ 260: 'skos:note', 360: 'skos:note', 679: 'skos:definition' }));
const HEADING_TAG = /^[1457](00|1[01]|30|4[78]|5[015]|62|8[0125])$/;
const DISPLAY_PLACE = NOT_DISPLAYED.length - 1;

interface Reference {
  from: string;
  /** The heading of the record that has the reference. */
  fromHeading: string;
  relation: string;
  heading: string;
  /** What the other record may be found by, the surest first. */
  keys: string[];
  address: string | undefined;
}

/** One record while it is being read. */
interface Entry {
  uri: string;
  heading: string;
  lang: string | undefined;
  properties: Properties;
}

function fieldsOf({ fields }: MarcRecord, tag: string): DataField[] {
  return fields.filter((field) => field.tag === tag);
}

function subfieldsOf(record: MarcRecord, tag: string, code: string): string[] {
  return fieldsOf(record, tag).flatMap((field) => valuesOf(field, code));
}

/** Control numbers are padded with spaces in one place and not in another. */
function compact(number: string): string {
  return number.replace(/\s/g, '');
}

/** What the record is, unless it is an authority record. Without a leader, a title gives a bibliographic one away. */
function otherTypeOf(record: MarcRecord): string | undefined {
  const type = record.leader.charAt(LEADER.type).trim() || (fieldsOf(record, '245').length > 0 ? 'a' : AUTHORITY_TYPE);
  if (type === AUTHORITY_TYPE) return undefined;
  return OTHER_TYPES.find(([types]) => types.test(type))?.[1] ?? `records of the type "${type}"`;
}

function ownUriIn(field: DataField): string | undefined {
  const declared = valuesOf(field, '2').includes('uri') ? iriIn(valuesOf(field, 'a')[0]) : undefined;
  // Other sources, such as VIAF or Wikidata, identify the same thing elsewhere.
  return declared ?? (valuesOf(field, '2').includes('gnd') ? addressIn(targetsOf(field)) : undefined);
}

export class Authorities {
  private readonly mapping: SkosMapping;
  /** The records' IRIs by heading, control number and IRI. A key that several records share has `null`. */
  private readonly index: Map<string, string | null> = new Map();
  private readonly references: Reference[] = [];
  private records = 0;
  private hasMadeUris = false;
  private firstSkipped: string | undefined;

  constructor(sink: Sink, options: ReadOptions) {
    this.mapping = new SkosMapping(sink, options);
  }

  take(record: MarcRecord): void {
    this.records++;
    const number = compact(record.controlFields.get('001') || (subfieldsOf(record, '010', 'a')[0] ?? ''));
    const main = record.fields.find((field) => field.tag.startsWith('1') && headingOf(field) !== '');
    const otherType = otherTypeOf(record);
    if (main && otherType === undefined) {
      this.read(record, main, number);
      return;
    }
    const kind = otherType ?? 'records without a heading (1XX)';
    this.firstSkipped ??= kind;
    const example = `record ${this.records}${number && ` (${quoted(number)})`}, one of the ${kind}`;
    this.mapping.sink.warn('skipped-record', 'Records that describe no concept were not read', example);
  }

  finish(): void {
    const { mapping, index } = this;
    if (mapping.concepts === 0)
      throw new SourceError(
        `this MARC file has ${this.firstSkipped ?? 'no records'}; only MARC 21 authority records can be read`,
      );
    mapping.scheme(mapping.unnamedScheme, {}, this.hasMadeUris ? mapping.options.base : undefined);
    for (const { from, fromHeading, relation, heading, keys, address } of this.references) {
      const to = keys.map((key) => index.get(key)).find(Boolean) ?? address;
      if (to) mapping.link(from, relation, to);
      else mapping.warnOfUnknown(fromHeading, heading);
    }
    mapping.finish();
  }

  private read(record: MarcRecord, main: DataField, number: string): void {
    const { mapping } = this;
    const heading = headingOf(main);
    const stated = fieldsOf(record, '024').map(ownUriIn).find(Boolean);
    const uri = stated ?? mapping.madeUri(number || heading);
    const lang = languageTagOf(subfieldsOf(record, '040', 'b')[0]) ?? mapping.options.lang;
    const entry: Entry = { uri, heading, lang, properties: {} };
    this.hasMadeUris ||= stated === undefined;
    if (stated === undefined) mapping.addText(entry.properties, 'dcterms:identifier', number, '');
    this.register(record, main, uri, number);
    if (RETIRED.test(record.leader.charAt(LEADER.status))) entry.properties['owl:deprecated'] = [booleanLiteral(true)];
    const [, year, month, day] = /^([12]\d{3})(\d\d)(\d\d)/.exec(record.controlFields.get('005') ?? '') ?? [];
    if (year) entry.properties['dcterms:modified'] = [dateLiteral(`${year}-${month}-${day}`)];
    for (const field of record.fields) {
      const isRead =
        HEADING_TAG.test(field.tag) || field === main ? this.addHeading(entry, field) : this.addOther(entry, field);
      if (!isRead) mapping.leaveOut(`field ${field.tag}`, number || heading);
    }
    mapping.concept(uri, mapping.unnamedScheme, entry.properties);
  }

  private register(record: MarcRecord, main: DataField, uri: string, number: string): void {
    const { index } = this;
    if (index.has(uri)) this.mapping.warnOfRepeat(number || headingOf(main));
    const agency = record.controlFields.get('003') ?? '';
    const numbers = [
      ...(number ? [number, `(${agency})${number}`] : []),
      ...subfieldsOf(record, '035', 'a'),
      ...subfieldsOf(record, '010', 'a').map((each) => `(DLC)${each}`),
    ];
    for (const key of [uri, headingKey(main), ...numbers.map(compact)])
      index.set(key, index.has(key) && index.get(key) !== uri ? null : uri);
  }

  /** Returns whether the field has a place. */
  private addHeading({ uri, heading, lang, properties }: Entry, field: DataField): boolean {
    const { mapping } = this;
    const text = headingOf(field);
    const ownLanguage = languageOf(field);
    const targets = targetsOf(field);
    const address = addressIn(targets);
    if (field.tag.startsWith('1')) mapping.addName(properties, text, ownLanguage ?? lang);
    else if (field.tag.startsWith('4')) {
      const isHidden = valuesOf(field, 'w')[0]?.charAt(DISPLAY_PLACE) === NOT_DISPLAYED.charAt(DISPLAY_PLACE);
      mapping.addText(properties, isHidden ? 'skos:hiddenLabel' : 'skos:altLabel', text, ownLanguage ?? lang);
    } else if (field.tag.startsWith('5')) {
      // A web address is surer than a heading that happens to be the same.
      const keys = [...targets.map(compact), ...(address === undefined ? [headingKey(field)] : [])];
      const relation = relationOf(field);
      this.references.push({ from: uri, fromHeading: heading, relation, heading: text, keys, address });
    } else if (address !== undefined && address !== uri) pushValue(properties, mappingOf(field), { uri: address });
    else if (ownLanguage !== undefined && (targets.length === 0 || address === uri))
      mapping.addName(properties, text, ownLanguage);
    else return false;
    return true;
  }

  /** Returns whether the field has a place, or has been read with the record's identity. */
  private addOther({ uri, lang, properties }: Entry, field: DataField): boolean {
    const note = NOTE_FIELDS.get(field.tag)?.property ?? FURTHER_NOTES.get(field.tag);
    // With $2, the number belongs to another classification.
    const isOwnNumber = field.tag === '065' && valuesOf(field, '2').length === 0;
    if (note) this.mapping.addText(properties, note, noteOf(field), languageOf(field) ?? lang);
    else if (isOwnNumber) this.mapping.addText(properties, 'skos:notation', valuesOf(field, 'a')[0], '');
    else return field.tag === '010' || field.tag === '040' || (field.tag === '024' && ownUriIn(field) === uri);
    return true;
  }
}
