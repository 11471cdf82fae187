// Warns that another concept of the vocabulary has the same label, which is allowed but seldom meant.

import type { ReactNode } from 'react';
import { useApp, useConceptUrl } from '../../ui/context.js';
import { Name } from '../../ui/parts/text.js';
import { useSuggestions } from '../../ui/search/use-suggestions.js';

const MAX_SHOWN = 3;

/** `own` is the URI of the concept that is being edited. */
export function Namesakes({ text, lang, own }: { text: string; lang?: string; own?: string }): ReactNode {
  const urlOf = useConceptUrl();
  const found = useSuggestions(text, { scheme: useApp().vocabulary?.id, in: lang, fields: 'label' });
  const namesakes = found?.isCurrent ? found.hits.filter(({ uri, isExact }) => isExact && uri !== own) : [];
  return (
    <div className="namesakes" aria-live="polite">
      {namesakes.slice(0, MAX_SHOWN).map((hit) => (
        <p key={hit.uri}>
          This label exists already, on{' '}
          <a href={urlOf(hit)} target="_blank" rel="noreferrer">
            <Name of={hit} />
          </a>
          {hit.parents[0] && (
            <>
              {' '}
              under <Name of={hit.parents[0]} isShort />
            </>
          )}
          .
        </p>
      ))}
    </div>
  );
}
