// Names the text formats that cannot be read, so that none of them is taken for broken RDF or for a list of labels.

import { SourceError } from './faults.js';
import { isPlainJson } from './foreign.js';
import { formatByName } from './rdf/formats.js';
import { quoted } from './skos-mapping.js';
import { type XmlRoot, xmlRootOf } from './xml-root.js';

const SNIFFED_LENGTH = 1 << 16;
const TO_RDF = 'convert it to RDF, such as Turtle';
const TO_MARCXML = 'convert it to MARCXML';
const NO_VOCABULARY = 'not a vocabulary file';
const WEB_PAGE = 'a web page (HTML); download the raw file, or save its table as .xlsx or CSV';

/** By the name of the root element. */
const XML_FORMATS: [root: RegExp, description: string][] = [
  [/^(html|head|body|table|meta|div)$/i, WEB_PAGE],
  [/^zthes$/i, `Zthes XML; ${TO_RDF}`],
  [/^svg$/, `an image (SVG), ${NO_VOCABULARY}`],
  [/^Workbook$/, 'a workbook in the XML of Excel 2003; save it as .xlsx'],
  [/^(wordDocument|document-content)$/, `the XML of an office document, ${NO_VOCABULARY}`],
  [/^mads(Collection)?$/, 'MADS XML; use its MADS/RDF or MARCXML form'],
  [/^mods(Collection)?$/, `MODS XML, which describes publications, and is ${NO_VOCABULARY}`],
  [/^(martif|tbx)$/i, `TBX XML; ${TO_RDF}`],
  [/^vdex$/, `IMS VDEX XML; ${TO_RDF}`],
  [/^ISO25964Interchange$/, `the XML of ISO 25964; ${TO_RDF}`],
  [/^DescriptorRecordSet$/, 'MeSH XML; use MeSH RDF'],
  [/^CodeList$/, 'an XML code list (genericode); save it as CSV'],
  [/^TEI$/, `a TEI XML document; ${TO_RDF}`],
  [/^schema$/, `an XML Schema, ${NO_VOCABULARY}`],
  [/^sparql$/, 'the XML result of a SPARQL query; ask for CSV, or use CONSTRUCT'],
];

