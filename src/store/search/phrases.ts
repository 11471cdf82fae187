// Turns a phrase into SQL in two parts: tokens that find candidates in the index, and an exact test of each.

import { sql } from 'kysely';
import { unique } from '../../model/iterables.js';
import { ANY_WORDS, type Anchor, type Phrase, phrasesOf, type TokenQuery } from '../../model/search/query.js';
import { GRAM_LENGTH, gramsOf } from '../../model/text/folding.js';
import type { Condition, Connection } from '../db/connection.js';
import { allOf, rowsOf } from '../db/sql.js';

/** A wildcard that fits more words than this is cheaper to test on every label. */
const MAX_EXPANSIONS = 1000;
/** The index merges all hits of a prefix before it yields the first; those of a few whole words it streams. */
const MAX_PREFIX_EXPANSIONS = 40;
/** This many letters narrow a search down enough to leave a phrase's other words to the pattern. */
const SELECTIVE_LENGTH = 4;
/** No folded text has this token. */
const NOTHING: TokenQuery = { token: '§§', prefix: false };

/** Whether the term holds the phrase. Folded words have no character that is special in either kind of pattern. */
function holdsPhrase({ dialect }: Connection, alias: string, { words }: Phrase): Condition {
  const padded = sql.raw<string>(`(' ' || ${alias}.words || ' ')`);
  const text = ` ${words.join(' ')} `.replace(/^ \*/, '').replace(/\* $/, '');
  if (!text.includes('*') && !words.includes('*')) return sql<boolean>`${padded} like ${`%${text}%`}`;
  const patterns = [' '];
  for (const word of words) {
    if (word === ANY_WORDS) patterns.push(' ');
    else patterns[patterns.length - 1] += `${word === '*' ? '[^ ]+' : word.replaceAll('*', '[^ ]*')} `;
  }
  return dialect.matchesInOrder(padded, patterns);
}

export function holds(connection: Connection, alias: string, anchor: Anchor): Condition {
  return allOf(phrasesOf(anchor).map((phrase) => holdsPhrase(connection, alias, phrase)));
}

/** Finds the words that may hold this piece of text. */
export function gramQuery(piece: string): TokenQuery {
  const grams = gramsOf(piece);
  if (grams.length < GRAM_LENGTH) return { token: piece, prefix: true };
  const wholeGrams = grams.slice(0, grams.length - GRAM_LENGTH + 1);
  return { all: unique(wholeGrams).map((token) => ({ token, prefix: false })) };
}

/** The words in use that fit a pattern such as `*tion`; undefined when there are too many. */
async function expand(
  connection: Connection,
  pattern: string,
  projects: Condition,
  most: number,
): Promise<TokenQuery | undefined> {
  const pieces = pattern.split('*').filter((piece) => piece !== '');
  if (pieces.length === 0) return undefined;
  const { from, where } = connection.dialect.wordsWithTokens({ all: pieces.map(gramQuery) });
  const rows = await rowsOf(
    connection,
    sql<{ word: string }>`
    select t.word from ${from}
    where ${where} and t.word like ${pattern.replaceAll('*', '%')} and ${projects}
    limit ${most + 1}`,
  );
  if (rows.length > most) return undefined;
  return rows.length === 0 ? NOTHING : { any: rows.map(({ word }) => ({ token: word, prefix: false })) };
}

/** Tokens that every term with the phrases has, to find candidates by; undefined if any term might do. */
export async function tokensFor(
  connection: Connection,
  anchor: Anchor,
  projects: Condition,
): Promise<TokenQuery | undefined> {
  const words = phrasesOf(anchor).flatMap((phrase) => phrase.words);
  const starts = unique(words)
    .map((word) => ({ token: word.split('*')[0] ?? '', prefix: word.includes('*') }))
    .filter(({ token }) => token !== '');
  const all: TokenQuery[] = [];
  for (const start of starts) {
    const isNarrow = connection.dialect.prefersWholeWords && start.prefix && start.token.length >= SELECTIVE_LENGTH;
    const expanded = isNarrow
      ? await expand(connection, `${start.token}*`, projects, MAX_PREFIX_EXPANSIONS)
      : undefined;
    all.push(expanded ?? start);
  }
  if (!starts.some(({ token }) => token.length >= SELECTIVE_LENGTH)) {
    for (const word of words.filter((each) => each.startsWith('*'))) {
      const expanded = await expand(connection, word, projects, MAX_EXPANSIONS);
      if (expanded) all.push(expanded);
    }
  }
  return all.length === 0 ? undefined : { all };
}
