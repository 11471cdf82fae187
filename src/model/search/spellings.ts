// Lists the other ways in which a language's writers spell a word, such as "Muenchen" for "München".

export interface Respelling {
  text: string;
  /** The primary tags of the languages in which it is the same word. */
  languages: readonly string[];
}

interface Rule {
  languages: readonly string[];
  respell(word: string): string[];
}

type Replacement = [pattern: RegExp, replacement: string];

function replaced(word: string, replacements: Replacement[]): string {
  return replacements.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), word);
}

/** Each replacement alone, and all of them together. */
function replacing(languages: string, ...replacements: Replacement[]): Rule {
  return {
    languages: languages.split(' '),
    respell: (word) => [...replacements.map((each) => replaced(word, [each])), replaced(word, replacements)],
  };
}

/** The letters of one alphabet for those of another, which are given in the same order. */
function transcribing(languages: string, from: string[], to: string[]): Rule {
  const pattern = new RegExp(from.join('|'), 'g');
  return {
    languages: languages.split(' '),
    respell: (word) => [word.replace(pattern, (letter) => to[from.indexOf(letter)] ?? letter)],
  };
}

function lettersFrom(first: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => String.fromCharCode(first.charCodeAt(0) + index));
}

const KANA_COUNT = 86;
const HIRAGANA = lettersFrom('ぁ', KANA_COUNT);
const KATAKANA = lettersFrom('ァ', KANA_COUNT);
const SERBIAN_CYRILLIC = [...'љњџабвгдђежзијклмнопрстћуфхцчш'];
const SERBIAN_LATIN = ['lj', 'nj', 'dž', ...'abvgdđežzijklmnoprstćufhcčš'];
const WITH_UMLAUTS = 'de da fi nb nn no sv et';

const RULES: Rule[] = [
  replacing(WITH_UMLAUTS, [/ä/g, 'ae'], [/[öø]/g, 'oe'], [/ü/g, 'ue'], [/å/g, 'aa']),
  replacing(WITH_UMLAUTS, [/ae/g, 'ä'], [/oe/g, 'ö'], [/(?<![aeq])ue/g, 'ü'], [/aa/g, 'å']),
  replacing('de', [/ph/g, 'f'], [/ti(?=al|ell)/g, 'zi']),
  replacing('de', [/f(?=ot|on)|(?<=gra)f/g, 'ph'], [/zi(?=al|ell)/g, 'ti']),
  replacing('nl', [/ij/g, 'y']),
  replacing('nl', [/y/g, 'ij']),
  replacing(
    'en',
    [/(?<=..)our/g, 'or'],
    [/(?<=..[iy])s(?=[aei])/g, 'z'],
    [/(?<=..[bt])re/g, 'er'],
    [/[ao]e(?=..)/g, 'e'],
    [/ogue/g, 'og'],
    [/mme(?=s?$)/g, 'm'],
    [/ence(?=s?$)/g, 'ense'],
    [/ph(?=ur|at|id)/g, 'f'],
  ),
  replacing(
    'en',
    [/(?<=..)or/g, 'our'],
    [/(?<=..[iy])z(?=[aei])/g, 's'],
    [/(?<=..[bt])er(?=s?$)/g, 're'],
    [/og(?=s?$)/g, 'ogue'],
    [/ense(?=s?$)/g, 'ence'],
    [/(?<=sul)f/g, 'ph'],
  ),
  replacing('ar', [/^ال(?=...)/g, '']),
  replacing('ar', [/^(?!ال)(?=\p{sc=Arabic})/gu, 'ال']),
  // The stemmer leaves the ending of the feminine plural on short words.
  replacing('ar', [/(?<=..)[ةه]$/g, 'ات']),
  replacing('ar', [/(?<=..)ات$/g, 'ة']),
  transcribing('sr bs', SERBIAN_CYRILLIC, SERBIAN_LATIN),
  transcribing('sr bs', SERBIAN_LATIN, SERBIAN_CYRILLIC),
  transcribing('ja', HIRAGANA, KATAKANA),
  transcribing('ja', KATAKANA, HIRAGANA),
  replacing('ja', [/(?<=..)ー$/g, '']),
  // On a kana keyboard the voicing mark is the next key.
  replacing('ja', [/(?<=[か-ほカ-ホ])$/g, '\u3099']),
  replacing('ja', [/(?<=[は-ほハ-ホ])$/g, '\u309a']),
];

/** The word is in lower case, with its accents. */
export function respellingsOf(word: string): Respelling[] {
  return RULES.flatMap(({ languages, respell }) =>
    [...new Set(respell(word))].filter((text) => text !== word).map((text) => ({ text: text.normalize(), languages })),
  );
}
