// Explains the roles, and offers those that the user may give.

import type { ReactNode } from 'react';
import { includesRole, ROLES, type Role } from '../../../model/access.js';
import { useApp } from '../../ui/context.js';
import { Check } from '../parts/fields.js';

export const ROLE_TEXTS: Record<Role, { name: string; rights: string }> = {
  guest: { name: 'Guest', rights: 'Reads the history and comments of public vocabularies.' },
  user: { name: 'User', rights: 'Also reads private vocabularies, and writes comments.' },
  editor: { name: 'Editor', rights: 'Also proposes concepts, and edits them until they are approved.' },
  administrator: { name: 'Administrator', rights: 'Also edits, approves and imports anything, and manages users.' },
  root: { name: 'Root', rights: 'Does all that in every institution.' },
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
          label={ROLE_TEXTS[role].name}
          hint={ROLE_TEXTS[role].rights}
          defaultChecked={role === initial}
        />
      ))}
    </fieldset>
  );
}
