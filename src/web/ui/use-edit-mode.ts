// Switches a page between showing a resource and editing it.

import { useState } from 'react';

/** The button that switches goes away, so the focus starts over at the top. */
export function useEditMode(): [isEditing: boolean, setEditing: (isEditing: boolean) => void] {
  const [isEditing, setEditing] = useState(false);
  return [
    isEditing,
    (wanted) => {
      setEditing(wanted);
      scrollTo(0, 0);
      document.getElementById('content')?.focus({ preventScroll: true });
    },
  ];
}
