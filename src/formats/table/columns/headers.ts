// Reads what a column's header means, in several languages and spellings, and writes the header for a meaning.

import { type Prefixes, propertyIri, propertyName } from '../../../model/rdf/namespaces.js';
import { canonicalLanguage } from '../../../model/text/language.js';
import { isMarkupType } from '../../../model/wording/text.js';
import { iriIn, termIn, USUAL_PREFIXES } from './iris.js';
import { languageIn, languageOfCountry } from './languages.js';

export const PREF_LABEL = 'skos:prefLabel';

/**
 * Columns that do more, or less, than give the values of one property. A `coded` one has a code and its label in each
 * cell, and a `step` has the codes of one level.
 */
const ROLES = [
  'uri',
  'id',
  'code',
  'indented',
  'depth',
  'language',
  'path',
  'coded',
  'step',
  'keep',
  'ignore',
] as const;
type ColumnRole = (typeof ROLES)[number];

/** What a header says about its column. */
export interface Meaning {
  role?: ColumnRole;
  property?: string;
  /** `''` where the header says that there is none. */
  lang?: string;
  datatype?: string;
  separator?: string;
  /** Among one column per level: lower is nearer to the top. */
  level?: number;
  /** The header is an everyday word, which the content or other headers must bear out. */
  isVague?: boolean;
  /** For a column of languages, the one property whose language it gives. */
  languageOf?: string;
  /** Its codes carry a hierarchy, however little they bear that out. */
  isNested?: boolean;
  /** For links, the index of the column by which they name rows. */
  pointsInto?: number;
  /** For links, that a name without a row is a concept all the same. */
  createsMissing?: boolean;
  /** For parents, that they are only read from codes. */
  isImplied?: boolean;
  /** Its statements lead from what its cells name to the row. */
  isInverse?: boolean;
  /** The index of the column that names the subject of its statements, if that is not the row. */
  subjectIn?: number;
  /** Its values form an RDF list. */
  isList?: boolean;
  /** A cell may end in its own language or datatype. */
  hasTaggedCells?: boolean;
}

const PROPERTIES_OF_ROLES: Partial<Record<ColumnRole, string>> = {
  id: 'dcterms:identifier',
  code: 'skos:notation',
  indented: PREF_LABEL,
};

/** The headers for each role and property, without spaces, accents and case. A `?` marks the vague ones. */
const WORDS: Record<string, string> = {
  uri: 'uri iri concepturi conceptiri termuri termiri subjecturi',
  id: 'id identifier identifiant conceptid termid nodeid itemid categoryid key uid idoptional kennung',
  code: 'code notation classcode termcode conceptcode categorycode codigo codice kod classnumber classmark',
  depth: 'level? depth? indent? ebene? niveau?',
  language: 'language? lang? sprache? langue? taal?',
  [PREF_LABEL]: `preflabel preferredlabel preferredterm preferredname label term name title descriptor heading concept
    conceptname termname displayname categoryname subject? keyword? bezeichnung benennung begriff vorzugsbenennung libelle terme nom
    intitule naam voorkeursterm etiqueta termino nombre termine nome nazwa`,
  'skos:altLabel': `altlabel alternativelabel alternatelabel alternativeterm alternativename alternatename altterm altname
    synonym synonyme synoniem synoniemen sinonimo alias aliase variant usedfor usefor uf nonpreferredterm entryterm othername
    alsocalled alsoknownas aka alternative alternativo sinonimi`,
  'skos:hiddenLabel': 'hiddenlabel hiddenterm misspelling',
  'skos:definition':
    'definition description def beschreibung definitie beschrijving omschrijving definicion descripcion definizione descrizione',
  'skos:scopeNote': 'scopenote scope sn usagenote',
  'skos:note': 'note comment remark anmerkung bemerkung kommentar remarque opmerking nota',
  'skos:example': 'example beispiel exemple voorbeeld',
  'skos:historyNote': 'historynote',
  'skos:changeNote': 'changenote',
  'skos:editorialNote': 'editorialnote',
  'skos:broader': 'parent broader bt subclassof childof isa oberbegriff ubergeordnet termegenerique ouder padre',
  'skos:narrower': 'narrower nt child children unterbegriff unterbegriffe termespecifique',
  'skos:related': 'related rt seealso verwandterbegriff termeassocie',
  'skos:exactMatch': 'exactmatch exactmatche',
  'skos:closeMatch': 'closematch closematche',
  'skos:broadMatch': 'broadmatch broadmatche broadermatch',
  'skos:narrowMatch': 'narrowmatch narrowmatche narrowermatch',
  'skos:relatedMatch': 'relatedmatch relatedmatche',
  'skos:inScheme': 'inscheme? scheme? conceptscheme?',
  'skos:topConceptOf': 'topconceptof?',
  'skos:member': 'member?',
  'rdf:type': 'type? kind?',
  'openskos:status': 'status?',
  'owl:deprecated': 'deprecated? obsolete?',
  'dcterms:isReplacedBy': 'replacedby isreplacedby successor',
  'dcterms:source': 'source quelle bron',
  'dcterms:created': 'created datecreated',
  'dcterms:modified': 'modified datemodified lastmodified',
  'dcterms:creator': 'creator',
};

