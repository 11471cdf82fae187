// Shows a form in a modal dialog.

import { type ReactNode, type SyntheticEvent, useId, useLayoutEffect, useRef } from 'react';
import { useApp } from '../../ui/context.js';
import { Form, type FormProps } from './form.js';

/** Escape does what Cancel does, which may be to ask first. */
function cancel(event: SyntheticEvent<HTMLDialogElement>): void {
  event.preventDefault();
  event.currentTarget.querySelector<HTMLElement>('.cancel')?.click();
}

/** Without `onClose` it is the one that `openDialog` opened. */
export function Dialog({ title, children, onClose, ...form }: FormProps & { title: string }): ReactNode {
  const { openDialog } = useApp();
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing gives the focus back to what opened it.
    return () => element?.close();
  }, []);
  return (
    // A browser lets a page refuse Escape only once in a row, and then closes the dialog anyway.
    <dialog ref={dialog} aria-labelledby={id} onCancel={cancel} onClose={() => dialog.current?.showModal()}>
      <h2 id={id}>{title}</h2>
      <Form {...form} onClose={onClose ?? (() => openDialog(undefined))}>
        {children}
      </Form>
    </dialog>
  );
}
