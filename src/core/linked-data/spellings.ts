// Lists the IRIs that a requested address may stand for, since clients and proxies change its percent-encoding.

import { unique } from '../../model/iterables.js';

/** These may stand as they are, or encoded. An IRI is taken to treat all of a group alike. */
const GROUPS = ['()', '[]', ...",'+&:;=@!*$~"];
/** Each group doubles the number of spellings. */
const MOST_GROUPS_MIXED = 4;

function encoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

function withPlain(path: string, groups: string[]): string {
  const characters = groups.join('');
  return path.replace(/%[2-7][\da-f]/gi, (code) => {
    const character = decodeURIComponent(code);
    return characters.includes(character) ? character : code;
  });
}

function withEncoded(path: string, groups: string[]): string {
  return [...groups.join('')].reduce((text, character) => text.replaceAll(character, encoded(character)), path);
}

function withLetters(path: string): string {
  return path.replace(/(?:%[89a-f][\da-f])+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());
}

function subsetsOf(groups: string[]): string[][] {
  const subsets: string[][] = [[]];
  for (const group of groups) subsets.push(...subsets.map((each) => [...each, group]));
  return subsets;
}

/** The likeliest come first, starting with the path as it is. */
export function spellingsOf(path: string): string[] {
  const plain = withPlain(path, GROUPS);
  const used = GROUPS.filter((group) => [...group].some((character) => plain.includes(character)));
  const choices = [used, ...subsetsOf(used.slice(0, MOST_GROUPS_MIXED))];
  const paths = [path, ...choices.map((groups) => withEncoded(plain, groups))];
  const inLowerCase = paths.map((each) => each.replace(/%[\da-f]{2}/gi, (code) => code.toLowerCase()));
  return unique([...paths, ...inLowerCase].flatMap((each) => [each, withLetters(each)]));
}
