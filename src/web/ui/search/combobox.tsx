// Shows a field that suggests concepts while the user types.

import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useId, useState } from 'react';
import { counted } from '../../../model/text/plurals.js';
import type { ShownHit } from '../../common/shown.js';
import type { UrlQuery } from '../../common/urls.js';
import { Icon } from '../parts/icon.js';
import { HitContext, HitName, NearBadge } from './hit.js';
import { useSuggestions } from './use-suggestions.js';

interface Props extends Omit<ComponentProps<'input'>, 'value'> {
  text: string;
  onText(text: string): void;
  filter: UrlQuery;
  onPick(hit: ShownHit): void;
  /** URIs that are not offered. */
  without?: string[];
  /** A last option, for the text as typed. */
  last?: { label: ReactNode; onPick(): void };
  /** Enter takes the first option, instead of sending the form. */
  picksFirst?: boolean;
}

export function Combobox({ text, onText, filter, onPick, without = [], last, picksFirst, ...input }: Props): ReactNode {
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  const [chosen, choose] = useState<number>();
  const found = useSuggestions(isOpen ? text : '', filter);
  const hits = found?.hits.filter(({ uri }) => !without.includes(uri)) ?? [];
  const options = [
    ...hits.map((hit) => ({
      label: (
        <>
          <span>
            <HitName hit={hit} /> <NearBadge hit={hit} />
          </span>
          <HitContext hit={hit} />
        </>
      ),
      onPick: () => onPick(hit),
    })),
    ...(found && last ? [last] : []),
  ];
  const active = chosen ?? (picksFirst && found?.isCurrent ? 0 : -1);
  useEffect(() => {
    document.getElementById(`${id}${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, active]);

  const pick = (index: number): void => {
    setOpen(false);
    choose(undefined);
    options[index]?.onPick();
  };
  const highlight = (event: KeyboardEvent, index: number): void => {
    event.preventDefault();
    setOpen(true);
    if (options.length > 0) choose(index % options.length);
  };
  const pressEnter = (event: KeyboardEvent): void => {
    if (options[active] || picksFirst) event.preventDefault();
    if (options[active]) pick(active);
    else if (!picksFirst) setOpen(false);
  };
  const press = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'ArrowDown') highlight(event, active + 1);
    else if (event.key === 'ArrowUp') highlight(event, Math.max(active, 0) + options.length - 1);
    else if (event.key === 'Enter') pressEnter(event);
    else if (event.key === 'Escape' && found) {
      event.preventDefault();
      setOpen(false);
    }
  };

  return (
    <div className="combobox">
      <Icon name="search" />
      <input
        {...input}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={options.length > 0}
        aria-controls={id}
        aria-activedescendant={options[active] && `${id}${active}`}
        autoComplete="off"
        spellCheck={false}
        dir="auto"
        value={text}
        onChange={({ target }) => {
          onText(target.value);
          setOpen(true);
          choose(undefined);
        }}
        onKeyDown={press}
        onBlur={() => setOpen(false)}
      />
      <div className="popover" hidden={!found}>
        {hits.length === 0 && <p className="quiet">No label matches.</p>}
        <div id={id} role="listbox" aria-label="Suggestions" hidden={options.length === 0}>
          {options.map(({ label }, index) => (
            // biome-ignore lint/a11y/useKeyWithClickEvents: the field keeps the focus and handles the keys
            <div
              key={String(index)}
              id={`${id}${index}`}
              role="option"
              tabIndex={-1}
              aria-selected={index === active}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => pick(index)}
            >
              {label}
            </div>
          ))}
        </div>
      </div>
      <span className="unseen" aria-live="polite">
        {found?.isCurrent && counted(hits.length, 'suggestion')}
      </span>
    </div>
  );
}
