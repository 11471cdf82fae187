// Leads from an IRI with a fragment to its resource. The server never sees the fragment, so the script hands it on.

import { type ReactNode, useEffect } from 'react';
import { type ContentOf, FRAGMENT_PARAMETER } from '../../common/page.js';
import { pageUrl } from '../../common/urls.js';
import { useApp } from '../context.js';
import { Heading } from '../parts/layout.js';
import { ResourceLink } from '../parts/resource-link.js';

export function HashDocumentPage({ own, items, hasMore }: ContentOf<'hash-document'>): ReactNode {
  const { site } = useApp();
  const ownUrl = own === undefined ? undefined : pageUrl(site, '/concept', { uri: own });
  useEffect(() => {
    const { pathname, search, hash } = location;
    if (hash) location.replace(`${pathname}${search}${search ? '&' : '?'}${FRAGMENT_PARAMETER}=${hash.slice(1)}`);
    else if (ownUrl) location.replace(ownUrl);
  }, [ownUrl]);
  return (
    <>
      <Heading
        lead={hasMore ? 'These are the first of the resources at this address.' : 'The resources at this address.'}
      />
      {ownUrl && (
        <p>
          <a href={ownUrl}>About them as a whole</a>
        </p>
      )}
      <ul className="listing">
        {items.map((item) => (
          <li key={item.uri}>
            <ResourceLink to={item} />
          </li>
        ))}
      </ul>
    </>
  );
}