/** By the start of the text. */
const TEXT_FORMATS: [start: RegExp, description: string][] = [
  [/^<!doctype html/i, WEB_PAGE],
  [/^\{\\rtf/, `a document in Rich Text Format, ${NO_VOCABULARY}`],
  [/^%!PS/, `a PostScript document, ${NO_VOCABULARY}`],
  [/^\\documentclass/m, `a LaTeX document, ${NO_VOCABULARY}`],
  [/^version https:\/\/git-lfs\./, 'a Git LFS pointer; download the file that it stands for'],
  [/^(Prefix\(\s*[\w-]*:\s*=|Ontology\(\s*<)/m, `OWL in functional syntax; ${TO_RDF}`],
  [/^(Prefix: +[\w-]*: +<|Ontology: +<)/m, `OWL in Manchester syntax; ${TO_RDF}`],
  [/^=(LDR|000) {2}/, `MARC in the text form of MarcEdit; ${TO_MARCXML}`],
  [/^\d{9} (FMT|LDR) {3}L /, `MARC in the sequential form of Aleph; ${TO_MARCXML}`],
  [/^(LEADER |LDR )?\d{5}[a-z]{2}.{13}4500\s*\n/, `a listing of MARC records; ${TO_MARCXML}`],
  [/^00[1-3][@A-Z] [$\p{Cc}]/u, `a PICA record; ${TO_MARCXML}`],
  [/^\*NEWRECORD\s/, 'MeSH in its ASCII form; use MeSH RDF'],
  [/^CodeSystem: +\S+\s+(Id|Title): /m, 'FHIR Shorthand; use the CodeSystem that is built from it'],
  [/^(CREATE TABLE [^\n]*\(|INSERT INTO [^\n]*VALUES|-- (MySQL|PostgreSQL).* dump)/m, 'SQL; export its table as CSV'],
  [/^@(article|book|inproceedings|misc)\s*\{/i, `a BibTeX bibliography, ${NO_VOCABULARY}`],
  [/^TY {2}- /, `a RIS bibliography, ${NO_VOCABULARY}`],
  [/^BEGIN:V(CARD|CALENDAR)\s/, `a vCard or iCalendar file, ${NO_VOCABULARY}`],
  [/^(%YAML |---[ \t]*\r?\n(- )?[\w"@-]+:\s)/, `YAML; ${TO_RDF}, or to CSV`],
  [/^#!\//, `a script, ${NO_VOCABULARY}`],
];

/** These have no start that gives them away. */
const ENDINGS: [ending: RegExp, description: string][] = [
  [/\.ya?ml$/i, `YAML; ${TO_RDF}, or to CSV`],
  [/\.sql$/i, 'SQL; export its table as CSV'],
  [/\.(toml|ini)$/i, `a settings file, ${NO_VOCABULARY}`],
];

const JSON_FORMATS: [mark: RegExp, description: string][] = [
  [/^\{\s*"graphs"\s*:\s*\[/, 'OBO Graphs JSON; use the .obo or .owl file of the ontology'],
  [/"leader"\s*:\s*"/, `MARC in JSON; ${TO_MARCXML}`],
  [/^\{\s*"head"\s*:\s*\{/, 'the JSON result of a SPARQL query; ask for CSV, or use CONSTRUCT'],
  [/^\{\s*"[^"]+"\s*:\s*\{\s*"https?:[^"]+"\s*:\s*\[\s*\{\s*"(type|value|lang)"/, `RDF/JSON; ${TO_RDF}`],
  [/^\[\s*(\[\s*["\d]|"|-?[\d.]+\s*,)/, 'a JSON array of plain values; save it as CSV'],
  [/^\{.*\}[ \t]*\r?\n\s*\{/, 'JSON with an object on each line, but not JSKOS or FHIR; save it as CSV'],
];

function firstMatch(formats: [RegExp, string][], text: string): string | undefined {
  return formats.find(([pattern]) => pattern.test(text))?.[1];
}

/** RDF/XML may start with any element. But much other XML declares the RDF namespace, and never uses it. */
function mayBeRdf({ name, namespace }: XmlRoot, head: string, fileName: string): boolean {
  if (/^(rdf|trix)$/i.test(name) || /:(about|resource|ID|nodeID|parseType)\s*=|:Description[\s>/]/.test(head))
    return true;
  return (
    namespace !== '' &&
    /[#/]$/.test(namespace) &&
    formatByName(fileName) === 'rdfxml' &&
    !/\.xml(\.gz)?$/i.test(fileName)
  );
}

function describeXml(root: XmlRoot, head: string, fileName: string): string | undefined {
  if (root.name === 'Ontology' && !/:about\s*=/.test(root.attributes)) return `OWL/XML, not RDF/XML; ${TO_RDF}`;
  const named = firstMatch(XML_FORMATS, root.name);
  if (named && !/:about\s*=/.test(root.attributes)) return named;
  if (mayBeRdf(root, head, fileName)) return undefined;
  return `XML with the root <${quoted(root.name)}>, and none of RDF/XML, TriX, MARCXML, ClaML and FHIR`;
}

function describe(head: string, fileName: string): string | undefined {
  const root = xmlRootOf(head);
  if (root) return describeXml(root, head, fileName);
  const isJson = /^[[{]/.test(head) && isPlainJson(head, '');
  // A text of Turtle or a table may quote any of these at the start of a line.
  const isClaimed = formatByName(fileName) === 'turtle' || /\.(csv|tsv)(\.gz)?$/i.test(fileName);
  return (
    firstMatch(TEXT_FORMATS, isClaimed ? (head.split('\n', 1)[0] ?? '') : head) ??
    (isJson ? firstMatch(JSON_FORMATS, head) : undefined) ??
    firstMatch(ENDINGS, fileName.replace(/\.gz$/i, ''))
  );
}

/** What the file is, if it is of a known kind that cannot be read. `start` is the start of its text. */
export function unsupportedFormatOf(fileName: string, start: string): string | undefined {
  return describe(start.trimStart().slice(0, SNIFFED_LENGTH), fileName);
}

export function checkIsSupported(fileName: string, start: string): void {
  const description = unsupportedFormatOf(fileName, start);
  if (description !== undefined) throw new SourceError(`this is ${description}`);
}
