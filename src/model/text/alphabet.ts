// Learns the order of a language's letters from `Intl.Collator`, as the weights that sort keys are made of.

import { unitsOf } from './code-units.js';

/** How one letter, or a pair that counts as one, sorts. */
interface Weight {
  /** Compares by code point; empty for a character that the order ignores. */
  primary: string;
  /** Above 0 for an accented form of the letter. */
  accent: number;
}

/** A letter as it stands in a text. */
export interface Letter {
  /** The code units of its primary weight. */
  weight: number[];
  accent: number;
  isCapital: boolean;
  /** How many code units of the text it takes. */
  length: number;
  /** The contractions that start with it, each with the lower-case units that must follow. */
  pairs: { rest: number[]; letter: Letter }[];
}

type Range = readonly [first: number, last: number];

/** Punctuation, digits and Latin. */
const COMMON: Range[] = [
  [0x09, 0x2ff],
  [0x1e00, 0x1eff],
  [0x2000, 0x206f],
  [0x20a0, 0x20bf],
  [0x2190, 0x22ff],
  [0x3000, 0x301f],
  [0x30fb, 0x30fb],
];

/** In Unicode's default order, each with a letter that shows whether a language puts it before Latin. */
const SCRIPTS: { sample: string; ranges: Range[] }[] = [
  {
    sample: 'α',
    ranges: [
      [0x370, 0x3ff],
      [0x1f00, 0x1fff],
    ],
  },
  { sample: 'а', ranges: [[0x400, 0x52f]] },
  { sample: 'ა', ranges: [[0x10a0, 0x10ff]] },
  { sample: 'ա', ranges: [[0x530, 0x58f]] },
  { sample: 'א', ranges: [[0x590, 0x5ff]] },
  {
    sample: 'ب',
    ranges: [
      [0x600, 0x6ff],
      [0x750, 0x77f],
    ],
  },
  { sample: 'ሀ', ranges: [[0x1200, 0x137f]] },
  { sample: 'क', ranges: [[0x900, 0xdff]] },
  { sample: 'ก', ranges: [[0xe00, 0xe7f]] },
  { sample: 'ກ', ranges: [[0xe80, 0xeff]] },
  { sample: 'ཀ', ranges: [[0xf00, 0xfff]] },
  { sample: 'က', ranges: [[0x1000, 0x109f]] },
  { sample: 'ក', ranges: [[0x1780, 0x17ff]] },
  { sample: '가', ranges: [[0x1100, 0x11ff]] },
  {
    sample: 'あ',
    ranges: [
      [0x3040, 0x30fa],
      [0x30fc, 0x30ff],
    ],
  },
  { sample: '一', ranges: [[0x3400, 0x9fff]] },
];

const CODE_UNIT_COUNT = 0x10000;
const FIRST_HIGH_SURROGATE = 0xd800;
const LAST_HIGH_SURROGATE = 0xdbff;
const FIRST_NON_ASCII = 0x80;
const ASCII_CASE_DISTANCE = 0x20;
const FIRST_GREEK = '\u0370';
/** Ranks are written as characters from "!" on, and scripts from "A" on. */
const FIRST_RANK = 0x21;
const FIRST_SCRIPT = 0x41;
/** Starts the weight of what sorts before the space. */
const BEFORE_SPACE = '\u001f';

const LONG_VOWEL_MARK = 'ー';
const LATIN = 'abcdefghijklmnopqrstuvwxyz';
/** These are their own weights. Other common characters get the anchor before them, then `AFTER` and a rank. */
const ANCHORS = ` 0123456789${LATIN}`;

/** Above the first character of every weight: `c~1` comes after all that starts with c, and before d. */
export const AFTER = '~';

/** Lower case only: labels are lowered before they are weighed. */
function charactersIn(ranges: Range[]): string[] {
  return ranges
    .flatMap(([first, last]) =>
      Array.from({ length: last - first + 1 }, (_, offset) => String.fromCodePoint(first + offset)),
    )
    .filter((character) => character === character.toLowerCase());
}

