// Shows a short notice after an action, with a button to undo it.

import { type ReactNode, useEffect, useState } from 'react';
import { type Notice, useApp } from '../context.js';
import { useAction, useSaving } from '../use-saving.js';
import { Icon } from './icon.js';

const SHOWN_MS = 10_000;

export function Toast({ notice }: { notice?: Notice }): ReactNode {
  const { notify } = useApp();
  const { undo } = useSaving();
  const { act } = useAction();
  // A notice stays while the pointer or the focus is on it.
  const [pinned, pin] = useState<Notice>();
  useEffect(() => {
    if (!notice || notice.isProblem || pinned === notice) return undefined;
    const timer = setTimeout(() => notify(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice, pinned, notify]);
  const change = notice?.change;
  return (
    <div className="toasts" role="status" onPointerEnter={() => pin(notice)} onPointerLeave={() => pin(undefined)}>
      {notice && (
        <div className={notice.isProblem ? 'toast problem' : 'toast'}>
          <span>{notice.text}</span>
          {change && (
            <button type="button" onFocus={() => pin(notice)} onClick={() => act(() => undo(change))}>
              Undo
            </button>
          )}
          <button type="button" aria-label="Dismiss" onClick={() => notify(undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
