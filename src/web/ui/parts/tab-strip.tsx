// Shows a strip of tabs, which on a phone scrolls sideways to the one that is open.

import { type ReactNode, useEffect, useRef } from 'react';

export function TabStrip({ current, children }: { current: string; children: ReactNode }): ReactNode {
  const strip = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const tab = current && strip.current?.querySelector<HTMLElement>('[aria-current]');
    if (tab) strip.current?.scrollTo({ left: tab.offsetLeft + (tab.offsetWidth - strip.current.clientWidth) / 2 });
  }, [current]);
  return (
    <div className="tabs" ref={strip}>
      {children}
    </div>
  );
}
