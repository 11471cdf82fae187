// Saves, moves and undoes from any component, and tells the user how it went.

import { useState } from 'react';
import type { EditRequest, EditResult } from '../../core/write/edit.js';
import type { MoveOperation } from '../../model/editing/change.js';
import { messageOf } from '../../model/errors.js';
import type { Site } from '../common/page.js';
import { pageUrl } from '../common/urls.js';
import { useApp } from './context.js';
import { callApi, RequestError } from './requests.js';

export interface Saving {
  /** Makes one change in the open project, and offers to undo it. */
  save(request: EditRequest, done: string): Promise<EditResult>;
  move(operation: MoveOperation, done: string): Promise<void>;
  undo(change: number): Promise<void>;
}

function isGone(site: Site, vocabulary: string): Promise<boolean> {
  return callApi(site, 'GET', `/schemes/${encodeURIComponent(vocabulary)}`).then(
    () => false,
    (error: unknown) => error instanceof RequestError && error.problem.code === 'not-found',
  );
}

export function useSaving(): Saving {
  const { site, vocabulary, notify, go } = useApp();
  const save: Saving['save'] = async (request, done) => {
    const body = { project: vocabulary?.project, ...request };
    const result = await callApi<EditResult>(site, 'POST', '/changes', { body });
    notify(result.change === null ? { text: 'Nothing changed.' } : { text: done, change: result.change });
    return result;
  };
  return {
    save,
    async move(operation, done): Promise<void> {
      await save({ operations: [operation] }, done);
    },
    async undo(change): Promise<void> {
      const { id } = await callApi<{ id: number }>(site, 'POST', `/changes/${change}/undo`);
      if (vocabulary && (await isGone(site, vocabulary.id))) {
        // Its history has gone with it, so the notice offers the way back.
        await go(pageUrl(site, '/'));
        notify({ text: `Undone, so “${vocabulary.label.value}” is gone.`, change: id });
      } else notify({ text: 'Undone.' });
    },
  };
}

/** For work that takes one click: it shows a refusal, and then the page as it is now. */
export function useAction(): { isWorking: boolean; act(work: () => Promise<unknown>): void } {
  const { notify, refresh } = useApp();
  const [isWorking, setWorking] = useState(false);
  return {
    isWorking,
    act(work): void {
      if (isWorking) return;
      setWorking(true);
      void work()
        .catch((error: unknown) => notify({ text: messageOf(error), isProblem: true }))
        .then(refresh)
        .finally(() => setWorking(false));
    },
  };
}
