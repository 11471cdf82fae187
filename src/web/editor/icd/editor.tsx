// Edits and saves one of an ICD entity's tables, and asks first if someone else has changed it.

import { type ReactNode, useState } from 'react';
import type { IcdTables } from '../../../core/icd/tables.js';
import type { History } from '../../../core/read/history.js';
import { useApp } from '../../ui/context.js';
import { IcdView } from '../../ui/pages/concept-icd.js';
import { callApi, lookUp, RequestError } from '../../ui/requests.js';
import type { EditorTask } from '../../ui/tasks.js';
import { ConflictPanel } from '../parts/conflict-panel.js';
import { Form, type FormResult } from '../parts/form.js';
import { changesOf, collide } from './draft.js';
import { LinearizationsForm } from './linearizations.js';
import { LogicForm } from './logic.js';
import { PostcoordinationForm } from './postcoordination.js';

export function IcdEditor({
  uri,
  project,
  table,
  icd,
  ancestors,
  onClose,
}: Extract<EditorTask, { view: 'icd' }>): ReactNode {
  const { site, notify } = useApp();
  const [base] = useState(icd);
  const [draft, setDraft] = useState(icd);
  const [theirs, setTheirs] = useState<IcdTables>();
  const body = changesOf(base, draft);
  const isDirty = Object.keys(body).length > 0;
  const query = { uri, project };

  const saveOver = async (current: IcdTables): Promise<FormResult> => {
    try {
      const { revision } = await callApi<{ revision: number }>(site, 'PATCH', '/resource/icd', {
        query,
        body,
        revision: current.revision,
      });
      const history = await callApi<History>(site, 'GET', '/resource/history', { query: { ...query, limit: 1 } });
      const [last] = history.items;
      const isOurs = revision > current.revision && last?.entries[0]?.revision === revision;
      notify({ text: 'Saved.', change: isOurs ? last.id : null });
      return undefined;
    } catch (error) {
      if (!(error instanceof RequestError) || error.problem.code !== 'stale') throw error;
      const latest = await lookUp<IcdTables>(site, 'icd', query);
      if (!collide(body, changesOf(current, latest))) return saveOver(latest);
      setTheirs(latest);
      return 'stay';
    }
  };

  const props = { draft, change: (changes: Partial<IcdTables>) => setDraft((old) => ({ ...old, ...changes })) };
  return (
    <Form
      className="description"
      label={theirs ? 'Save mine over it' : 'Save'}
      isDirty={isDirty}
      submit={async () => (isDirty ? saveOver(theirs ?? base) : undefined)}
      onClose={onClose}
    >
      {theirs && (
        <ConflictPanel authors="someone else" revision={theirs.revision}>
          <p>
            This is their version. Yours is below, and is not saved yet: adjust it and save, or cancel to keep theirs.
          </p>
          <div className="card">
            <IcdView table={table} icd={theirs} />
          </div>
        </ConflictPanel>
      )}
      {table === 'linearizations' && <LinearizationsForm {...props} />}
      {table === 'postcoordination' && <PostcoordinationForm {...props} />}
      {table === 'logic' && <LogicForm {...props} ancestors={ancestors} />}
    </Form>
  );
}
