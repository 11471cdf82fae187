// Shows a drop-down menu. It is a disclosure element, so that it opens without a script too.

import { type ReactNode, useEffect, useRef } from 'react';
import { Icon } from './icon.js';

export function Menu({
  label,
  className = '',
  children,
}: {
  label: ReactNode;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const menu = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const close = (event: Event): void => {
      const details = menu.current;
      const { target } = event;
      if (!details?.open || !(target instanceof Element)) return;
      const isInside = details.contains(target);
      const isDone =
        event instanceof KeyboardEvent ? event.key === 'Escape' : event.type === 'click' && target.closest('a, button');
      if (isInside && !isDone) return;
      details.open = false;
      if (isInside) details.querySelector('summary')?.focus();
    };
    const listening = new AbortController();
    for (const type of ['click', 'keydown', 'focusin']) document.addEventListener(type, close, listening);
    return () => listening.abort();
  }, []);
  return (
    <details className={`menu ${className}`} ref={menu}>
      <summary className="button">
        {label}
        <Icon name="down" />
      </summary>
      <div className="popover">{children}</div>
    </details>
  );
}
