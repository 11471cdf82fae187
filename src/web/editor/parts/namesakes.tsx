import type { ReactNode } from 'react';
import { useApp, useConceptUrl } from '../../ui/context.js';
import { Name } from '../../ui/parts/text.js';
import { useSuggestions } from '../../ui/search/use-suggestions.js';

/** Warns that another concept of the vocabulary has this label. It is allowed, but seldom meant. */
export function Namesakes({ text, lang, own }: { text: string; lang?: string; own?: string }): ReactNode {
  const urlOf = useConceptUrl();
  const found = useSuggestions(text, { scheme: useApp().vocabulary?.id, in: lang, fields: 'label' });
  const namesakes = found?.isCurrent ? found.hits.filter(({ uri, isExact }) => isExact && uri !== own) : [];
  return (
    <div className="namesakes" aria-live="polite">
      {namesakes.slice(0, 3).map((hit) => (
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
