// Shows the search box of the masthead and the home page, which the key "/" focuses.

import { type ReactNode, useEffect, useRef, useState } from 'react';
import { pageUrl } from '../../common/urls.js';
import { useApp, useConceptUrl } from '../context.js';
import { Combobox } from './combobox.js';
import { QueryForm } from './query-form.js';

export function SearchBox({ isLarge }: { isLarge?: boolean }): ReactNode {
  const { site, vocabulary, go } = useApp();
  const urlOf = useConceptUrl();
  const [text, setText] = useState('');
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    // Someone may have started to type before the script came.
    setText(input.current?.value ?? '');
    const focus = (event: KeyboardEvent): void => {
      if (event.key !== '/' || document.activeElement?.closest('input, textarea, select, dialog')) return;
      event.preventDefault();
      input.current?.focus();
    };
    addEventListener('keydown', focus);
    return () => removeEventListener('keydown', focus);
  }, []);
  const scheme = vocabulary?.id;
  const label = `Search ${vocabulary?.label.value ?? 'all vocabularies'}`;
  return (
    <search className={isLarge ? 'search-box large' : 'search-box'}>
      <QueryForm path="/search">
        <Combobox
          ref={input}
          name="q"
          enterKeyHint="search"
          aria-label={label}
          placeholder={label}
          text={text}
          onText={setText}
          filter={{ scheme }}
          onPick={(hit) => {
            setText('');
            void go(urlOf(hit, { scheme: hit.scheme?.id }));
          }}
          last={{
            label: <span className="more">All results for “{text.trim()}”</span>,
            onPick: () => void go(pageUrl(site, '/search', { q: text, scheme })),
          }}
        />
        {scheme && <input type="hidden" name="scheme" value={scheme} />}
        {isLarge && (
          <button type="submit" className="button primary">
            Search
          </button>
        )}
      </QueryForm>
    </search>
  );
}
