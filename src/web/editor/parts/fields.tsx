// Holds the labelled text fields, selects and check boxes of the editor's forms.

import type { ComponentProps, ReactNode } from 'react';
import { MIN_PASSWORD_LENGTH } from '../../common/limits.js';
import { Field } from '../../ui/parts/layout.js';

interface Labelled {
  label: string;
  hint?: ReactNode;
}

export function TextField({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <input dir="auto" autoComplete="off" {...control} {...input} />}
    </Field>
  );
}

export function LongTextField({ label, hint, ...input }: Labelled & ComponentProps<'textarea'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <textarea dir="auto" {...control} {...input} />}
    </Field>
  );
}

export type Options = [value: string, label: string][];

export function Select({ options, ...select }: { options: Options } & ComponentProps<'select'>): ReactNode {
  return (
    <select {...select}>
      {options.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function SelectField({ label, hint, ...select }: Labelled & ComponentProps<typeof Select>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <Select {...control} {...select} />}
    </Field>
  );
}

export function Check({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      <span>
        {label} {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export function NewPasswordField(props: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <TextField
      name="password"
      type="password"
      autoComplete="new-password"
      minLength={MIN_PASSWORD_LENGTH}
      hint="At least 10 characters."
      {...props}
    />
  );
}