function meaningOf(name: string): Meaning {
  const role = ROLES.find((each) => each === name);
  return role ? { role, property: PROPERTIES_OF_ROLES[role] } : { property: name };
}

const DICTIONARY = new Map(
  Object.entries(WORDS).flatMap(([name, words]) =>
    words
      .split(/\s+/)
      .map((word): [string, Meaning] => [word.replace('?', ''), { ...meaningOf(name), isVague: word.endsWith('?') }]),
  ),
);

function lookUp(word: string): Meaning | undefined {
  // "Parent ID" and "Broader terms" are links, however they name the other end.
  const link =
    /^(?:skos)?(parent|broader|narrower|child|children|related|members?|\w+match)(term|concept|category)?(id|code|uri|iri|label|name|notation|key)?s?$/;
  const name = link.exec(word)?.[1] ?? word.replace(/^skos/, '');
  return DICTIONARY.get(name) ?? DICTIONARY.get(name.replace(/s$/, ''));
}

const NUMBERED_LEVEL = /^(.*?)(?:level|lvl|lev|tier|ebene|niveau|nivel|livello|^l|^category)(\d{1,2})(.*)$/;

/** Reads headers such as "Level 2", "L2 code" and "Subcategory". Each "sub" is one level down. */
function levelIn(word: string): Meaning | undefined {
  const numbered = NUMBERED_LEVEL.exec(word);
  const named = /^((?:sub)*)(?:category|class|group|kategorie|categorie)(.*)$/.exec(word);
  const rest = numbered ? `${numbered[1]}${numbered[3]}` : named?.[2];
  if (rest === undefined) return undefined;
  const meaning = rest === '' ? { property: PREF_LABEL } : lookUp(rest);
  if (!meaning?.property && meaning?.role !== 'uri') return undefined;
  if (numbered) return { ...meaning, level: Number(numbered[2]) };
  return { ...meaning, level: (named?.[1]?.length ?? 0) / 'sub'.length + 1, isVague: true };
}

