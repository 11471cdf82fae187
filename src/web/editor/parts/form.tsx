// Wraps every form of the editor: submits it, shows a refusal, and guards what is not saved.

import { type ReactNode, type SubmitEvent, useEffect, useState } from 'react';
import { messageOf } from '../../../model/errors.js';
import { useApp } from '../../ui/context.js';
import { LEAVE_QUESTION } from '../../ui/navigation.js';
import { Trouble } from '../../ui/parts/layout.js';

export interface Fields {
  /** Without the space around it. */
  text(name: string): string;
  exact(name: string): string;
  has(name: string): boolean;
}

/** A page to go to; `stay` to leave the form as it is; `again` to empty it for the next entry. */
export type FormResult = { url: string } | 'stay' | 'again' | undefined;

export interface FormProps {
  submit(fields: Fields): Promise<FormResult>;
  label: string;
  isDangerous?: boolean;
  isDisabled?: boolean;
  /** By default, whether anything has been typed. */
  isDirty?: boolean;
  /** With it the form has a Cancel button. It is also called when the form is done. */
  onClose?(): void;
  className?: string;
  /** Stands beside the buttons. */
  extra?: ReactNode;
  children?: ReactNode;
}

/** Only the settings that differ from those shown, so that saving does not take back what others changed meanwhile. */
export function changedFrom<T extends object>(shown: { [Name in keyof T]: unknown }, entered: T): Partial<T> {
  const changes: Partial<T> = {};
  for (const name in entered) if (entered[name] !== shown[name]) changes[name] = entered[name];
  return changes;
}

function fieldsOf({ currentTarget, nativeEvent }: SubmitEvent<HTMLFormElement>): Fields {
  const data = new FormData(currentTarget, nativeEvent.submitter);
  const exact = (name: string): string => String(data.get(name) ?? '');
  return { exact, text: (name) => exact(name).trim(), has: (name) => data.has(name) };
}

/** Shows a refusal without losing what was typed, and has the app ask before that is left behind. */
export function Form({
  submit,
  label,
  isDangerous,
  isDisabled,
  isDirty,
  onClose,
  className = '',
  extra,
  children,
}: FormProps): ReactNode {
  const { unsaved, go, refresh } = useApp();
  const [token] = useState({});
  const [hasInput, setHasInput] = useState(false);
  const [problem, setProblem] = useState<string>();
  const [isWorking, setWorking] = useState(false);
  const isUnsaved = isDirty ?? hasInput;
  useEffect(() => {
    if (isUnsaved) unsaved.add(token);
    return () => void unsaved.delete(token);
  }, [isUnsaved, unsaved, token]);

  const send = async (event: SubmitEvent<HTMLFormElement>): Promise<void> => {
    event.preventDefault();
    const form = event.currentTarget;
    if (isWorking) return;
    setWorking(true);
    setProblem(undefined);
    try {
      const result = await submit(fieldsOf(event));
      if (result === 'stay') return;
      unsaved.delete(token);
      setHasInput(false);
      if (result === 'again') {
        form.reset();
        // The next entry need not wait for the page behind the form.
        void refresh();
        return;
      }
      await (result ? go(result.url) : refresh());
      onClose?.();
    } catch (error) {
      setProblem(messageOf(error));
    } finally {
      setWorking(false);
    }
  };
  const cancel = (): void => {
    if (!isUnsaved || confirm(LEAVE_QUESTION)) onClose?.();
  };

  return (
    <form className={`form ${className}`} onSubmit={send} onInput={() => setHasInput(true)}>
      {children}
      <footer>
        <Trouble>{problem}</Trouble>
        <div className="actions">
          <button
            type="submit"
            className={isDangerous ? 'button primary danger' : 'button primary'}
            aria-disabled={isWorking}
            disabled={isDisabled}
          >
            {label}
          </button>
          {extra}
          {onClose && (
            <button type="button" className="button cancel" onClick={cancel}>
              Cancel
            </button>
          )}
        </div>
      </footer>
    </form>
  );
}
