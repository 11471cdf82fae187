import { type ReactNode, useEffect, useState } from 'react';
import { type Notice, useApp } from '../context.js';
import { useAction, useSaving } from '../use-saving.js';
import { Icon } from './icon.js';

const SHOWN_MS = 10_000;

export function Toast({ notice }: { notice?: Notice }): ReactNode {
  const { notify } = useApp();
  const { undo } = useSaving();
  const { act } = useAction();
  const [held, hold] = useState<Notice>();
  useEffect(() => {
    if (!notice || notice.isProblem || held === notice) return undefined;
    const timer = setTimeout(() => notify(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice, held, notify]);
  const change = notice?.change;
  return (
    <div className="toasts" role="status" onPointerEnter={() => hold(notice)} onPointerLeave={() => hold(undefined)}>
      {notice && (
        <div className={notice.isProblem ? 'toast problem' : 'toast'}>
          <span>{notice.text}</span>
          {change && (
            <button type="button" onFocus={() => hold(notice)} onClick={() => act(() => undo(change))}>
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
