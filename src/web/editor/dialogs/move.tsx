// Shows the dialogs that give a concept another parent, and that switch a vocabulary to ordering by hand.

import { type ReactNode, useState } from 'react';
import type { LinkEnd } from '../../../core/read/links.js';
import { titleOf } from '../../common/names.js';
import type { Concept } from '../../common/page.js';
import { useRole, useVocabulary } from '../../ui/context.js';
import { useSaving } from '../../ui/use-saving.js';
import { Dialog } from '../parts/dialog.js';
import { Check, SelectField } from '../parts/fields.js';
import type { FormResult } from '../parts/form.js';
import { PickerField } from '../parts/picker.js';
import { RelatedAncestors } from '../parts/related-ancestors.js';

export function MoveDialog({ concept }: { concept: Concept }): ReactNode {
  const vocabulary = useVocabulary();
  const { move } = useSaving();
  const [target, setTarget] = useState<LinkEnd>();
  const [isToTop, setToTop] = useState(false);
  const { uri, kind } = concept;
  const parents = concept.parents.filter((parent) => parent.kind === kind);
  const [from, setFrom] = useState(parents[0]?.uri);
  const parent = isToTop ? undefined : target;
  const submit = async (): Promise<FormResult> => {
    await move(
      { op: 'move', uri, from, to: parent?.uri ?? vocabulary.uri },
      `Moved “${titleOf(concept)}” to ${parent ? `“${titleOf(parent)}”` : 'the top'}.`,
    );
    return undefined;
  };
  return (
    <Dialog title={`Move “${titleOf(concept)}”`} label="Move" isDirty={false} submit={submit}>
      {!isToTop && (
        <PickerField
          label="New parent"
          hint="Everything below it moves along."
          required
          filter={{ scheme: vocabulary.id, kind }}
          without={[uri, ...parents.map((each) => each.uri)]}
          value={target}
          onChange={setTarget}
        />
      )}
      {parents.length > 0 && (
        <Check
          label="Move it to the top instead"
          checked={isToTop}
          onChange={({ target }) => setToTop(target.checked)}
        />
      )}
      {parents.length > 1 && (
        <SelectField
          label="Take it away from"
          hint="It keeps its other parents."
          name="from"
          options={parents.map((each) => [each.uri, titleOf(each)])}
          onChange={({ target }) => setFrom(target.value)}
        />
      )}
      {parent && kind === 'concept' && (
        <RelatedAncestors
          uri={uri}
          project={concept.project}
          addParent={[parent.uri]}
          dropParent={from ? [from] : []}
        />
      )}
    </Dialog>
  );
}

/** Answers an attempt to reorder siblings that are sorted for the reader. */
export function OrderByHandDialog(): ReactNode {
  const { uri, order } = useVocabulary();
  const { save } = useSaving();
  const isAdministrator = useRole('administrator');
  const submit = async (): Promise<FormResult> => {
    if (isAdministrator)
      await save(
        { operations: [{ op: 'configure', uri, settings: { order: 'position' } }] },
        'The vocabulary is now ordered by hand. Move the row again.',
      );
    return undefined;
  };
  return (
    <Dialog
      title={`This vocabulary is sorted by ${order}`}
      label={isAdministrator ? 'Order by hand' : 'OK'}
      submit={submit}
    >
      <p>
        To put siblings in an order of your own, the whole vocabulary has to be ordered by hand. That starts from the
        order in which they were imported or added. An administrator can switch back in the settings.
      </p>
    </Dialog>
  );
}
