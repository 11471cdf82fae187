// Folds text into the form in which it is searched, and derives the other normal forms of a text.

import { CodeUnits, unitsOf } from './code-units.js';

/** Longer runs are cut into several words, in stored text and in queries alike. */
const MAX_WORD_LENGTH = 64;

// Vowel signs of Indic and South-East Asian scripts and the kana voicing marks are spelling, so they stay.
const ACCENT =
  /[\p{Mn}&&[\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u061a\u064b-\u0670\u1ab0-\u1aff\u1dc0-\u1dff\ufe00-\ufe2f]]/gv;
const INVISIBLE = /[\u0640[\p{Cf}--\u200b]]/gv;
const UNSPACED = /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** A class of characters, for a regular expression with the flag `v`. */
export const UNSPACED_CHARACTER: string = `[${UNSPACED.source}&&[\\p{L}\\p{N}\\p{M}]]`;
const WORD_CHARACTER = /[\p{L}\p{N}\p{M}]/u;

/** Letters that Unicode does not decompose but that people type without the stroke or ligature. */
const PLAIN_LETTERS = new Map(
  Object.entries({
    ß: 'ss',
    æ: 'ae',
    œ: 'oe',
    ø: 'o',
    đ: 'd',
    ð: 'd',
    þ: 'th',
    ł: 'l',
    ħ: 'h',
    ı: 'i',
    ς: 'σ',
    ٱ: 'ا',
    ى: 'ي',
    ی: 'ي',
    ک: 'ك',
    ة: 'ه',
    ʼ: ' ',
  }),
);

/** What a character folds to: part of a word, a word by itself, or the end of a word. */
interface Piece {
  kind: 'letter' | 'alone' | 'break';
  units: number[];
}

/** A character without case and accents. It may become several, or none. */
export function plainForm(character: string): string {
  const bare = character.normalize('NFKD').toLowerCase().replace(ACCENT, '').replace(INVISIBLE, '');
  const plain = [...bare].map((each) => PLAIN_LETTERS.get(each) ?? each).join('');
  return plain.normalize('NFC');
}

function foldCharacter(character: string): Piece[] {
  return [...plainForm(character)].map((text): Piece => {
    if (!WORD_CHARACTER.test(text)) return { kind: 'break', units: [] };
    return { kind: UNSPACED.test(text) ? 'alone' : 'letter', units: unitsOf(text) };
  });
}

const LAST_CODE_UNIT = 0xffff;
const FIRST_SURROGATE = 0xd800;

// Folding runs over every character of an import, so each is worked out once.
const knownPieces: (Piece[] | undefined)[] = new Array(LAST_CODE_UNIT + 1);
/** For the many characters that fold to one letter of a spaced script, that letter; else 0. */
const plainLetters = new Uint16Array(LAST_CODE_UNIT + 1);
const input = new CodeUnits();

const NEEDS_COMPOSING = /[\u0300-\u1fff\u3099\u309a\u3130-\u318f\uff61-\uffdc]/;
const SPACE = 0x20;
/** The most code units that one folds to, with spaces: a ligature can hold a whole phrase. */
const MAX_GROWTH = 20;

function learnPieces(code: number): Piece[] {
  const pieces = foldCharacter(String.fromCodePoint(code));
  if (code > LAST_CODE_UNIT) return pieces;
  knownPieces[code] = pieces;
  const [only] = pieces;
  if (pieces.length === 1 && only?.kind === 'letter' && only.units.length === 1)
    plainLetters[code] = only.units[0] ?? 0;
  return pieces;
}

function piecesOf(code: number): Piece[] {
  return knownPieces[code] ?? learnPieces(code);
}

/** Writes folded letters as words with one space between them. Reused, so not re-entrant. */
class WordWriter {
  private readonly output: CodeUnits = new CodeUnits();
  private units: Uint16Array = this.output.reserve(0);
  private length = 0;
  /** How many letters the current word has; 0 between words. */
  private wordLength = 0;

  start(mostUnits: number): void {
    this.units = this.output.reserve(mostUnits);
    this.length = 0;
    this.wordLength = 0;
  }

  endWord(): void {
    this.wordLength = 0;
  }

  /** The quick way for a letter of one code unit. */
  addPlainLetter(unit: number): void {
    this.makeWayForLetter();
    this.units[this.length++] = unit;
    this.wordLength++;
  }

