// Lists the users, with the dialog that adds one.

import type { ReactNode } from 'react';
import type { InstitutionView } from '../../../core/access/institutions.js';
import type { ContentOf } from '../../common/page.js';
import { pageUrl } from '../../common/urls.js';
import { useApp } from '../../ui/context.js';
import { Table } from '../../ui/parts/layout.js';
import { Link } from '../../ui/parts/link.js';
import { callApi } from '../../ui/requests.js';
import { Dialog } from '../parts/dialog.js';
import { NewPasswordField, TextField } from '../parts/fields.js';
import type { Fields, FormResult } from '../parts/form.js';
import { Opener } from '../parts/opener.js';
import { InstitutionField } from '../parts/project-fields.js';
import { AdministrationHistory } from './administration.js';
import { ROLE_TEXTS, RoleField } from './roles.js';

function UserDialog({ institutions, onClose }: { institutions: InstitutionView[]; onClose(): void }): ReactNode {
  const { site, notify } = useApp();
  const submit = async ({ text, exact }: Fields): Promise<FormResult> => {
    const optional = {
      email: text('email') || undefined,
      password: exact('password') || undefined,
      institution: text('institution') || undefined,
    };
    await callApi(site, 'POST', '/users', { body: { name: text('name'), role: text('role'), ...optional } });
    notify({ text: `Added “${text('name')}”.` });
    return undefined;
  };
  return (
    <Dialog title="New user" label="Add" submit={submit} onClose={onClose}>
      <div className="pair">
        <TextField label="Name" hint="One word, to sign in with." name="name" required />
        <TextField label="E-mail address (optional)" name="email" type="email" />
      </div>
      <NewPasswordField
        label="Password"
        hint="At least 10 characters. Leave it empty for a program, which uses a key."
      />
      <InstitutionField institutions={institutions} />
      <RoleField initial="editor" />
    </Dialog>
  );
}

export function Users(content: ContentOf<'users'>): ReactNode {
  const { users, institutions } = content;
  const { site } = useApp();
  const hasSeveral = institutions.length > 1;
  return (
    <>
      <div className="intro">
        <p>Users are disabled, never deleted, so that the history keeps its names.</p>
        <Opener label="New user" isAdding>
          {(close) => <UserDialog institutions={institutions} onClose={close} />}
        </Opener>
      </div>
      <Table label="Users" columns={['Name', 'Role', 'E-mail address', ...(hasSeveral ? ['Institution'] : [])]}>
        {users.map(({ name, role, email, institution, disabled }) => (
          <tr key={name}>
            <th scope="row">
              <Link href={pageUrl(site, `/users/${encodeURIComponent(name)}`)}>{name}</Link>{' '}
              {disabled && <span className="badge">Disabled</span>}
            </th>
            <td>{ROLE_TEXTS[role].name}</td>
            <td>{email}</td>
            {hasSeveral && <td>{institution}</td>}
          </tr>
        ))}
      </Table>
      <AdministrationHistory {...content} />
    </>
  );
}
