// Frames the notice that someone else has saved first, and moves the focus to it.

import { type ReactNode, useEffect, useRef } from 'react';

/** `revision` is theirs. When it rises, there is something new to look at. */
export function ConflictPanel({
  authors,
  revision,
  children,
}: {
  authors: string;
  revision: number;
  children: ReactNode;
}): ReactNode {
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    if (revision > 0) panel.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [revision]);
  return (
    <section className="conflict" aria-labelledby="conflict" tabIndex={-1} ref={panel}>
      <h2 id="conflict">Changed by {authors} while you were editing</h2>
      {children}
    </section>
  );
}
