import { useState } from 'react';

/** Whether a page shows its form. The button that switches goes away, so the focus starts over at the top. */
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
