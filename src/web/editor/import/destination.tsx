// Asks which project a file goes into, and whether it replaces, corrects or adds to what is there.

import { type ReactNode, useEffect, useState } from 'react';
import type { ProjectView } from '../../../core/projects.js';
import type { SchemeView } from '../../../core/read/schemes.js';
import type { ImportOptions } from '../../../model/import/options.js';
import { useApp } from '../../ui/context.js';
import { callApi } from '../../ui/requests.js';
import { Check, type Options, SelectField, TextField } from '../parts/fields.js';
import { LanguageField } from '../parts/language-select.js';
import { fullCodeOf, PrivateCheck, projectOptions } from '../parts/project-fields.js';

export type Plan = Pick<ImportOptions, 'project' | 'intoScheme' | 'replace' | 'keepMissing' | 'keepLocal' | 'force'>;

interface Props {
  projects: ProjectView[];
  /** The project that the file goes into, unless it gets a new one with the `code`. */
  target?: ProjectView;
  code?: string;
  plan: Plan;
  /** Whether something would stay only because its removal is not forced. */
  canForce: boolean;
  onChange(plan: Plan): void;
}

function freeCode(projects: ProjectView[], wish: string): string {
  let number = 2;
  while (projects.some(({ code }) => code === `${wish}-${number}`)) number++;
  return `${wish}-${number}`;
}

function NewProject({ code }: { code?: string }): ReactNode {
  const [isPrivate, setPrivate] = useState(false);
  return (
    <>
      <div className="pair">
        <TextField
          key={code}
          label="Code"
          hint="For addresses: Latin letters, digits and hyphens."
          name="code"
          defaultValue={code}
          required
        />
        <SelectField
          label="Order of siblings"
          name="order"
          options={[
            ['', 'As suits the file'],
            ['label', 'By label'],
            ['notation', 'By notation'],
            ['position', 'As in the file'],
          ]}
        />
      </div>
      <PrivateCheck onChange={({ target }) => setPrivate(target.checked)} />
      {isPrivate && <LanguageField label="Default language" name="defaultLanguage" initial="en" />}
    </>
  );
}

function VocabularyChoice({
  project,
  plan,
  onChange,
}: { project: string } & Pick<Props, 'plan' | 'onChange'>): ReactNode {
  const { site } = useApp();
  const [schemes, setSchemes] = useState<SchemeView[]>([]);
  useEffect(() => {
    // Without the list the choice stays as it is, and the preview reports a server that cannot be reached.
    callApi<{ items: SchemeView[] }>(site, 'GET', '/schemes', { query: { project } }).then(
      ({ items }) => setSchemes(items),
      () => undefined,
    );
  }, [site, project]);
  if (schemes.length === 0) return null;
  return (
    <SelectField
      label="Vocabulary"
      hint="For a spreadsheet, or another file that names none."
      value={plan.intoScheme ?? ''}
      options={[
        ['', 'The one that the file belongs to, or else a new one'],
        ...schemes.map(({ id, label }): Options[number] => [id, label.value]),
      ]}
      onChange={({ target }) => onChange({ ...plan, project, intoScheme: target.value })}
    />
  );
}

function UpdateChoices({ plan, canForce, onChange }: Props): ReactNode {
  const { project, intoScheme, replace = false, keepMissing = false, keepLocal, force = false } = plan;
  const choice = (label: string, hint: string, isChosen: boolean, wanted: Plan): ReactNode => (
    <Check
      type="radio"
      name="manner"
      label={label}
      hint={hint}
      checked={isChosen}
      onChange={() => onChange({ project, intoScheme, keepLocal, ...wanted })}
    />
  );
  return (
    <>
      <fieldset className="choices">
        <legend>What the file is</legend>
        {choice('An addition', 'Nothing is removed.', !replace, {})}
        {choice('Corrections to some concepts', 'Those in the file are replaced, and all others stay.', keepMissing, {
          replace: true,
          keepMissing: true,
        })}
        {choice(
          'A new edition',
          'What it no longer says is removed. History and comments stay.',
          replace && !keepMissing,
          { replace: true },
        )}
      </fieldset>
      <Check
        label="Keep the work done here"
        hint="Edits since the last edition stay, and you see where they clash with the file."
        checked={keepLocal}
        onChange={({ target }) => onChange({ ...plan, keepLocal: target.checked })}
      />
      {(canForce || force) && (
        <Check
          label="Also remove concepts that are in use"
          hint="And vocabularies that the file does not mention."
          checked={force}
          onChange={({ target }) => onChange({ ...plan, force: target.checked })}
        />
      )}
      <p className="quiet">Whatever you choose, you can undo it under History.</p>
    </>
  );
}

export function Destination(props: Props): ReactNode {
  const { projects, target, code, plan, onChange } = props;
  const choose = (chosen: string): void =>
    onChange({ project: chosen || freeCode(projects, target?.code ?? 'vocabulary'), keepLocal: plan.keepLocal });
  return (
    <section className="card stack">
      <h2>Where it goes</h2>
      {projects.length > 0 && (
        <SelectField
          label="Project"
          value={target ? fullCodeOf(target) : ''}
          options={projectOptions(projects, 'A new one of its own')}
          onChange={(event) => choose(event.target.value)}
        />
      )}
      {target && <VocabularyChoice key={fullCodeOf(target)} project={fullCodeOf(target)} {...{ plan, onChange }} />}
      {target ? <UpdateChoices {...props} /> : <NewProject code={code} />}
    </section>
  );
}
