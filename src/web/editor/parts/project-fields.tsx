// Holds the fields that several forms use to choose or describe a project.

import type { ComponentProps, ReactNode } from 'react';
import type { InstitutionView } from '../../../core/access/institutions.js';
import type { ProjectView } from '../../../core/projects.js';
import { Check, type Options, SelectField } from './fields.js';

export function fullCodeOf({ institution, code }: ProjectView): string {
  return `${institution}:${code}`;
}

export function projectOptions(projects: ProjectView[], none: string): Options {
  return [['', none], ...projects.map((project): Options[number] => [fullCodeOf(project), project.title])];
}

export function PrivateCheck(input: ComponentProps<'input'>): ReactNode {
  return <Check name="private" label="Private" hint="Only the users of your institution can see it." {...input} />;
}

export function InstitutionField({ institutions }: { institutions: InstitutionView[] }): ReactNode {
  return (
    institutions.length > 1 && (
      <SelectField
        label="Institution"
        name="institution"
        options={institutions.map(({ code, name }) => [code, name])}
      />
    )
  );
}
