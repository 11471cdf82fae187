// Shows the stored report of an import, and settles its clashes.

import type { ReactNode } from 'react';
import { invalid } from '../../../model/errors.js';
import type { Clash } from '../../../model/import/report.js';
import type { ContentOf } from '../../common/page.js';
import { useConceptUrl, useMayEdit } from '../context.js';
import { ImportChanges, ReportedName } from '../parts/import-changes.js';
import { Heading, Pager } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { Clashes, ClashItem, LocalWork } from '../parts/local-work.js';
import { Time } from '../parts/time.js';
import { RequestError } from '../requests.js';
import { useAction, useSaving } from '../use-saving.js';

/** The server's words for a concept in use name an option that this page does not have. */
function rethrowInPageWords(error: unknown): never {
  const users = error instanceof RequestError ? error.problem.usedBy : undefined;
  if (!users?.length) throw error;
  throw invalid(`It is in use by ${users.join(', ')}. Open it to deprecate it, or to delete it all the same.`);
}

function TakeButton({ clash: { operations, label, uri }, change }: { clash: Clash; change: number }): ReactNode {
  const { save } = useSaving();
  const { act, isWorking } = useAction();
  const take = (): Promise<unknown> =>
    save(
      { operations, summary: `Took the file’s side in a clash of import ${change}` },
      `Took the file’s side for “${label ?? uri}”.`,
    ).catch(rethrowInPageWords);
  return (
    useMayEdit('administrator') && (
      <button type="button" className="button with-script" disabled={isWorking} onClick={() => act(take)}>
        Take the file’s
      </button>
    )
  );
}

function StoredClashes({
  change,
  project,
  localWork,
  clashes,
  isUndone,
  turns,
}: ContentOf<'import-report'>): ReactNode {
  const urlOf = useConceptUrl();
  const lead = isUndone
    ? 'They ended when the import was undone.'
    : 'What was done here stands until you take the file’s side. To keep it, do nothing.';
  return (
    <Clashes total={localWork?.clashes.total ?? 0} listed={clashes.listed} lead={lead}>
      <ul>
        {clashes.items.map(({ isTaken, ...clash }, index) => (
          <ClashItem
            key={String(index)}
            clash={clash}
            name={
              <Link href={urlOf(clash, { project })}>
                <ReportedName {...clash} />
              </Link>
            }
          >
            {isTaken && <span className="badge">Now as in the file</span>}
            {!isTaken && !isUndone && <TakeButton clash={clash} change={change} />}
          </ClashItem>
        ))}
      </ul>
      <Pager turns={turns} />
    </Clashes>
  );
}

export function ImportReportPage(content: ContentOf<'import-report'>): ReactNode {
  const { author, at, changes, localWork, isUndone } = content;
  return (
    <>
      <Heading
        lead={
          <>
            {author} · <Time at={at} hasClock /> {isUndone && <span className="badge">Undone</span>}
          </>
        }
      />
      <div className="stack">
        <StoredClashes {...content} />
        {localWork && <LocalWork work={localWork} isTrial={false} />}
        <ImportChanges title="What the file changed" changes={changes} localWork={localWork} />
      </div>
    </>
  );
}
