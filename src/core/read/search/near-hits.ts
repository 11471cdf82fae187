// Finds the resources with a label that is near a typed text: inflected, spelt or spaced in another way, or mistyped.

import { unique } from '../../../model/iterables.js';
import { type Nearness, nearnessOf } from '../../../model/search/near-match.js';
import { type Expansion, nearTokens, probesFor } from '../../../model/search/near-words.js';
import type { TokenQuery } from '../../../model/search/query.js';
import { FIELDS, type Field } from '../../../model/search/terms.js';
import { type Allowance, SHORTEST_WITH_SLIP, typedWords, writtenWords } from '../../../model/search/typed-words.js';
import { primaryOf } from '../../../model/text/language.js';
import { findProjects } from '../../../store/records/projects.js';
import { type CandidateName, namesWithTokens } from '../../../store/search/candidates.js';
import type { SearchConditions } from '../../../store/search/search-conditions.js';
import { similarWords } from '../../../store/search/similar-words.js';

export interface NearHit extends CandidateName, Nearness {}

export interface NearRequest {
  text: string;
  /** Labels in this language count for a little more. */
  language?: string;
  /** Whether to allow for more errors, because the text as it stands finds nothing. */
  isLenient: boolean;
}

const MOST_TYPED_WORDS = 24;
const MOST_CANDIDATES = 200;
/** A label that is near the text as a whole has at most this many characters more. */
const LENGTH_ALLOWANCE = 8;
/** Of a longer label only so many words are compared. */
const MOST_LABEL_WORDS = 48;

/** These are small beside the cost of a slip, so they decide between labels that are about as near. */
const FIELD_COSTS: Partial<Record<Field, number>> = { altLabel: 0.25, hiddenLabel: 0.3, notation: 0.35 };
const OTHER_LANGUAGE_COST = 0.5;
const DEPRECATION_COST = 1;

/** Where many preferred labels have the words, a synonym that is just those words would be missed. */
async function candidatesWith(search: SearchConditions, tokens: TokenQuery, text: string): Promise<CandidateName[]> {
  const first = await namesWithTokens(search, tokens, { limit: MOST_CANDIDATES });
  if (first.length < MOST_CANDIDATES) return first;
  const short = await namesWithTokens(search, tokens, {
    limit: MOST_CANDIDATES,
    longest: text.length + LENGTH_ALLOWANCE,
  });
  return [...first, ...short];
}

function nearestOfEach(hits: NearHit[]): NearHit[] {
  const byResource = new Map<number, NearHit>();
  hits.sort((a, b) => a.cost - b.cost || a.text.length - b.text.length || a.term - b.term);
  for (const hit of hits) if (!byResource.has(hit.resource)) byResource.set(hit.resource, hit);
  return [...byResource.values()];
}

/** The nearest come first. A resource may be among the exact hits too, through another of its labels. */
export async function nearHits(
  search: SearchConditions,
  { text, language, isLenient }: NearRequest,
): Promise<NearHit[]> {
  const { reader, spec } = search;
  const typed = typedWords(text);
  if (typed.length === 0 || typed.length > MOST_TYPED_WORDS || search.nameFields().length === 0) return [];
  const projects = (await findProjects(reader, {})).filter(({ id }) => spec.projects?.includes(id) ?? true);
  const defaults = new Map(projects.map(({ id, defaultLanguage }) => [id, primaryOf(defaultLanguage)]));
  const preferred = language === undefined ? undefined : primaryOf(language);
  const asked = spec.fields.flatMap(({ lang }) => (lang === undefined ? [] : primaryOf(lang)));
  const expansion: Expansion = {
    languages: unique([...asked, ...(preferred === undefined ? [] : [preferred]), ...defaults.values()]),
    isAnyLanguage: asked.length < spec.fields.length,
    isLenient,
  };
  const found: string[][] = [];
  for (const word of typed) {
    const probes = probesFor(word, expansion);
    found.push(probes ? await similarWords(reader, [...defaults.keys()], probes) : []);
  }
  const tokens = nearTokens(typed, found, expansion);
  if (!tokens) return [];

  const maySlip = typed.some(({ folded }) => folded.length >= SHORTEST_WITH_SLIP);
  const slips: Allowance['slips'] = isLenient ? 'lenient' : 'one';
  const hits = (await candidatesWith(search, tokens, text)).flatMap((name) => {
    const field = FIELDS[name.field] ?? 'prefLabel';
    const wanted = preferred ?? defaults.get(name.project) ?? '';
    const own = name.lang === '' ? wanted : primaryOf(name.lang);
    const nearness = nearnessOf(typed, writtenWords(name.text).slice(0, MOST_LABEL_WORDS), {
      language: own,
      slips: maySlip && field !== 'notation' ? slips : 'none',
    });
    if (!nearness) return [];
    const surcharge =
      (FIELD_COSTS[field] ?? 0) + (own === wanted ? 0 : OTHER_LANGUAGE_COST) + name.deprecation * DEPRECATION_COST;
    return { ...name, ...nearness, cost: nearness.cost + surcharge };
  });
  return nearestOfEach(hits);
}
