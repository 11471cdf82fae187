// Offers the options that settle what a trial import has warned of, or was refused for.

import type { ReactNode } from 'react';
import type { UrlQuery } from '../../common/urls.js';
import { Field } from '../../ui/parts/layout.js';
import { Check } from '../parts/fields.js';
import type { Preview } from './use-preview.js';

export interface OffersProps extends Pick<Preview, 'report' | 'problem'> {
  reading: UrlQuery;
  context: File | undefined;
  onReading(options: UrlQuery): void;
  onContext(context: File | undefined): void;
}

/** An offer stays once it has been taken, so that it can be taken back. */
export function Offers({ report, problem, reading, context, onReading, onContext }: OffersProps): ReactNode {
  const callsFor = (flag: string, warning: string): boolean =>
    problem?.includes(flag) || report?.warnings.some(({ code }) => code === warning) || false;
  return (
    <>
      {('createParents' in reading || callsFor('--create-parents', 'unknown-reference')) && (
        <Check
          label="Create the parents that have no row"
          hint="Each becomes a top concept."
          checked={reading.createParents === true}
          onChange={({ target }) => onReading({ ...reading, createParents: target.checked })}
        />
      )}
      {(context || callsFor('--context', 'known-context')) && (
        <Field label="JSON-LD context" hint="A copy of the one that the file names, since the server loads none.">
          {(control) => <input type="file" {...control} onChange={({ target }) => onContext(target.files?.[0])} />}
        </Field>
      )}
    </>
  );
}
