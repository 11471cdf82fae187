// Lets the user choose a language from a list, or type its tag.

import { type ComponentProps, type ReactNode, useState } from 'react';
import { unique } from '../../../model/iterables.js';
import { canonicalLanguage } from '../../../model/text/language.js';
import { byLanguageName, languageName } from '../../common/names.js';
import { useApp } from '../../ui/context.js';
import { Field } from '../../ui/parts/layout.js';

/** The value of the option that asks for a tag to be typed. */
const TYPED = '?';
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
/** Every two-letter tag that the browser has a name for. */
const COMMON = LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
  .filter((tag) => languageName(tag) !== tag && Intl.getCanonicalLocales(tag)[0] === tag)
  .sort(byLanguageName);

interface Props extends Pick<ComponentProps<'select'>, 'id' | 'className' | 'aria-label' | 'aria-describedby'> {
  value: string;
  onChange(tag: string): void;
  /** What to call the choice of no language, if it is offered. */
  empty?: string;
}

/** The vocabulary's languages first. The long list is added on demand, since a form has many of these. */
export function LanguageSelect({ value, onChange, empty, ...select }: Props): ReactNode {
  const own = useApp().vocabulary?.languages ?? [];
  const [isFull, setFull] = useState(own.length === 0);
  const near = unique([...own, ...(own.length === 0 && COMMON.includes(value) ? [] : [value])]).filter(
    (tag) => tag !== '',
  );
  const option = (tag: string): ReactNode => (
    <option key={tag} value={tag}>
      {languageName(tag)}
    </option>
  );
  const choose = (chosen: string): void => {
    const tag = chosen === TYPED ? prompt('A language tag, such as pt-BR or grc:')?.trim() || value : chosen;
    onChange(canonicalLanguage(tag.replaceAll('_', '-')));
  };
  return (
    <select
      {...select}
      value={value}
      onFocus={() => setFull(true)}
      onPointerDown={() => setFull(true)}
      onChange={({ target }) => choose(target.value)}
    >
      {near.sort(byLanguageName).map(option)}
      {empty && <option value="">{empty}</option>}
      {isFull && (
        <optgroup label={own.length === 0 ? 'Languages' : 'Other languages'}>
          {COMMON.filter((tag) => !near.includes(tag)).map(option)}
        </optgroup>
      )}
      <option value={TYPED}>Type a language tag…</option>
    </select>
  );
}

export function LanguageField({
  label,
  hint,
  name,
  initial,
}: {
  label: string;
  hint?: string;
  name: string;
  initial: string;
}): ReactNode {
  const [tag, setTag] = useState(initial);
  return (
    <>
      <Field label={label} hint={hint}>
        {(control) => <LanguageSelect {...control} value={tag} onChange={setTag} />}
      </Field>
      <input type="hidden" name={name} value={tag} />
    </>
  );
}
