// Shows the top of a concept's page: its paths, its title, and a notice if it is not in use.

import type { ReactNode } from 'react';
import type { Summary } from '../../../core/read/summaries.js';
import type { Paths } from '../../../core/read/tree/paths.js';
import { isDeprecated } from '../../../model/status.js';
import { counted } from '../../../model/text/plurals.js';
import { notationToShow } from '../../common/names.js';
import type { Concept } from '../../common/page.js';
import { useLanguage } from '../context.js';
import { ResourceLink, ResourceLinks } from '../parts/resource-link.js';
import { isOtherLanguage, LanguageName, Plain, StatusBadge } from '../parts/text.js';
import { Time } from '../parts/time.js';
import { RestoreButton } from './lists.js';
import { Verdict } from './review.js';

const UNFOLDED_PATHS = 3;
/** Some classifications have whole sentences for labels. */
const LONG_TITLE = 70;

function trail(path: Summary[]): ReactNode {
  return (
    <ol key={path.map(({ uri }) => uri).join(' ')}>
      {path.map((step) => (
        <li key={step.uri}>
          <ResourceLink to={step} isShort />
        </li>
      ))}
    </ol>
  );
}

export function ConceptPaths({ paths, truncated }: Paths): ReactNode {
  const above = paths.map((path) => path.slice(0, -1)).filter(({ length }) => length > 0);
  const folded = above.slice(UNFOLDED_PATHS);
  if (above.length === 0) return null;
  return (
    <nav className="paths" aria-label="Paths from the top">
      {above.slice(0, UNFOLDED_PATHS).map(trail)}
      {folded.length > 0 && (
        <details>
          <summary>
            {counted(folded.length, 'more path')}
            {truncated && ', of still more'}
          </summary>
          {folded.map(trail)}
        </details>
      )}
    </nav>
  );
}

export function ConceptTitle({ concept }: { concept: Concept }): ReactNode {
  const { label, uri, kind, status } = concept;
  const notation = notationToShow(concept);
  const wanted = useLanguage();
  const lang = label?.lang;
  return (
    <div>
      <h1 className={(label?.value ?? uri).length > LONG_TITLE ? 'long' : undefined}>
        {notation !== null && <bdi className="notation">{notation}</bdi>}{' '}
        {label ? <Plain text={label} /> : notation === null && <span className="uri">{uri}</span>}{' '}
        {kind === 'collection' && <span className="badge">Group</span>} <StatusBadge status={status} />
      </h1>
      {wanted && isOtherLanguage(lang, wanted) && (
        <p className="quiet">
          It has no label in <LanguageName tag={wanted} />, and is shown in <LanguageName tag={lang} />.
        </p>
      )}
    </div>
  );
}

export function ConceptNotices({ concept }: { concept: Concept }): ReactNode {
  const { status, successors, stamps } = concept;
  if (status === 'deleted') {
    return (
      <div className="notice problem">
        <p>
          This was deleted
          {stamps.deleted?.at && (
            <>
              {' '}
              on <Time at={stamps.deleted.at} />
            </>
          )}
          .
        </p>
        <RestoreButton resource={concept} />
      </div>
    );
  }
  if (status === 'candidate') {
    return (
      <div className="notice">
        <p>This concept has been proposed, and is not approved yet.</p>
        <Verdict candidate={concept} />
      </div>
    );
  }
  if (!isDeprecated(status)) return null;
  return (
    <div className="notice warning">
      <p>
        This is no longer to be used.{' '}
        {successors.length > 0 && (
          <>
            Use <ResourceLinks to={successors} /> instead.
          </>
        )}
      </p>
    </div>
  );
}
