// The one forgiving search, for everyone who types. Exact hits come first, and near ones follow.

import { TermariumError } from '../../../model/errors.js';
import { pastedIn } from '../../../model/search/pasted.js';
import { checkLength, looksLikeQuery } from '../../../model/search/query.js';
import { literalSearch, parseSearch, type TextSearch, wordStartSearch } from '../../../model/search/text-search.js';
import { searchForm } from '../../../model/text/folding.js';
import type { TreeOrder } from '../../../model/tree/sibling-order.js';
import type { Reader } from '../../../store/db/reader.js';
import type { Page } from '../../../store/db/sql.js';
import { resourcesAt } from '../../../store/search/candidates.js';
import type { Match } from '../../../store/search/hits.js';
import { RankedSearch } from '../../../store/search/ranked-search.js';
import type { SearchSpec } from '../../../store/search/search-conditions.js';
import { isWholeLabel } from '../../../store/search/tiers.js';
import type { NearHit } from './near-hits.js';

/** Where to search. */
export type SearchedPart = Omit<SearchSpec, 'text'>;

export interface ForgivingRequest {
  text: string;
  /** The reader's language, whose labels count for more among the near hits. */
  language?: string;
  /** Whether the text may be a query, with quotes, wildcards and operators. */
  mayBeQuery: boolean;
}

/** The text as a query, unless it is none or a label is written that way, as "NOT gates" may be. */
async function queryIn(reader: Reader, part: SearchedPart, text: string): Promise<TextSearch | undefined> {
  if (!looksLikeQuery(text)) return undefined;
  let query: TextSearch;
  try {
    query = parseSearch(text);
  } catch (error) {
    if (error instanceof TermariumError) return undefined;
    throw error;
  }
  const ownText = { ...literalSearch(text), pattern: `${searchForm(text)}%` };
  if (ownText.query.type === 'anything') return query;
  const labels = await new RankedSearch(reader, { ...part, text: ownText }).best({ offset: 0, limit: 1 });
  return labels.length > 0 ? undefined : query;
}

function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= work();
    return result;
  };
}

function withoutRepeats(matches: Match[]): Match[] {
  const seen = new Set<number>();
  return matches.filter(({ resource }) => !seen.has(resource) && seen.add(resource));
}

export class ForgivingSearch {
  private readonly exact: RankedSearch;
  private readonly request: ForgivingRequest;
  /** Undefined until that has been seen. */
  private hasExactHits: boolean | undefined;

  /** A text that is a query gets the plain search, since whoever writes one means it. */
  static async open(
    reader: Reader,
    part: SearchedPart,
    request: ForgivingRequest,
  ): Promise<ForgivingSearch | RankedSearch> {
    checkLength(request.text);
    const query = request.mayBeQuery ? await queryIn(reader, part, request.text) : undefined;
    return query ? new RankedSearch(reader, { ...part, text: query }) : new ForgivingSearch(reader, part, request);
  }

  constructor(reader: Reader, part: SearchedPart, request: ForgivingRequest) {
    const text = wordStartSearch(request.text, { acrossValues: request.mayBeQuery });
    this.exact = new RankedSearch(reader, { ...part, text });
    this.request = request;
  }

  /** A page of hits, the best first. */
  async best(page: Page): Promise<Match[]> {
    const exact = await this.exact.best({ offset: 0, limit: page.offset + page.limit });
    this.hasExactHits ??= exact.length > 0;
    const firstOther = exact.findIndex((match) => !isWholeLabel(match));
    const matches: Match[] = exact;
    const ranked = matches.toSpliced(firstOther < 0 ? exact.length : firstOther, 0, ...(await this.identified()));
    return this.filled(ranked, page, this.nearMatches);
  }

  /** A page of hits in the order of their labels or notations, the exact ones and the near ones each by themselves. */
  async sorted(order: TreeOrder, page: Page): Promise<Match[]> {
    const exact = await this.exact.sorted(order, { offset: 0, limit: page.offset + page.limit });
    return this.filled([...(await this.identified()), ...exact], page, async () => {
      const near = new Map((await this.nearMatches()).map((match) => [match.resource, match]));
      return (await this.exact.sortedIds([...near.keys()], order)).flatMap((id) => near.get(id) ?? []);
    });
  }

  async count(): Promise<number> {
    const others = withoutRepeats([...(await this.identified()), ...(await this.nearMatches())]);
    const countedAlready = await this.exact.hitsAmong(others.map(({ resource }) => resource));
    return (await this.exact.count()) + others.length - countedAlready.size;
  }

  /** The near labels with their costs, whether or not their resources are exact hits too. */
  readonly nearHits: () => Promise<NearHit[]> = once(async () => {
    this.hasExactHits ??= (await this.exact.best({ offset: 0, limit: 1 })).length > 0;
    // The stemmers are large, and most processes never need them.
    const { nearHits } = await import('./near-hits.js');
    return nearHits(this.exact.conditions, { ...this.request, isLenient: !this.hasExactHits });
  });

  private async filled(ranked: Match[], page: Page, near: () => Promise<Match[]>): Promise<Match[]> {
    const exact = withoutRepeats(ranked);
    const end = page.offset + page.limit;
    return (exact.length >= end ? exact : withoutRepeats([...exact, ...(await near())])).slice(page.offset, end);
  }

  private readonly nearMatches: () => Promise<Match[]> = once(async () => {
    const byWord = pastedIn(this.request.text)?.isWord ? await this.atAddress() : [];
    return withoutRepeats([...(await this.nearHits()), ...byWord]).map((match) => ({ ...match, isNear: true }));
  });

  /** The resources whose URI is the text or ends in it, unless the text is just a word. */
  private readonly identified: () => Promise<Match[]> = once(async () =>
    pastedIn(this.request.text)?.isWord ? [] : this.atAddress(),
  );

  private async atAddress(): Promise<Match[]> {
    const pasted = pastedIn(this.request.text);
    const found = pasted ? await resourcesAt(this.exact.conditions, pasted) : [];
    return found.filter(({ uri }) => pasted?.fits(uri)).map(({ id }) => ({ resource: id, term: null }));
  }
}
