import { type ReactNode, useEffect, useRef } from 'react';

/** Links to views. On a phone they scroll sideways, to the one that is open. */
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
