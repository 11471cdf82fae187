// Shows a search hit: its name, why it was found, and where it stands.

import type { ReactNode } from 'react';
import { propertyTitle } from '../../common/names.js';
import type { ShownHit } from '../../common/shown.js';
import { useApp } from '../context.js';
import { Icon } from '../parts/icon.js';
import { Name, Plain, Text } from '../parts/text.js';

function isByLabel({ match, label }: ShownHit): boolean {
  return match?.value === label?.value;
}

export function HitName({ hit }: { hit: ShownHit }): ReactNode {
  return (
    <>
      {hit.kind === 'collection' && <Icon name="group" />}
      <Name of={hit} marked={isByLabel(hit) ? hit.marked : undefined} />
    </>
  );
}

export function NearBadge({ hit }: { hit: ShownHit }): ReactNode {
  return hit.near && <span className="badge">Near match</span>;
}

/** Why it was found, if not for its name, and where it stands. */
export function HitContext({ hit }: { hit: ShownHit }): ReactNode {
  const { vocabulary } = useApp();
  const { match, marked, parents, scheme } = hit;
  const [parent] = parents;
  const home = scheme?.id === vocabulary?.id ? null : scheme;
  return (
    <>
      {match && !isByLabel(hit) && (
        <span className="hit-context">
          {match.field === 'prefLabel' ? 'Translation' : propertyTitle(`skos:${match.field}`)}:{' '}
          <Text text={match} marked={marked} />
        </span>
      )}
      {(home || parent) && (
        <span className="hit-context">
          {home && <Plain text={home.label} />}
          {home && parent && ' › '}
          {!home && 'in '}
          {parent && <Name of={parent} isShort />}
          {parents.length > 1 && ` and ${parents.length - 1} more`}
        </span>
      )}
    </>
  );
}
