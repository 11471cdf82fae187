import { CodeUnits, unitsOf } from './code-units.js';

/** Longer runs are cut into several words, in stored text and in queries alike. */
const MAX_WORD_LENGTH = 64;

// Vowel signs of Indic and South-East Asian scripts and the kana voicing marks are spelling, so they stay.
const ACCENT =
  /[\p{Mn}&&[\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u061a\u064b-\u0670\u1ab0-\u1aff\u1dc0-\u1dff\ufe00-\ufe2f]]/gv;
const INVISIBLE = /[\u0640[\p{Cf}--\u200b]]/gv;
const UNSPACED = /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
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

interface Piece {
  kind: 'letter' | 'alone' | 'break';
  units: number[];
}

function piecesOf(character: string): Piece[] {
  const bare = character.normalize('NFKD').toLowerCase().replace(ACCENT, '').replace(INVISIBLE, '');
  const plain = [...bare].map((each) => PLAIN_LETTERS.get(each) ?? each).join('');
  return [...plain.normalize('NFC')].map((text): Piece => {
    if (!WORD_CHARACTER.test(text)) return { kind: 'break', units: [] };
    return { kind: UNSPACED.test(text) ? 'alone' : 'letter', units: unitsOf(text) };
  });
}

// Folding runs over every character of an import, so each is worked out once.
const knownPieces: (Piece[] | undefined)[] = new Array(0x10000);
/** For the many characters that fold to one letter of a spaced script, that letter; else 0. */
const plainLetters = new Uint16Array(0x10000);
const [input, folded] = [new CodeUnits(), new CodeUnits()];
const NEEDS_COMPOSING = /[\u0300-\u1fff\u3099\u309a\u3130-\u318f\uff61-\uffdc]/;
const SPACE = 0x20;
/** The most code units that one folds to, with spaces: a ligature can hold a whole phrase. */
const MAX_GROWTH = 20;

function lookUp(code: number): Piece[] {
  const pieces = knownPieces[code] ?? piecesOf(String.fromCodePoint(code));
  if (code > 0xffff) return pieces;
  knownPieces[code] = pieces;
  const [only] = pieces;
  if (pieces.length === 1 && only?.kind === 'letter' && only.units.length === 1)
    plainLetters[code] = only.units[0] ?? 0;
  return pieces;
}

/**
 * The one folding for search: the words of a text, spaced, without case, accents or punctuation. Chinese,
 * Japanese, Thai and the like have no spaces, so each of their characters is a word, and a phrase of
 * such words finds any substring.
 */
export function fold(text: string): string {
  const source = NEEDS_COMPOSING.test(text) ? text.normalize('NFKC') : text;
  const [characters, end] = [input.load(source), source.length];
  const units = folded.reserve(end * MAX_GROWTH);
  let length = 0;
  // The length of the open word; 0 between words.
  let open = 0;
  for (let index = 0; index < end; index++) {
    const unit = characters[index] ?? 0;
    const plain = plainLetters[unit] ?? 0;
    if (plain !== 0 && open < MAX_WORD_LENGTH) {
      if (open++ === 0 && length > 0) units[length++] = SPACE;
      units[length++] = plain;
    } else if (unit === SPACE) open = 0;
    else {
      const code = unit < 0xd800 ? unit : (source.codePointAt(index) ?? 0);
      if (code > 0xffff) index++;
      for (const { kind, units: letter } of knownPieces[code] ?? lookUp(code)) {
        if (kind !== 'letter' || open >= MAX_WORD_LENGTH) open = 0;
        if (kind === 'break') continue;
        if (open === 0 && length > 0) units[length++] = SPACE;
        length = folded.write(letter, length);
        if (kind === 'letter') open++;
      }
    }
  }
  return folded.take(length);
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

/** A 32-bit digest that tells "résumé" from "resume", and "C++" from "C", but not upper from lower case. */
export function spellingOf(text: string): number {
  const spelled = composed(text.trimStart()).slice(0, SPELLED_LENGTH).toLowerCase();
  const [units, end] = [input.load(spelled), spelled.length];
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < end; index++) {
    const unit = units[index] ?? 0;
    if (unit > SPACE) hash = Math.imul(hash ^ unit, 0x01000193);
  }
  return hash;
}

/** Normal form C. Most text is in it already, and the test is much cheaper than the conversion. */
export function composed(text: string): string {
  return /[^\0-\u02ff\u2010-\u2029\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uff01-\uff60]/.test(text)
    ? text.normalize('NFC')
    : text;
}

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

/** Lower-case ASCII words joined by hyphens, for codes made from names. */
export function slugOf(text: string): string {
  return wordsOf(text)
    .filter((word) => /^[a-z0-9]+$/.test(word))
    .join('-')
    .slice(0, 48);
}