/** Whether the text goes on with these small letters, in either case. Outside ASCII, "Ž" lies just before "ž". */
function startsWith(text: Uint16Array, from: number, end: number, small: number[]): boolean {
  for (let offset = 0; offset < small.length; offset++) {
    const wanted = small[offset] ?? 0;
    const unit = from + offset < end ? text[from + offset] : 0;
    if (unit !== wanted && unit !== wanted - (wanted < FIRST_NON_ASCII ? ASCII_CASE_DISTANCE : 1)) return false;
  }
  return true;
}

function rankCharacter(rank: number): string {
  return String.fromCodePoint(FIRST_RANK + rank);
}

/**
 * A language's letters in the order of its `Intl.Collator`. Node offers comparison but no sort keys,
 * and a database can only page by keys, so the weights are learnt by sorting the letters once.
 * The letters a to z weigh the same in all languages, which lets fallback labels sort among the others.
 */
export class Alphabet {
  /** For the many characters that are a small letter with a weight of one code unit, that unit; else 0. */
  readonly plainWeights: Uint16Array = new Uint16Array(CODE_UNIT_COUNT);
  /** Pairs that sort as one letter, such as Czech "ch". */
  private contractions: string[] = [];
  private readonly letters: Map<number, Letter> = new Map();
  private readonly locale: string;
  /** Letters that sort as two, such as "ß" and in most languages "æ". */
  private readonly expansions: Map<string, string> = new Map();
  private readonly weights: Map<string, Weight> = new Map();
  private readonly learntScripts: Set<number> = new Set();
  private readonly full: Intl.Collator;
  private readonly base: Intl.Collator;

  constructor(locale: string) {
    this.locale = locale;
    this.full = new Intl.Collator(locale);
    this.base = new Intl.Collator(locale, { sensitivity: 'base' });
    this.learnCommon();
  }

  private sameLetters(a: string, b: string): boolean {
    return this.base.compare(a, b) === 0;
  }

  /** `unit` is one lower-case character, or one of the contractions. */
  private weigh(unit: string): Weight {
    let weight = this.weights.get(unit);
    if (!weight) {
      weight = this.learnWeight(unit);
      this.weights.set(unit, weight);
    }
    return weight;
  }

  letterAt(text: Uint16Array, index: number, end: number): Letter {
    const unit = text[index] ?? 0;
    let code = unit;
    if (unit >= FIRST_HIGH_SURROGATE && unit <= LAST_HIGH_SURROGATE && index + 1 < end)
      code = String.fromCharCode(unit, text[index + 1] ?? 0).codePointAt(0) ?? 0;
    // The long-vowel mark sorts by the character before it, so it gets a negative code made from that one.
    else if (unit === LONG_VOWEL_MARK.charCodeAt(0)) code = -1 - (text[index - 1] ?? 0);
    const letter = this.letters.get(code) ?? this.learnLetter(code);
    for (const pair of letter.pairs) {
      if (startsWith(text, index + 1, end, pair.rest)) return pair.letter;
    }
    return letter;
  }

  private learnLetter(code: number): Letter {
    const character =
      code < 0 ? this.soundAfter(String.fromCharCode(-1 - code)) : String.fromCodePoint(code).toWellFormed();
    const [small = character] = character.toLocaleLowerCase(this.locale);
    const letterFor = (unit: string, length: number, pairs: Letter['pairs']): Letter => {
      const { primary, accent } = this.weigh(unit);
      return { weight: unitsOf(primary), accent, isCapital: small !== character, length, pairs };
    };
    const pairs = this.contractions
      .filter((pair) => pair.startsWith(small))
      .map((pair) => ({ rest: unitsOf(pair.slice(1)), letter: letterFor(pair, pair.length, []) }));
    const letter = letterFor(small, character.length, pairs);
    this.letters.set(code, letter);
    const isPlain = letter.weight.length === 1 && letter.accent === 0 && !letter.isCapital && pairs.length === 0;
    if (isPlain && code >= 0 && code < FIRST_HIGH_SURROGATE) this.plainWeights[code] = letter.weight[0] ?? 0;
    return letter;
  }

  /** In Japanese the long-vowel mark sorts as the vowel of the syllable before it. */
  private soundAfter(previous: string): string {
    return (
      [...'あいうえお'].find((vowel) => this.sameLetters(previous + LONG_VOWEL_MARK, previous + vowel)) ??
      LONG_VOWEL_MARK
    );
  }

