// Shows a text with a button that copies it.

import { type ReactNode, useRef, useState } from 'react';
import { Icon } from './icon.js';

const CONFIRMATION_MS = 2000;

export function Copyable({ text, label }: { text: string; label: string }): ReactNode {
  const code = useRef<HTMLElement>(null);
  const [isCopied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // Over plain HTTP there is no clipboard object.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      if (!document.execCommand('copy')) return;
    }
    setCopied(true);
    setTimeout(() => setCopied(false), CONFIRMATION_MS);
  };
  return (
    <span className="copyable">
      <code ref={code}>{text}</code>
      <button
        type="button"
        className="button bare with-script"
        aria-label={`Copy ${label}`}
        title={`Copy ${label}`}
        onClick={copy}
      >
        <Icon name={isCopied ? 'check' : 'copy'} />
      </button>
      <output className="unseen">{isCopied && 'Copied'}</output>
    </span>
  );
}
