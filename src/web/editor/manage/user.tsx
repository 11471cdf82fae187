// Shows the page for one user's profile, password and API keys.

import { type ReactNode, useState } from 'react';
import type { UserView } from '../../../core/access/users.js';
import type { ContentOf } from '../../common/page.js';
import { useApp, useRole } from '../../ui/context.js';
import { Copyable } from '../../ui/parts/copy.js';
import { Section } from '../../ui/parts/layout.js';
import { Time } from '../../ui/parts/time.js';
import { callApi } from '../../ui/requests.js';
import { useAction } from '../../ui/use-saving.js';
import { Check, NewPasswordField, TextField } from '../parts/fields.js';
import { changedFrom, type Fields, Form, type FormResult } from '../parts/form.js';
import { ROLE_TEXTS, RoleField } from './roles.js';

function pathOf({ name }: UserView): string {
  return `/users/${encodeURIComponent(name)}`;
}

function Keys({ user, keys }: ContentOf<'user'>): ReactNode {
  const { site } = useApp();
  const { act } = useAction();
  const [fresh, setFresh] = useState<{ id: number; key: string }>();
  const create = async (fields: Fields): Promise<FormResult> => {
    setFresh(
      await callApi<typeof fresh>(site, 'POST', `${pathOf(user)}/keys`, { body: { name: fields.text('name') } }),
    );
    return 'again';
  };
  const revoke = (id: number): void => {
    if (confirm('Revoke this key? Programs that use it will be refused.'))
      act(() => callApi(site, 'DELETE', `${pathOf(user)}/keys/${id}`));
  };
  return (
    <Section title="API keys">
      <ul className="listing with-actions">
        {keys.map(({ id, name, createdAt }) => (
          <li key={id}>
            <span>
              {name || 'Without a name'}{' '}
              <span className="quiet">
                · <Time at={createdAt} />
              </span>
            </span>
            <button type="button" className="button danger" onClick={() => revoke(id)}>
              Revoke
            </button>
            {fresh?.id === id && (
              <div className="notice fresh-key" role="status">
                <p>Copy it now. It will not be shown again.</p>
                <Copyable text={fresh.key} label="the key" />
              </div>
            )}
          </li>
        ))}
      </ul>
      <Form className="card" label="Create a key" submit={create}>
        <TextField
          label="What is the new key for?"
          hint="A program that sends it has the rights of this user."
          name="name"
          required
        />
      </Form>
    </Section>
  );
}

export function User(content: ContentOf<'user'>): ReactNode {
  const { user } = content;
  const { site, notify } = useApp();
  const isOwn = user.name === site.user?.name;
  const isManaged = useRole('administrator') && !isOwn;
  const isInTeam = useRole('user');
  const saveProfile = async ({ text, has }: Fields): Promise<FormResult> => {
    const access = isManaged ? { role: text('role'), disabled: has('disabled') } : {};
    await callApi(site, 'PATCH', pathOf(user), {
      body: changedFrom(user, { email: text('email') || null, ...access }),
    });
    notify({ text: 'Saved.' });
    return undefined;
  };
  const savePassword = async ({ exact }: Fields): Promise<FormResult> => {
    await callApi(site, 'PATCH', pathOf(user), {
      body: { password: exact('password'), currentPassword: exact('current') },
    });
    notify({ text: isOwn ? 'Sign in with your new password.' : 'The password is changed.' });
    return 'again';
  };
  return (
    <>
      <Form key={[user.email, user.role, user.disabled].join()} className="card" label="Save" submit={saveProfile}>
        <TextField
          label="E-mail address"
          hint={isInTeam ? 'It can be used to sign in.' : 'An administrator can set it for you.'}
          readOnly={!isInTeam}
          name="email"
          type="email"
          defaultValue={user.email ?? ''}
        />
        {isManaged ? (
          <RoleField initial={user.role} />
        ) : (
          <p>
            Your role is <strong>{ROLE_TEXTS[user.role].name.toLowerCase()}</strong>.
          </p>
        )}
        {isManaged && (
          <Check
            name="disabled"
            label="Disabled"
            hint="The user cannot sign in, and their keys stop working."
            defaultChecked={user.disabled}
          />
        )}
      </Form>
      <Section title="Password">
        <Form className="card" label="Change the password" submit={savePassword}>
          <input hidden readOnly autoComplete="username" value={user.name} />
          <div className="pair">
            {isOwn && user.hasPassword && (
              <TextField
                label="Current password"
                name="current"
                type="password"
                autoComplete="current-password"
                required
              />
            )}
            <NewPasswordField label="New password" required />
          </div>
        </Form>
      </Section>
      <Keys {...content} />
    </>
  );
}
