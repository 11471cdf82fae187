// Guesses the code page of a text file that is not UTF-8.

import chardet from 'chardet';
import iconv from 'iconv-lite';
import { primaryOf } from '../model/text/language.js';

const WESTERN = 'windows-1252';
const SAMPLE_LENGTH = 1 << 15;
/** Out of 100. Below this, the statistics of a short text mislead. */
const LEAST_CONFIDENCE = 30;
/** Another code page must be this many times as likely as the Western one. */
const LEAD_OVER_WESTERN = 1.5;
/** The right code page may still leave one line in this many looking garbled. */
const LINES_PER_GARBLED_LINE = 50;

/** The code page in which Windows saves each language. */
const LANGUAGES_BY_PAGE = Object.entries({
  'windows-1250': 'bs cs hr hu pl ro sk sl sq',
  'windows-1251': 'be bg kk mk ru sr uk',
  [WESTERN]: 'af ca da de es eu fi fr ga gl is it nb nl nn no pt sv',
  'windows-1253': 'el',
  'windows-1254': 'az tr',
  'windows-1255': 'he',
  'windows-1256': 'ar fa ur',
  'windows-1257': 'et lt lv',
  'windows-874': 'th',
  shift_jis: 'ja',
  gbk: 'zh',
  'euc-kr': 'ko',
});

/** The detector names the ISO twin of a Windows page when the text has none of the bytes in which they differ most. */
const TWINS = new Map([
  ['iso-8859-1', WESTERN],
  ['iso-8859-2', 'windows-1250'],
  ['iso-8859-9', 'windows-1254'],
]);

/** What a wrong code page makes of words: signs or capitals inside them, or letters of two scripts. */
const GARBLED =
  /[\ufffd\x80-\x9f]|\p{Ll}(?![A-Z])\p{Lu}|[a-z][\u0370-\u06ff]|[\u0370-\u06ff][a-z]|\p{Ll}[‚ƒ†‡ˆ‰¤¦¨¯¸±¹³¼¾¿¶]\p{L}|(?<![\p{L}\d])[‚ƒ†‡¹³¼¾]\p{Ll}|[ÂÃ][\xa0-\xbf]/u;

function readsAsWords(sample: Buffer, encoding: string): boolean {
  if (!iconv.encodingExists(encoding) || encoding.startsWith('utf')) return false;
  const text = iconv.decode(sample, encoding);
  // Other scripts come out as long runs of accented letters.
  if (encoding === WESTERN && /[^\0-\x7f\xa0«»“”„‘’–—…]{4}|[ƒ‚][^\0-\x7f]|ƒ\p{L}/u.test(text)) return false;
  const odd = text.split('\n').filter((line) => GARBLED.test(line)).length;
  return !text.includes('\ufffd') && odd <= text.split('\n').length / LINES_PER_GARBLED_LINE;
}

function detectedPages(sample: Buffer): string[] {
  const matches = chardet.analyse(sample).map(({ name, confidence }) => ({ name: name.toLowerCase(), confidence }));
  const western = matches.find(({ name }) => (TWINS.get(name) ?? name) === WESTERN)?.confidence ?? 0;
  return matches
    .filter(({ confidence }) => confidence >= Math.max(LEAST_CONFIDENCE, western * LEAD_OVER_WESTERN))
    .slice(0, 1)
    .flatMap(({ name }) => [TWINS.get(name) ?? name, name]);
}

function pagesFor(languages: string[]): string[] {
  return LANGUAGES_BY_PAGE.filter(([, tags]) => tags.split(' ').some((tag) => languages.includes(tag))).map(
    ([page]) => page,
  );
}

/** A table's header may name the languages of its columns, as in `Label (ru)`, `label_ru` or `prefLabel@ru`. */
function pagesOfHeader(bytes: Buffer): string[] {
  const [header = ''] = bytes.toString('latin1', 0, SAMPLE_LENGTH).split(/[\r\n]/, 1);
  const pages = pagesFor(header.toLowerCase().match(/(?<=[(@_[])[a-z]{2}(?![a-z])/g) ?? []);
  return pages.length === 1 ? pages : pages.filter((page) => page !== WESTERN);
}

/** The code page in which text that is not UTF-8 reads as words, with one of those words. None if that is unclear. */
export function guessCodePage(bytes: Buffer, lang?: string): { encoding: string; example: string } | undefined {
  const asUtf8 = bytes.toString();
  // Much valid UTF-8 beside the faults means a damaged or mixed file.
  if ((asUtf8.match(/[\x80-\ufffc]/g)?.length ?? 0) >= (asUtf8.match(/\ufffd/g)?.length ?? 0)) return undefined;
  const lines = bytes
    .toString('latin1')
    .split(/[\r\n]+/)
    .filter((line) => /[\x80-\xff]/.test(line));
  // The last line may end within a character.
  const whole = lines.join('\n');
  const cut = whole.length > SAMPLE_LENGTH ? whole.lastIndexOf('\n', SAMPLE_LENGTH) : -1;
  const sample = Buffer.from(cut > 0 ? whole.slice(0, cut) : whole, 'latin1');
  const usual = [...pagesOfHeader(bytes), ...pagesFor([primaryOf(lang?.toLowerCase() ?? '')])];
  const encoding = [...usual, ...detectedPages(sample), WESTERN].find((each) => readsAsWords(sample, each));
  if (encoding === undefined) return undefined;
  return { encoding, example: /\p{L}{0,20}[\x80-\uffff]\p{L}{0,20}/u.exec(iconv.decode(sample, encoding))?.[0] ?? '' };
}
