// Writes concepts as MARC 21 authority records in MARCXML, each as a topical term.

import { invalid } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import { isBlank } from '../../model/rdf/uri.js';
import { type Literal, literalOf, pickText } from '../../model/rdf/values.js';
import { type Preference, preferenceFor } from '../../model/text/language.js';
import { escapeText, fitsXml } from '../rdf/xml.js';
import type { LinkEnd, SkosRecord } from '../record-formats.js';
import { LANGUAGE_MARK, MAPPING_CODES, NOT_DISPLAYED, NOTE_FIELDS, RELATION_CODES } from './record.js';

const START = '<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n';
/** Field 008 after its date: an established subject heading, under rules and of a thesaurus that MARC has no code for. */
const FIXED_DATA = 'nn anznnbabn           a ana     d';
/** The second indicator of a 7XX field whose source is not named. */
const UNNAMED_SOURCE = ' 4';
const SOURCE_IN_SUBFIELD = '7 ';

type Subfields = [code: string, value: string | undefined][];

interface Field {
  tag: string;
  indicators: string;
  subfields: Subfields;
}

/** A text without a language says so, or else it would be read in that of the catalogue. */
function worded({ value, lang = 'und' }: Literal, code = 'a'): Subfields {
  return [
    [code, value],
    ['7', LANGUAGE_MARK + lang],
  ];
}

/** MARC needs a heading, so a concept without a label goes by its notation or its IRI. */
function headingOf(record: SkosRecord, preference: Preference): Literal {
  return (
    pickText(record.texts('skos:prefLabel'), preference) ?? record.texts('skos:notation')[0] ?? { value: record.uri }
  );
}

function naming({ uri, labels = [] }: LinkEnd, preference: Preference): Subfields {
  return [
    ['a', pickText(labels.map(literalOf), preference)?.value],
    ['0', isBlank(uri) ? undefined : uri],
  ];
}

function fieldsFor(tag: string, contents: Subfields[], indicators = '  '): Field[] {
  return contents.map((subfields) => ({ tag, indicators, subfields }));
}

function dataFields(record: SkosRecord, preference: Preference): Field[] {
  const heading = headingOf(record, preference);
  const address: Subfields = [
    ['a', record.uri],
    ['2', 'uri'],
  ];
  const notations = record.texts('skos:notation').map(({ value }): Subfields => [['a', value]]);
  const synonyms = record.texts('skos:altLabel').map((label) => worded(label));
  const hidden = record.texts('skos:hiddenLabel').map((label): Subfields => [['w', NOT_DISPLAYED], ...worded(label)]);
  const references = [...RELATION_CODES].flatMap(([code, relation]) =>
    record.links(relation).map((end): Subfields => [['w', code], ...naming(end, preference)]),
  );
  const notes = [...NOTE_FIELDS].flatMap(([tag, { property, code }]) => {
    const texts = record.texts(property).map((note) => worded(note, code));
    return fieldsFor(tag, texts);
  });
  const translations = record
    .texts('skos:prefLabel')
    .filter(({ lang }) => lang !== heading.lang)
    .map((label) => worded(label));
  const mappings = [...MAPPING_CODES].flatMap(([code, relation]) =>
    record.links(relation).map((end): Subfields => [...naming(end, preference), ['4', code]]),
  );
  return [
    ...fieldsFor('024', isBlank(record.uri) ? [] : [address], SOURCE_IN_SUBFIELD),
    ...fieldsFor('065', notations),
    ...fieldsFor('150', [worded(heading)]),
    ...fieldsFor('450', [...synonyms, ...hidden]),
    ...fieldsFor('550', references),
    ...notes,
    ...fieldsFor('750', [...translations, ...mappings], UNNAMED_SOURCE),
  ];
}

function fieldXml({ tag, indicators, subfields }: Field): string {
  const content = subfields.map(([code, value]) =>
    value === undefined ? '' : `<subfield code="${code}">${escapeText(value)}</subfield>`,
  );
  return `    <datafield tag="${tag}" ind1="${indicators[0]}" ind2="${indicators[1]}">${content.join('')}</datafield>\n`;
}

/** As `yyyymmddhhmmss`. */
function digitsOf(at: number): string {
  return new Date(at).toISOString().replace(/\..*|\D/g, '');
}

function recordXml(record: SkosRecord, project: Project): string {
  const { uuid, createdAt, modifiedAt, isDeprecated } = record;
  const entered = digitsOf(createdAt ?? modifiedAt ?? project.changedAt).replace(/^\d\d(\d{6}).*/, '$1');
  const controlFields = [
    ['001', uuid],
    ['005', modifiedAt === null ? null : `${digitsOf(modifiedAt)}.0`],
    ['008', entered + FIXED_DATA],
  ].map(([tag, value]) => (value ? `    <controlfield tag="${tag}">${escapeText(value)}</controlfield>\n` : ''));
  const fields = dataFields(record, preferenceFor(undefined, project.defaultLanguage)).map(fieldXml);
  const leader = `    <leader>00000${isDeprecated ? 'o' : 'n'}z  a2200000n  4500</leader>\n`;
  const xml = `  <record type="Authority">\n${leader}${controlFields.join('')}${fields.join('')}  </record>\n`;
  if (fitsXml(xml)) return xml;
  throw invalid(`${record.uri} has text with a control character, which XML cannot hold; export as JSKOS or Turtle`);
}

export async function* writeMarcXml(batches: AsyncIterable<SkosRecord[]>, project: Project): AsyncGenerator<string> {
  let start = START;
  for await (const records of batches) {
    const concepts = records.filter(({ kind }) => kind === 'concept');
    yield start + concepts.map((record) => recordXml(record, project)).join('');
    start = '';
  }
  yield `${start}</collection>\n`;
}
