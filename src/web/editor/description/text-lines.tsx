// Shows the lines of the description form that hold labels, notes and other texts.

import { type ChangeEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { unique } from '../../../model/iterables.js';
import type { Literal } from '../../../model/rdf/values.js';
import { languageName, propertyTitle } from '../../common/names.js';
import { useLanguage } from '../../ui/context.js';
import { Icon } from '../../ui/parts/icon.js';
import { Select } from '../parts/fields.js';
import { LanguageSelect } from '../parts/language-select.js';
import { Namesakes } from '../parts/namesakes.js';
import { type FormEntry, newId } from './entries.js';
import type { Lines } from './lines.js';

interface Kind {
  /** What a line may be. */
  properties: string[];
  isLong?: boolean;
  areLabels?: boolean;
  hasNoLanguage?: boolean;
}

function Line({
  entry,
  value,
  lines,
  kind,
  isNew,
}: {
  entry: FormEntry;
  value: Literal;
  lines: Lines;
  kind: Kind;
  isNew: boolean;
}): ReactNode {
  const { id, property } = entry;
  const line = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isNew) line.current?.querySelector<HTMLElement>('input, textarea')?.focus();
  }, [isNew]);
  const name = propertyTitle(property) + (value.lang ? ` in ${languageName(value.lang)}` : '');
  const text = {
    'aria-label': name,
    lang: value.lang,
    dir: 'auto',
    value: value.value,
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      lines.put({ ...entry, value: { ...value, value: target.value } }),
  };
  const remove = (): void => {
    line.current?.parentElement?.querySelector<HTMLElement>('.actions button')?.focus({ preventScroll: true });
    lines.remove(id);
  };
  const options = unique([...kind.properties, property]).map((each): [string, string] => [each, propertyTitle(each)]);
  return (
    <div
      className={`text-line ${kind.hasNoLanguage ? 'short' : ''} ${property === 'skos:prefLabel' ? 'preferred-line' : ''}`}
      ref={line}
    >
      {!kind.hasNoLanguage && (
        <>
          <Select
            aria-label="Kind"
            value={property}
            options={options}
            onChange={({ target }) => lines.put({ ...entry, property: target.value })}
          />
          {value.datatype ? (
            <span className="quiet">{propertyTitle(value.datatype)}</span>
          ) : (
            <LanguageSelect
              aria-label="Language"
              empty="No language"
              value={value.lang ?? ''}
              onChange={(lang) => lines.put({ ...entry, value: { ...value, lang: lang || undefined } })}
            />
          )}
        </>
      )}
      <div className="text">
        {kind.isLong || value.value.includes('\n') ? <textarea {...text} /> : <input {...text} autoComplete="off" />}
        {kind.areLabels && (
          <Namesakes text={lines.typed.has(id) ? value.value : ''} lang={value.lang} own={lines.uri} />
        )}
      </div>
      <button type="button" className="button bare" aria-label={`Remove: ${name}`} title="Remove" onClick={remove}>
        <Icon name="close" />
      </button>
    </div>
  );
}

interface Props extends Kind {
  title: string;
  lines: Lines;
  /** The buttons that add a line. Without a language, it gets the reader's. */
  adders: { label: string; property: string; lang?: string }[];
}

export function TextLines({ title, lines, adders, ...kind }: Props): ReactNode {
  const language = useLanguage();
  const [newest, setNewest] = useState<string>();
  const add = (property: string, lang = language): void => {
    const id = newId();
    lines.put({ id, property, value: { value: '', lang: kind.hasNoLanguage ? undefined : lang || undefined } });
    setNewest(id);
  };
  return (
    <fieldset className="part">
      <legend>{title}</legend>
      {lines.entries.map(
        (entry) =>
          'value' in entry.value &&
          kind.properties.includes(entry.property) && (
            <Line
              key={entry.id}
              entry={entry}
              value={entry.value}
              lines={lines}
              kind={kind}
              isNew={entry.id === newest}
            />
          ),
      )}
      <div className="actions">
        {adders.map(({ label, property, lang }) => (
          <button
            key={label}
            type="button"
            className="button bare"
            aria-label={`Add ${label.toLowerCase()}`}
            onClick={() => add(property, lang)}
          >
            <Icon name="plus" /> {label}
          </button>
        ))}
      </div>
    </fieldset>
  );
}
