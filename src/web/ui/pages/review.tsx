// Lists the proposed concepts, with buttons that approve or reject them.

import type { ReactNode } from 'react';
import type { Summary } from '../../../core/read/summaries.js';
import { titleOf } from '../../common/names.js';
import type { ContentOf } from '../../common/page.js';
import { useApp, useMayEdit } from '../context.js';
import { Icon } from '../parts/icon.js';
import { Empty, Heading, Pager } from '../parts/layout.js';
import { ResourceLink, ResourceLinks } from '../parts/resource-link.js';
import { useAction, useSaving } from '../use-saving.js';

/** The verdict holds for the revision that the reviewer saw. */
export function Verdict({ candidate }: { candidate: Summary & { revision: number } }): ReactNode {
  const { openDialog } = useApp();
  const { save } = useSaving();
  const { act, isWorking } = useAction();
  const { uri, revision } = candidate;
  const approve = (): Promise<unknown> =>
    save(
      { operations: [{ op: 'status', uri, status: 'approved' }], expected: { [uri]: revision } },
      `Approved “${titleOf(candidate)}”.`,
    );
  return (
    useMayEdit('administrator') && (
      <div className="actions with-script">
        <button type="button" className="button" disabled={isWorking} onClick={() => act(approve)}>
          <Icon name="check" /> Approve
        </button>
        <button type="button" className="button" onClick={() => openDialog({ view: 'reject', candidate })}>
          <Icon name="close" /> Reject
        </button>
      </div>
    )
  );
}

export function Review({ items, turns }: ContentOf<'review'>): ReactNode {
  return (
    <>
      <Heading lead="Proposed concepts that wait for an administrator’s decision, the oldest first." />
      {items.length === 0 && <Empty>No candidate is waiting.</Empty>}
      <ol className="listing with-actions">
        {items.map((item) => (
          <li key={item.uri}>
            <div>
              <p className="title">
                <ResourceLink to={item} />
              </p>
              <p className="quiet">
                {item.parents.length === 0 ? (
                  'At the top'
                ) : (
                  <>
                    Under <ResourceLinks to={item.parents} />
                  </>
                )}
                {item.createdBy && ` · proposed by ${item.createdBy}`}
              </p>
              {item.definition && (
                <p className="summary" lang={item.definition.lang} dir="auto">
                  {item.definition.value}
                </p>
              )}
            </div>
            <Verdict candidate={item} />
          </li>
        ))}
      </ol>
      <Pager turns={turns} words={['First', 'Next']} />
    </>
  );
}