  private learnWeight(unit: string): Weight {
    if (this.sameLetters(`a${unit}b`, 'ab')) return { primary: '', accent: /\p{M}/u.test(unit) ? 1 : 0 };
    const code = unit.codePointAt(0) ?? 0;
    const script = SCRIPTS.findIndex(({ ranges }) => ranges.some(([first, last]) => code >= first && code <= last));
    if (script >= 0 && !this.learntScripts.has(script)) this.learnScript(script);
    const known = this.weights.get(unit);
    if (known) return known;
    const parts = this.expansions.get(unit) ?? unit.normalize('NFKD').toLowerCase();
    if (parts === unit) return { primary: /\p{L}/u.test(unit) ? `|${unit}` : `/${unit}`, accent: 0 };
    return {
      primary: [...parts].map((part) => this.weigh(part).primary).join(''),
      accent: this.expansions.has(unit) ? 1 : 0,
    };
  }

  /** The letters of these characters in order, each with its forms, the plain one first. */
  private sortIntoLetters(units: string[]): string[][] {
    const letters: string[][] = [];
    const ordered = units.sort(this.full.compare);
    // Characters that the order ignores come first.
    const sorted = ordered.slice(ordered.findIndex((unit) => !this.sameLetters(unit, '')));
    for (const unit of sorted) {
      const last = letters.at(-1) ?? [];
      const [previous] = last;
      if (previous === undefined || this.followsAll(unit, previous)) letters.push([unit]);
      else if (this.sameLetters(previous, unit)) last.push(unit);
      else {
        const second = (previous < FIRST_GREEK ? [...ANCHORS, ...'ʒ·.!?'] : sorted).find(
          (each) => each !== unit && this.sameLetters(unit, previous + each),
        );
        if (second !== undefined) this.expansions.set(unit, previous + second);
      }
    }
    return letters;
  }

  /** Whether `unit` comes after every text that begins with `start`. U+FFFF sorts after everything. */
  private followsAll(unit: string, start: string): boolean {
    return this.base.compare(unit, `${start}\uffff`) > 0;
  }

  private assign(forms: string[], primary: string): void {
    for (const [accent, form] of forms.entries()) this.weights.set(form, { primary, accent });
  }

  private learnCommon(): void {
    const pairs = [...LATIN].flatMap((first) => [...LATIN, 'ž'].map((second) => first + second));
    this.contractions = ['dzs', ...pairs].filter((unit) => this.followsAll(unit, unit.slice(0, -1)));
    const characters = charactersIn(COMMON);
    // Thai ignores spaces and punctuation.
    let anchorsPassed = this.sameLetters(' ', '') ? 1 : 0;
    let rank = 0;
    for (const forms of this.sortIntoLetters([...characters, ...this.contractions])) {
      const anchor = ANCHORS.charAt(anchorsPassed);
      if (forms.includes(anchor)) {
        this.assign(forms, anchor);
        anchorsPassed++;
        rank = 0;
      } else {
        const start = anchorsPassed === 0 ? BEFORE_SPACE : ANCHORS.charAt(anchorsPassed - 1) + AFTER;
        this.assign(forms, start + rankCharacter(rank));
        rank++;
      }
    }
  }

  private learnScript(index: number): void {
    const script = SCRIPTS[index];
    if (!script) return;
    this.learntScripts.add(index);
    const slot = String.fromCodePoint(FIRST_SCRIPT + index);
    // Capitals lie between the digits and "a"; "{" comes after "z".
    const lead = this.base.compare(script.sample, 'a') < 0 ? slot : `{${slot}`;
    const characters = charactersIn(script.ranges);
    for (const [rank, forms] of this.sortIntoLetters(characters).entries()) {
      const [first = ''] = forms;
      const digit = [...'0123456789'].find((each) => /\p{Nd}/u.test(first) && this.sameLetters(each, first));
      const isSign = /[\p{P}\p{S}]/u.test(first);
      this.assign(forms, digit ?? (isSign ? `/${first}` : lead + rankCharacter(rank)));
    }
  }
}
