import type { ReactNode } from 'react';
import { includesRole, ROLES, type Role } from '../../../model/access.js';
import { useApp } from '../../ui/context.js';
import { Check } from '../parts/fields.js';

export const ROLE_NAMES: Record<Role, [name: string, rights: string]> = {
  guest: ['Guest', 'Reads the history and comments of public vocabularies.'],
  user: ['User', 'Also reads private vocabularies, and writes comments.'],
  editor: ['Editor', 'Also proposes concepts, and edits them until they are approved.'],
  administrator: ['Administrator', 'Also edits, approves and imports anything, and manages users.'],
  root: ['Root', 'Does all that in every institution.'],
};

export function RoleField({ initial }: { initial: Role }): ReactNode {
  const own = useApp().site.user?.role ?? 'guest';
  return (
    <fieldset className="choices">
      <legend>Role</legend>
      {ROLES.filter((role) => includesRole(own, role)).map((role) => (
        <Check
          key={role}
          type="radio"
          name="role"
          value={role}
          label={ROLE_NAMES[role][0]}
          hint={ROLE_NAMES[role][1]}
          defaultChecked={role === initial}
        />
      ))}
    </fieldset>
  );
}
