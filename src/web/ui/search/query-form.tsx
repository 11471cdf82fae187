// Wraps a form that leads to one of our pages, and passes on the reader's choices.

import type { ComponentProps, ReactNode, SubmitEvent } from 'react';
import { withQuery } from '../../common/urls.js';
import { useApp } from '../context.js';

export function QueryForm({ path, children, ...rest }: ComponentProps<'form'> & { path: string }): ReactNode {
  const { site, go } = useApp();
  const submit = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget)].map(([name, value]) => [name, String(value)]);
    void go(withQuery(site.basePath + path, Object.fromEntries(fields)));
  };
  return (
    <form action={site.basePath + path} onSubmit={submit} {...rest}>
      {children}
      {site.lang && <input type="hidden" name="lang" value={site.lang} />}
      {site.deprecated && <input type="hidden" name="deprecated" value={site.deprecated} />}
    </form>
  );
}
