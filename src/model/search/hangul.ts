// Relates Korean text to the keys that type it. A syllable changes while it is typed: 한국 passes through 하 and 한ㄱ.

const FIRST_SYLLABLE = 0xac00;
const FIRST_INITIAL = 0x1100;
const INITIAL_COUNT = 19;
const SYLLABLES_PER_INITIAL = 588;
const FIRST_FINAL = 0x11a8;

/** The keys for each consonant that ends a syllable, in the order of Unicode. */
const FINALS = 'ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ';
/** Each vowel that takes two keys, followed by those. */
const DIPHTHONGS = 'ㅘㅗㅏ ㅙㅗㅐ ㅚㅗㅣ ㅝㅜㅓ ㅞㅜㅔ ㅟㅜㅣ ㅢㅡㅣ';

const KEYS = new Map<string, string>([
  ...FINALS.normalize('NFKD')
    .split(' ')
    .map((keys, index): [string, string] => [String.fromCharCode(FIRST_FINAL + index), keys]),
  ...DIPHTHONGS.normalize('NFKD')
    .split(' ')
    .map((letters): [string, string] => [letters.charAt(0), letters.slice(1)]),
]);

export function keystrokesOf(word: string): string {
  return [...word.normalize('NFD')].map((letter) => KEYS.get(letter) ?? letter).join('');
}

/** The first and the last start that a word may have whose last syllable is unfinished. Undefined unless it is Korean. */
export function unfinishedRange(word: string): { first: string; last: string } | undefined {
  const initial = word.slice(-1).normalize('NFD').charCodeAt(0) - FIRST_INITIAL;
  if (!(initial >= 0 && initial < INITIAL_COUNT)) return undefined;
  const first = FIRST_SYLLABLE + initial * SYLLABLES_PER_INITIAL;
  const finished = word.slice(0, -1);
  return {
    first: finished + String.fromCharCode(first),
    last: finished + String.fromCharCode(first + SYLLABLES_PER_INITIAL - 1),
  };
}
