// Shows the forms for signing in and for the first setup, which work without a script.

import type { ReactNode } from 'react';
import { MIN_PASSWORD_LENGTH } from '../../common/limits.js';
import type { ContentOf } from '../../common/page.js';
import { useApp } from '../context.js';
import { Field, Heading, Trouble } from '../parts/layout.js';

export function SignIn({ next, name, problem }: ContentOf<'sign-in'>): ReactNode {
  return (
    <form className="card entrance form" method="post" action={`${useApp().site.basePath}/sign-in`}>
      <Heading lead="To edit, to comment, and to read private vocabularies." />
      <Trouble>{problem}</Trouble>
      <input type="hidden" name="next" value={next} />
      <Field label="Name or e-mail address">
        {(control) => (
          <input {...control} name="name" defaultValue={name} autoComplete="username" autoCapitalize="none" required />
        )}
      </Field>
      <Field label="Password" hint="If you have lost it, an administrator can set a new one.">
        {(control) => <input {...control} name="password" type="password" autoComplete="current-password" required />}
      </Field>
      <button type="submit" className="button primary">
        Sign in
      </button>
    </form>
  );
}

export function Setup({ code, problem }: ContentOf<'setup'>): ReactNode {
  const password = { type: 'password', autoComplete: 'new-password', minLength: MIN_PASSWORD_LENGTH, required: true };
  return (
    <form className="card entrance form" method="post" action={`${useApp().site.basePath}/setup`}>
      <Heading lead="Choose a password for the first user, “admin”." />
      <Trouble>{problem}</Trouble>
      <input hidden readOnly autoComplete="username" value="admin" />
      {code === '' || problem ? (
        <Field label="One-time code" hint="The server printed it when it started.">
          {(control) => <input {...control} name="code" defaultValue={code} autoComplete="off" required />}
        </Field>
      ) : (
        <input type="hidden" name="code" value={code} />
      )}
      <Field label="Password" hint="At least 10 characters.">
        {(control) => <input {...control} {...password} name="password" />}
      </Field>
      <Field label="The same again">{(control) => <input {...control} {...password} name="repeated" />}</Field>
      <button type="submit" className="button primary">
        Set the password and sign in
      </button>
    </form>
  );
}
