// Shows the dialog that deletes a concept or group.

import { type ReactNode, useState } from 'react';
import { counted } from '../../../model/text/plurals.js';
import { titleOf } from '../../common/names.js';
import type { Concept } from '../../common/page.js';
import { RequestError } from '../../ui/requests.js';
import { useSaving } from '../../ui/use-saving.js';
import { Dialog } from '../parts/dialog.js';
import { Check } from '../parts/fields.js';
import type { Fields, FormResult } from '../parts/form.js';

export function DeleteDialog({ concept }: { concept: Concept }): ReactNode {
  const { save } = useSaving();
  const [canForce, setCanForce] = useState(false);
  const { uri, project, kind, children } = concept;
  const submit = async (fields: Fields): Promise<FormResult> => {
    const choices = { subtree: fields.has('subtree'), force: fields.has('force') };
    await save({ project, operations: [{ op: 'delete', uri, ...choices }] }, `Deleted “${titleOf(concept)}”.`).catch(
      (error: unknown) => {
        if (error instanceof RequestError && error.problem.canForce) setCanForce(true);
        throw error;
      },
    );
    return undefined;
  };
  return (
    <Dialog title={`Delete “${titleOf(concept)}”`} label="Delete" isDangerous isDirty={false} submit={submit}>
      <p>
        It leaves the hierarchy, the search and all downloads, and can be restored later. If others may have used its
        URI, deprecating it is kinder.
      </p>
      {kind === 'concept' && children > 0 && (
        <Check
          name="subtree"
          label={`Also delete its ${counted(children, 'narrower concept')} and all below`}
          hint="Those with another parent stay. Without this, the others move to the top."
        />
      )}
      {canForce && <Check name="force" label="Delete it although it is in use" />}
    </Dialog>
  );
}
