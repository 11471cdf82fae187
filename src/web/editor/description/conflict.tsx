// Shows what two people changed in one description, and asks what to keep where they disagree.

import type { ReactNode } from 'react';
import { parseStatus } from '../../../model/status.js';
import { languageName, propertyTitle, STATUS_NAMES } from '../../common/names.js';
import { Name } from '../../ui/parts/text.js';
import { ConflictPanel } from '../parts/conflict-panel.js';
import { Check } from '../parts/fields.js';
import { type Choice, type Compared, choiceIn } from './comparison.js';
import { differ, type FormEntry, keyOf, missingFrom, STATUS } from './entries.js';

const CHOICE_NAMES: Record<Choice, string> = { mine: 'Keep mine', theirs: 'Keep theirs', both: 'Keep both' };

function textOf({ property, value, end }: FormEntry): ReactNode {
  if ('uri' in value) return end ? <Name of={end} /> : value.uri;
  const status = property === STATUS ? parseStatus(value.value) : undefined;
  return <bdi lang={value.lang}>{status ? STATUS_NAMES[status] : value.value}</bdi>;
}

function Side({ title, entries, base }: { title: string; entries: FormEntry[]; base: FormEntry[] }): ReactNode {
  const lines = (some: FormEntry[], kind: string): ReactNode =>
    some.map((entry) => (
      <li key={keyOf(entry)} className={`line ${kind}`}>
        <span className="unseen">{kind}: </span>
        {textOf(entry)}
      </li>
    ));
  return (
    <div>
      <p className="quiet">{title}</p>
      {differ(base, entries) ? (
        <ul>
          {lines(missingFrom(entries, base), 'removed')}
          {lines(missingFrom(base, entries), 'added')}
        </ul>
      ) : (
        <p className="quiet">Not changed</p>
      )}
    </div>
  );
}

interface Props {
  authors: string;
  revision: number;
  fields: Compared[];
  chosen: ReadonlyMap<string, Choice>;
  onChoose(key: string, choice: Choice): void;
}

export function Conflict({ authors, revision, fields, chosen, onChoose }: Props): ReactNode {
  const changed = fields
    .filter(({ base, mine, theirs }) => differ(base, mine) || differ(base, theirs))
    .sort((a, b) => b.choices.length - a.choices.length);
  return (
    <ConflictPanel authors={authors} revision={revision}>
      <p>
        Nothing of yours is saved yet, and nothing is lost.{' '}
        {changed.some(({ choices }) => choices.length > 1)
          ? 'Choose what to keep where you both made a change, then save again.'
          : 'Save again to keep both sets of changes.'}
      </p>
      {changed.map((field) => (
        <fieldset key={field.key} className="card">
          <legend>
            {propertyTitle(field.property)} {field.lang && `(${languageName(field.lang)})`}
          </legend>
          <Side title="Their version" entries={field.theirs} base={field.base} />
          <Side title="Your version" entries={field.mine} base={field.base} />
          {field.choices.length > 1 && (
            <div className="series">
              {field.choices.map((choice) => (
                <Check
                  key={choice}
                  type="radio"
                  name={field.key}
                  label={CHOICE_NAMES[choice]}
                  checked={choiceIn(field, chosen) === choice}
                  onChange={() => onChoose(field.key, choice)}
                />
              ))}
            </div>
          )}
        </fieldset>
      ))}
    </ConflictPanel>
  );
}
