// Pairs a button with the dialog that it opens.

import { type ReactNode, useState } from 'react';
import { Icon } from '../../ui/parts/icon.js';

export function Opener({
  label,
  isAdding,
  children,
}: {
  label: string;
  isAdding?: boolean;
  children(close: () => void): ReactNode;
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" className="button" onClick={() => setOpen(true)}>
        {isAdding && <Icon name="plus" />} {label}
      </button>
      {isOpen && children(() => setOpen(false))}
    </>
  );
}
