// Links to one of our pages, and steps there without loading the document again.

import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { useApp } from '../context.js';

/** A click that does not ask for a new tab or window. */
function isPlainClick(event: MouseEvent): boolean {
  return event.button === 0 && !(event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);
}

export function Link({ href, onClick, ...rest }: ComponentProps<'a'> & { href: string }): ReactNode {
  const { go } = useApp();
  const follow = (event: MouseEvent<HTMLAnchorElement>): void => {
    onClick?.(event);
    if (event.defaultPrevented || !isPlainClick(event)) return;
    event.preventDefault();
    void go(href);
  };
  return <a href={href} onClick={follow} {...rest} />;
}