  addPieces(pieces: Piece[]): void {
    for (const { kind, units } of pieces) {
      if (kind !== 'letter') this.endWord();
      if (kind === 'break') continue;
      this.makeWayForLetter();
      this.length = this.output.write(units, this.length);
      if (kind === 'letter') this.wordLength++;
    }
  }

  finish(): string {
    return this.output.take(this.length);
  }

  /** Ends a word that is full, and writes the space before a new one. */
  private makeWayForLetter(): void {
    if (this.wordLength >= MAX_WORD_LENGTH) this.endWord();
    if (this.wordLength === 0 && this.length > 0) this.units[this.length++] = SPACE;
  }
}

const writer = new WordWriter();

/** Characters are folded one by one, so those that combine must be joined first. */
function withMarksJoined(text: string): string {
  return NEEDS_COMPOSING.test(text) ? text.normalize('NFKC') : text;
}

/**
 * The one folding for search: the words of a text, spaced, without case, accents or punctuation. Chinese,
 * Japanese, Thai and the like have no spaces, so each of their characters is a word, and a phrase of
 * such words finds any substring.
 */
export function fold(text: string): string {
  const source = withMarksJoined(text);
  const characters = input.load(source);
  const end = source.length;
  writer.start(end * MAX_GROWTH);
  for (let index = 0; index < end; index++) {
    const unit = characters[index] ?? 0;
    const plain = plainLetters[unit] ?? 0;
    if (plain !== 0) writer.addPlainLetter(plain);
    else if (unit === SPACE) writer.endWord();
    else {
      const code = unit < FIRST_SURROGATE ? unit : (source.codePointAt(index) ?? 0);
      if (code > LAST_CODE_UNIT) index++;
      writer.addPieces(piecesOf(code));
    }
  }
  return writer.finish();
}

export function wordsOf(text: string): string[] {
  const words = fold(text);
  return words === '' ? [] : words.split(' ');
}

/** A label such as "+" or "€" has no words; its symbols stand in for them, so that it can be found. */
export function searchForm(text: string): string {
  return (
    fold(text) || [...text.replace(/\s/g, '')].map((symbol) => `§${symbol.codePointAt(0)?.toString(16)}`).join(' ')
  );
}

export function isUnspaced(word: string): boolean {
  return UNSPACED.test(word);
}

/** Longer texts are told apart by their start. */
const SPELLED_LENGTH = 48;
/** The digest is FNV-1a. It is stored, so it cannot change without a migration. */
const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** A 32-bit digest that tells "résumé" from "resume", and "C++" from "C", but not upper from lower case. */
export function spellingOf(text: string): number {
  const spelled = composed(text.trimStart()).slice(0, SPELLED_LENGTH).toLowerCase();
  const units = input.load(spelled);
  const end = spelled.length;
  let hash = FNV_OFFSET;
  for (let index = 0; index < end; index++) {
    const unit = units[index] ?? 0;
    if (unit > SPACE) hash = Math.imul(hash ^ unit, FNV_PRIME);
  }
  return hash;
}

/** Normal form C. Most text is in it already, and the test is much cheaper than the conversion. */
export function composed(text: string): string {
  return /[^\0-\u02ff\u2010-\u2029\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uff01-\uff60]/.test(text)
    ? text.normalize('NFC')
    : text;
}

export const GRAM_LENGTH = 3;

/** Every three characters of a word, and its last two and last one: each substring starts one of them. */
export function gramsOf(word: string): string[] {
  const characters = [...word];
  return characters.map(
    (character, index) => character + (characters[index + 1] ?? '') + (characters[index + 2] ?? ''),
  );
}

/** PostgreSQL text cannot hold NUL or half a surrogate pair. Documents keep them, escaped. */
export function storable(text: string): string {
  return (text.includes('\0') ? text.replaceAll('\0', '\ufffd') : text).toWellFormed();
}

const MAX_SLUG_LENGTH = 48;

/** Lower-case ASCII words joined by hyphens, for codes made from names. */
export function slugOf(text: string): string {
  return wordsOf(text)
    .filter((word) => /^[a-z0-9]+$/.test(word))
    .join('-')
    .slice(0, MAX_SLUG_LENGTH);
}
