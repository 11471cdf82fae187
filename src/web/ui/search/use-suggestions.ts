// Fetches suggestions for a text whenever the user pauses in typing.

import { useEffect, useState } from 'react';
import type { ShownHit } from '../../common/shown.js';
import { type UrlQuery, withQuery } from '../../common/urls.js';
import { useApp, useLanguage } from '../context.js';
import { lookUp } from '../requests.js';

const PAUSE_MS = 100;

/** The hits for the text, or until they have come those for the text before. Undefined while there are none to show. */
export function useSuggestions(text: string, filter: UrlQuery): { hits: ShownHit[]; isCurrent: boolean } | undefined {
  const { site } = useApp();
  const [found, setFound] = useState<{ hits: ShownHit[]; key: string }>();
  const q = text.trim();
  const key = withQuery('', { ...filter, q, prefer: useLanguage() });
  useEffect(() => {
    if (q === '') return setFound(undefined);
    let isWanted = true;
    const timer = setTimeout(async () => {
      const query = Object.fromEntries(new URLSearchParams(key));
      const answer = await lookUp<{ items: ShownHit[] }>(site, 'suggestions', query).catch(() => undefined);
      if (isWanted) setFound(answer && { hits: answer.items, key });
    }, PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [site, key, q]);
  return q === '' || !found ? undefined : { hits: found.hits, isCurrent: found.key === key };
}
