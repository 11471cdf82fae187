// Shows the page for a request that has failed.

import type { ReactNode } from 'react';
import type { ContentOf } from '../../common/page.js';
import { pageUrl } from '../../common/urls.js';
import { useApp } from '../context.js';
import { Heading } from '../parts/layout.js';
import { Link } from '../parts/link.js';

export function Failure({ status, message }: ContentOf<'failure'>): ReactNode {
  const { site } = useApp();
  return (
    <div className="failure">
      <p className="notation">{status}</p>
      <Heading lead={`${message}.`} />
      {status === 404 && !site.user && <p className="quiet">If it is private, you have to sign in first.</p>}
      <Link className="button" href={pageUrl(site, '/')}>
        All vocabularies
      </Link>
    </div>
  );
}
