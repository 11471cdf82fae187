// Decodes the Latin part of MARC-8, the character set of MARC records before Unicode.

import { SourceError } from '../faults.js';

const UNASSIGNED = '\ufffd';

function from(first: number, characters: string): [byte: string, character: string][] {
  return [...characters]
    .map((character, index): [string, string] => [String.fromCharCode(first + index), character])
    .filter(([, character]) => character !== UNASSIGNED);
}

const CHARACTERS = new Map([
  ...from(0x88, '\u0098\u009c\ufffd\ufffd\ufffd\u200d\u200c'),
  ...from(0xa1, 'ŁØĐÞÆŒʹ·♭®±ƠƯʼ\ufffdʻłøđþæœʺı£ðơư'),
  ...from(0xc0, '°ℓ℗©♯¿¡ß€'),
  ...from(0xe0, '\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030c\u030a\ufe20\ufe21\u0315\u030b\u0310'),
  ...from(0xf0, '\u0327\u0328\u0323\u0324\u0325\u0333\u0332\u0326\u031c\u032e\ufe22\ufe23\ufffd\ufffd\u0313'),
]);

/** The small sets that an escape and one letter switch to, until an escape and "s". */
const SMALL_SETS = new Map([
  ['b', new Map([...from(0x30, '₀₁₂₃₄₅₆₇₈₉'), ...from(0x28, '₍₎\ufffd₊\ufffd₋')])],
  ['p', new Map([...from(0x30, '⁰¹²³⁴⁵⁶⁷⁸⁹'), ...from(0x28, '⁽⁾\ufffd⁺\ufffd⁻')])],
  ['g', new Map(from(0x61, 'αβγ'))],
]);
export const ESCAPE = '\x1b';
const ADVICE = 'convert the file to UTF-8, as with yaz-marcdump or MarcEdit';

/** What follows one escape, up to the next. */
function afterEscape(piece: string): string {
  const set = SMALL_SETS.get(piece.charAt(0));
  if (set) return piece.slice(1).replace(/./g, (character) => set.get(character) ?? character);
  const [latin] = /^(s|[(,]B|[)-]!?E)/.exec(piece) ?? [];
  if (latin === undefined) throw new SourceError(`it has MARC-8 text in a script other than Latin; ${ADVICE}`);
  return piece.slice(latin.length);
}

function characterOf(byte: string): string {
  const character = CHARACTERS.get(byte);
  if (character === undefined)
    throw new SourceError(`it is neither UTF-8 nor MARC-8; name its encoding, as in --encoding windows-1252`);
  return character;
}

export function decodeMarc8(bytes: Buffer): string {
  const [start = '', ...escaped] = bytes
    .toString('latin1')
    .replace(/[\x80-\xff]/g, characterOf)
    .split(ESCAPE);
  return (
    (start + escaped.map(afterEscape).join(''))
      // MARC-8 has an accent before its letter, and Unicode after it.
      .replace(/(\p{M}+)([^\p{M}\p{Cc}])/gu, '$2$1')
      .replace(/&#x([0-9A-F]{4});/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
  );
}
