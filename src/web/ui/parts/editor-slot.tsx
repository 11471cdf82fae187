// Loads the editor's script on demand, and lets it show a task.

import { Component, type ReactNode, Suspense } from 'react';
import { useApp, useIsLive } from '../context.js';
import type { EditorTask } from '../tasks.js';

class Boundary extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <p className="notice problem" role="alert">
        The editor could not be loaded. Reload the page to try again.
      </p>
    );
  }
}

/** With `isSilent`, nothing shows while the script loads. */
export function EditorSlot({ task, isSilent }: { task: EditorTask; isSilent?: boolean }): ReactNode {
  const { editor: Editor } = useApp();
  if (!useIsLive() || !Editor) return <p className="notice without-script">This part needs JavaScript.</p>;
  return (
    <Boundary>
      <Suspense fallback={isSilent ? null : <p className="loading">Loading…</p>}>
        <Editor task={task} />
      </Suspense>
    </Boundary>
  );
}
