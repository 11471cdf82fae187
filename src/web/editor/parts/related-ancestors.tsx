// Warns that an edit would leave a concept related to its own ancestor, which can be saved but is against SKOS.

import { type ReactNode, useEffect, useState } from 'react';
import type { PlannedLinks, RelatedAncestor } from '../../../core/read/related-ancestors.js';
import { counted } from '../../../model/text/plurals.js';
import { useApp } from '../../ui/context.js';
import { Name } from '../../ui/parts/text.js';
import { lookUp } from '../../ui/requests.js';

const MAX_SHOWN = 3;

type Props = { uri: string; project: string } & PlannedLinks;

export function RelatedAncestors(props: Props): ReactNode {
  const { site } = useApp();
  const [found, setFound] = useState<{ pairs: RelatedAncestor[]; key: string }>();
  const key = JSON.stringify(props);
  useEffect(() => {
    let isWanted = true;
    // Without an answer there is no warning, and the form works all the same.
    void lookUp<RelatedAncestor[]>(site, 'related-ancestors', JSON.parse(key)).then(
      (pairs) => {
        if (isWanted) setFound({ pairs, key });
      },
      () => undefined,
    );
    return () => {
      isWanted = false;
    };
  }, [site, key]);
  const pairs = found?.key === key ? found.pairs : [];
  return (
    <div className="related-ancestors" aria-live="polite">
      {pairs.length > 0 && (
        <div>
          {pairs.slice(0, MAX_SHOWN).map(({ descendant, ancestor }) => (
            <p key={`${descendant.uri} ${ancestor.uri}`}>
              “<Name of={descendant} isShort />” would be both below and related to “<Name of={ancestor} isShort />
              ”.
            </p>
          ))}
          {pairs.length > MAX_SHOWN && <p>The same goes for {counted(pairs.length - MAX_SHOWN, 'more pair')}.</p>}
          <p>SKOS does not allow that. You can save it, but the quality report will list it as an error.</p>
        </div>
      )}
    </div>
  );
}
