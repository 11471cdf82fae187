// Lets the user pick a concept by searching or by its URI, and shows what is picked as a chip.

import { type ComponentProps, type ReactNode, useEffect, useRef, useState } from 'react';
import type { LinkEnd } from '../../../core/read/links.js';
import { titleOf } from '../../common/names.js';
import type { UrlQuery } from '../../common/urls.js';
import { useApp } from '../../ui/context.js';
import { Icon } from '../../ui/parts/icon.js';
import { Field } from '../../ui/parts/layout.js';
import { Name } from '../../ui/parts/text.js';
import { Combobox } from '../../ui/search/combobox.js';

interface Props extends Pick<ComponentProps<'input'>, 'id' | 'aria-label' | 'placeholder' | 'required'> {
  /** By default, the concepts of the open vocabulary. */
  filter?: UrlQuery;
  without?: string[];
  takesUris?: boolean;
  onPick(end: LinkEnd): void;
}

export function Picker({ filter, takesUris, onPick, ...rest }: Props): ReactNode {
  const { vocabulary } = useApp();
  const [text, setText] = useState('');
  const input = useRef<HTMLInputElement>(null);
  // Otherwise a form would be saved without what stands here.
  useEffect(
    () => input.current?.setCustomValidity(text.trim() === '' ? '' : 'Choose from the list, or empty this field.'),
    [text],
  );
  const pick = (end: LinkEnd): void => {
    setText('');
    onPick(end);
  };
  const uri = takesUris && /^(https?:\/\/|urn:)\S+$/i.test(text.trim()) ? text.trim() : undefined;
  const pickUri = (): void => {
    if (uri) pick({ uri, kind: 'external', status: 'approved', label: null, notation: null });
  };
  return (
    <Combobox
      placeholder="Type to find a concept"
      {...rest}
      ref={input}
      picksFirst
      text={text}
      onText={setText}
      filter={filter ?? { scheme: vocabulary?.id, kind: 'concept' }}
      onPick={({ uri, kind, status, label, notation }) => pick({ uri, kind, status, label, notation })}
      last={uri ? { label: <span className="more">Use this URI</span>, onPick: pickUri } : undefined}
      onBlurCapture={pickUri}
    />
  );
}

export function Chip({ end, onRemove }: { end: LinkEnd; onRemove(): void }): ReactNode {
  return (
    <span className="chip">
      <Name of={end} />
      <button type="button" aria-label={`Remove ${titleOf(end)}`} onClick={onRemove}>
        <Icon name="close" />
      </button>
    </span>
  );
}

interface FieldProps extends Omit<Props, 'onPick'> {
  label: string;
  hint?: string;
  value: LinkEnd | undefined;
  onChange(end: LinkEnd | undefined): void;
}

/** Picks one concept. */
export function PickerField({ label, hint, value, onChange, required, ...picker }: FieldProps): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <>
          {value && <Chip end={value} onRemove={() => onChange(undefined)} />}
          <Picker
            {...control}
            {...picker}
            required={required && !value}
            placeholder={value ? 'Or find another' : 'Type to find it'}
            onPick={onChange}
          />
        </>
      )}
    </Field>
  );
}