function wordOf(text: string): string {
  return text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

/** The level that a header names, even if the rest of it is not understood. */
export function levelNumberIn(header: string): number | undefined {
  const number = NUMBERED_LEVEL.exec(wordOf(header))?.[2];
  return number === undefined ? undefined : Number(number);
}

function inWords(text: string): Meaning | undefined {
  const word = wordOf(text);
  const repeated = lookUp(word.replace(/\d+$/, ''));
  // "Synonym 2" is one more synonym, but "Code 2" is not the code.
  const mayRepeat = repeated && !repeated.role && repeated.property !== PREF_LABEL;
  return lookUp(word) ?? levelIn(word) ?? (mayRepeat ? repeated : undefined);
}

/** Ways to cut a header into a name and what may be a language: `Label (en)`, `label_pt_BR`, `labelEn`, `English label`. */
const LANGUAGE_LAST = [
  /^(.+?)\s*[([]([^()[\]]+)[)\]]$/,
  /^(.+)[\s_.:/#-]([a-z]{2}[_-][a-z]{2,4})$/i,
  /^(.+?)(?:\s+in)?[\s_.:/#-]+(\p{L}+)$/u,
  /^(.*[a-z])([A-Z][A-Za-z])$/,
];
const LANGUAGE_FIRST = [/^([a-z]{2}[_-][a-z]{2,4})[\s_.:-]+(.+)$/i, /^(\p{L}+)[\s_.:-]+(.+)$/u];

function withLanguage(text: string, read: (name: string) => Meaning | undefined): Meaning | undefined {
  const cuts = [
    ...LANGUAGE_LAST.map((pattern) => pattern.exec(text)?.slice(1)),
    ...LANGUAGE_FIRST.map((pattern) => pattern.exec(text)?.slice(1).reverse()),
  ];
  for (const [name = '', word = ''] of cuts.filter((cut) => cut !== undefined)) {
    const meaning = read(name);
    // "sh:class" has a prefix that nobody declared.
    if (meaning?.isVague && /^\w+:\S/.test(text)) continue;
    // "Label ID" is not Indonesian, though "Label (id)" is.
    const lang =
      meaning && !meaning.role && !/[\s_]ID$/.test(text) ? (languageIn(word) ?? languageOfCountry(word)) : undefined;
    if (lang) return { ...meaning, lang };
  }
  return undefined;
}

/** Reads headers such as "Language code" and "Definition language". */
function languageColumnIn(text: string): Meaning | undefined {
  const [, name] = /^(.*?)[\s_.-]*lang(?:uage)?[\s_.-]*(?:codes?|tags?)?\W*$/i.exec(text) ?? [];
  const languageOf = name ? inWords(name)?.property : undefined;
  return name === '' || languageOf ? { role: 'language', languageOf, isVague: true } : undefined;
}

/** Reads a header without its suffixes: as a property's name, as everyday words, or as a language alone. */
function readName(text: string, prefixes: Prefixes): Meaning | undefined {
  const asTerm = (name: string): Meaning | undefined => {
    const property = termIn(name, prefixes);
    if (property === undefined) return undefined;
    return property === 'skos:notation' ? meaningOf('code') : { property };
  };
  const term = asTerm(text);
  if (term) return /^skos:/i.test(text) ? (withLanguage(text, asTerm) ?? term) : term;
  const found = inWords(text) ?? languageColumnIn(text) ?? withLanguage(text, (name) => asTerm(name) ?? inWords(name));
  if (found) return found;
  // "No" is more often a number than Norwegian.
  const lang = /^(no|nr)$/i.test(text) ? undefined : languageIn(text);
  return lang ? { property: PREF_LABEL, lang, isVague: true } : inWords(text.replace(/\s*\([^()]*\)$/, ''));
}

/** Whether such a column tells rows apart. Every table has one. */
export function isAnchor({ role, property }: Meaning): boolean {
  return role !== undefined || property === PREF_LABEL;
}

const MAX_HEADER_LENGTH = 500;
/** After an `@`, anything longer may be the name of a language rather than its tag. */
const MAX_PRIMARY_TAG_LENGTH = 3;

function languageOfTag(tag: string): string {
  return languageIn(tag.length > MAX_PRIMARY_TAG_LENGTH ? tag : '') ?? canonicalLanguage(tag.replaceAll('_', '-'));
}

/** Takes off what stands in brackets after a header of SKOS Play. The names of the parameters are in lower case. */
export function splitParameters(header: string): { plain: string; parameters: Map<string, string> } {
  const [, plain = header, list = ''] = /^(.*?)\(\s*(\w+\s*=.*)\)\s*$/s.exec(header) ?? [];
  const pairs = [...list.matchAll(/(\w+)\s*=\s*["“”']([^"“”']+)["“”']/g)];
  return {
    plain,
    parameters: new Map(pairs.map(([, name = '', value = '']) => [name.toLowerCase(), value.replace('\\n', '\n')])),
  };
}

/** Reads a header as people write it, or as SKOS Play has it: `skos:altLabel@en(separator=",")`. */
export function readHeader(header: string, prefixes: Prefixes = USUAL_PREFIXES): Meaning | undefined {
  if (header.length > MAX_HEADER_LENGTH || header.startsWith('^')) return undefined;
  const { plain, parameters } = splitParameters(header);
  const separator = parameters.get('separator');
  const [, name = '', tag, type] =
    /^(.*?)\s*(?:@([a-z]{2,8}(?:[_-][a-z0-9]{1,8})*))?(?:\^\^(\S+))?$/is.exec(plain.trim()) ?? [];
  const meaning = name === '' ? undefined : readName(name.includes(':/') ? name : name.normalize('NFKC'), prefixes);
  if (!meaning) return undefined;
  const datatype = type === undefined ? undefined : (iriIn(type, prefixes) ?? type);
  if (tag === undefined) return { ...meaning, lang: datatype === undefined ? meaning.lang : '', datatype, separator };
  const lang = datatype === undefined || isMarkupType(datatype) ? languageOfTag(tag) : '';
  return { ...meaning, lang, datatype, separator };
}

const NESTED_CODE = 'nested code';

/** What the option `columns` takes: a header that would be understood, or a role. */
export function readChoice(choice: string, prefixes: Prefixes): Meaning | undefined {
  const { plain, parameters } = splitParameters(choice);
  const [, level, name = '', lang] = /^(?:level (\d+) (?=coded))?([^@]*)(?:@(.*))?$/s.exec(plain.trim()) ?? [];
  if (name === NESTED_CODE) return { ...meaningOf('code'), isNested: true };
  if (['indented', 'path', 'coded', 'step', 'keep', 'ignore'].includes(name))
    return {
      ...meaningOf(name),
      lang: lang && canonicalLanguage(lang),
      separator: parameters.get('separator'),
      level: level === undefined ? undefined : Number(level),
    };
  const meaning = readHeader(choice.replace(/^\^/, ''), prefixes);
  // A notation that is asked for by this name is only a notation, and does not identify its row.
  const isPlain = meaning?.role === 'code' && /notation/i.test(choice);
  return (
    meaning && {
      ...meaning,
      role: isPlain ? undefined : meaning.role,
      isVague: false,
      isInverse: choice.startsWith('^'),
    }
  );
}

function spelled(iri: string): string {
  const name = propertyName(iri);
  return name === iri ? `<${iri}>` : name;
}

/** Only markup has both a language and a datatype. */
function suffixFor({ lang, datatype }: Meaning): string {
  return (lang ? `@${lang}` : '') + (datatype ? `^^${spelled(datatype)}` : '');
}

/** The header that is read as exactly this meaning. */
export function headerFor(meaning: Meaning): string {
  const { role, property = '', lang, datatype, separator, level, languageOf } = meaning;
  if (role === 'keep' || role === 'ignore') return role;
  if (meaning.isNested) return NESTED_CODE;
  if (languageOf) return `${languageOf.replace('skos:', '')} language`;
  const own = role ?? (level !== undefined && property === PREF_LABEL ? '' : spelled(propertyIri(property)));
  const name = level === undefined ? own : `level ${level} ${own.replace('skos:', '')}`.trim();
  const suffix = suffixFor({ lang, datatype });
  return `${meaning.isInverse ? '^' : ''}${name}${suffix}${separator ? `(separator="${separator.replace('\n', '\\n')}")` : ''}`;
}
