// Lets the user override what is otherwise found out from the file, such as its language and encoding.

import type { FocusEvent, KeyboardEvent, ReactNode } from 'react';
import type { UrlQuery } from '../../common/urls.js';
import { Field } from '../../ui/parts/layout.js';
import { Check, TextField } from '../parts/fields.js';
import { LanguageSelect } from '../parts/language-select.js';

interface Props {
  options: UrlQuery;
  isOpen: boolean;
  isTable: boolean;
  onChange(options: UrlQuery): void;
}

export function ReadingOptions({ options, isOpen, isTable, onChange }: Props): ReactNode {
  // Each change tries the whole file again, so typing counts only when it is done.
  const typed = (label: string, name: string, hint: string, type = 'text'): ReactNode => (
    <TextField
      {...{ label, hint, type }}
      onBlur={({ target }: FocusEvent<HTMLInputElement>) => onChange({ ...options, [name]: target.value.trim() })}
      onKeyDown={(event: KeyboardEvent<HTMLInputElement>) => {
        if (event.key !== 'Enter') return;
        event.preventDefault();
        onChange({ ...options, [name]: event.currentTarget.value.trim() });
      }}
    />
  );
  return (
    <>
      {isTable && (
        <Field label="Language of the text" hint="For columns whose header names none.">
          {(control) => (
            <LanguageSelect
              {...control}
              empty="Not stated"
              value={String(options.lang ?? '')}
              onChange={(lang) => onChange({ ...options, lang })}
            />
          )}
        </Field>
      )}
      {isTable && (
        <Check
          label="Keep it flat"
          hint="Read no hierarchy from codes, paths or nesting columns."
          checked={options.flat === true}
          onChange={({ target }) => onChange({ ...options, flat: target.checked })}
        />
      )}
      <details open={isOpen}>
        <summary>More ways to read it</summary>
        <div className="pair aside">
          {typed('Encoding', 'encoding', 'Such as windows-1250.')}
          {typed('Start of new URIs', 'base', 'For rows that have none, and for relative ones.')}
        </div>
        {isTable && (
          <div className="pair aside">
            {typed('Row with the headers', 'headerRow', '0 if there is none.', 'number')}
            {typed('Sheet', 'sheet', 'To read only one.')}
            {typed('Separator', 'delimiter', 'Between the cells.')}
          </div>
        )}
      </details>
    </>
  );
}
