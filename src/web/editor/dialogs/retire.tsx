// Shows the dialogs that take a concept out of use but keep its URI: deprecating, merging and rejecting.

import { type ReactNode, useState } from 'react';
import type { LinkEnd } from '../../../core/read/links.js';
import { MAX_COMMENT_LENGTH, MAX_QUOTED_TITLE_LENGTH, MAX_REASON_LENGTH } from '../../common/limits.js';
import { titleOf } from '../../common/names.js';
import type { Concept } from '../../common/page.js';
import { useApp, useConceptUrl, useVocabulary } from '../../ui/context.js';
import { callApi } from '../../ui/requests.js';
import type { DialogTask } from '../../ui/tasks.js';
import { useSaving } from '../../ui/use-saving.js';
import { Dialog } from '../parts/dialog.js';
import { LongTextField, TextField } from '../parts/fields.js';
import type { Fields, FormResult } from '../parts/form.js';
import { PickerField } from '../parts/picker.js';

export function DeprecateDialog({ concept }: { concept: Concept }): ReactNode {
  const { id: scheme } = useVocabulary();
  const { save } = useSaving();
  const [successor, setSuccessor] = useState<LinkEnd>();
  const { uri, kind } = concept;
  const done = `Deprecated “${titleOf(concept).slice(0, MAX_QUOTED_TITLE_LENGTH)}”`;
  const submit = async (fields: Fields): Promise<FormResult> => {
    const summary = [done, fields.text('reason')].filter(Boolean).join(': ');
    await save(
      { summary, operations: [{ op: 'status', uri, status: 'obsolete', replacedBy: successor?.uri }] },
      `${done}.`,
    );
    return undefined;
  };
  return (
    <Dialog title={`Deprecate “${titleOf(concept)}”`} label="Deprecate" submit={submit}>
      <p>It keeps its page and its URI, and is marked as no longer to be used.</p>
      <PickerField
        label="Successor (optional)"
        hint="What people should use instead."
        takesUris
        filter={{ scheme, kind }}
        without={[uri]}
        value={successor}
        onChange={setSuccessor}
      />
      <TextField label="Reason (optional)" name="reason" maxLength={MAX_REASON_LENGTH} />
    </Dialog>
  );
}

export function MergeDialog({ concept }: { concept: Concept }): ReactNode {
  const { save } = useSaving();
  const urlOf = useConceptUrl();
  const [target, setTarget] = useState<LinkEnd>();
  const name = `“${titleOf(concept)}”`;
  const submit = async (): Promise<FormResult> => {
    if (!target) return 'stay';
    await save(
      { operations: [{ op: 'merge', uri: concept.uri, into: target.uri }] },
      `Merged ${name} into “${titleOf(target)}”.`,
    );
    return { url: urlOf(target) };
  };
  return (
    <Dialog title={`Merge ${name}`} label="Merge" isDirty={false} submit={submit}>
      <PickerField label="Into" required without={[concept.uri]} value={target} onChange={setTarget} />
      <p>
        Its labels, narrower concepts, relations, mappings and groups go to{' '}
        {target ? `“${titleOf(target)}”` : 'the other concept'}. {name} is deprecated and points there, so its URI keeps
        working.
      </p>
    </Dialog>
  );
}

export function RejectDialog({ candidate }: Extract<DialogTask, { view: 'reject' }>): ReactNode {
  const { site } = useApp();
  const { project } = useVocabulary();
  const { save } = useSaving();
  const { uri, revision } = candidate;
  // If the comment fails, a second try must not reject again.
  const [isRejected, setRejected] = useState(false);
  const submit = async (fields: Fields): Promise<FormResult> => {
    if (!isRejected)
      await save(
        { operations: [{ op: 'status', uri, status: 'rejected' }], expected: { [uri]: revision } },
        `Rejected “${titleOf(candidate)}”.`,
      );
    setRejected(true);
    const body = fields.text('reason');
    if (body) await callApi(site, 'POST', '/resource/threads', { query: { uri, project }, body: { body } });
    return undefined;
  };
  return (
    <Dialog title={`Reject “${titleOf(candidate)}”`} label="Reject" isDangerous submit={submit}>
      <LongTextField
        label="Reason (optional)"
        hint="It becomes a comment, for whoever proposed the concept."
        name="reason"
        maxLength={MAX_COMMENT_LENGTH}
      />
    </Dialog>
  );
}
