// Links to a resource: to its page if this server describes it, and otherwise to its own address.

import type { ReactNode } from 'react';
import type { LinkEnd } from '../../../core/read/links.js';
import { isWebAddress } from '../../common/urls.js';
import { useConceptUrl } from '../context.js';
import { Icon } from './icon.js';
import { Link } from './link.js';
import { Name } from './text.js';

export function OutsideLink({ uri }: { uri: string }): ReactNode {
  if (!isWebAddress(uri)) return <span className="uri">{uri}</span>;
  return (
    <a className="uri" href={uri} rel="nofollow noreferrer">
      {uri.replace(/^https?:\/\/(www\.)?|^mailto:/, '')}
      <Icon name="outside" />
    </a>
  );
}

export function ResourceLink({ to, ...name }: { to: LinkEnd; isShort?: boolean; isLabelFirst?: boolean }): ReactNode {
  const urlOf = useConceptUrl();
  if (to.kind === 'external') return to.label ? <Name of={to} /> : <OutsideLink uri={to.uri} />;
  return (
    <>
      <Link href={urlOf(to, { project: to.project })}>
        <Name of={to} {...name} />
      </Link>
      {to.project !== undefined && <span className="quiet"> in {to.project}</span>}
    </>
  );
}

/** Several in a line of text. */
export function ResourceLinks({ to }: { to: LinkEnd[] }): ReactNode {
  return to.map((end, index) => (
    <span key={end.uri}>
      {index > 0 && ', '}
      <ResourceLink to={end} isShort />
    </span>
  ));
}
