// Names what an import would remove, and asks the user to confirm that.

import type { ReactNode } from 'react';
import type { ChangeList } from '../../../model/import/report.js';
import { counted, number } from '../../../model/text/plurals.js';
import { ReportedName } from '../../ui/parts/import-changes.js';
import { Check } from '../parts/fields.js';

/** The list of changes has the others. */
const MAX_NAMED = 24;

function amountOf({ total, concepts }: ChangeList): string {
  const others = counted(
    total - concepts,
    concepts > 0 ? 'other entry' : 'entry',
    concepts > 0 ? 'other entries' : 'entries',
  );
  if (concepts === 0) return others;
  return counted(concepts, 'concept') + (total > concepts ? ` and ${others}` : '');
}

interface Props {
  removed: ChangeList;
  isConfirmed: boolean;
  onConfirm(isConfirmed: boolean): void;
}

export function Removals({ removed, isConfirmed, onConfirm }: Props): ReactNode {
  const named = removed.items.slice(0, MAX_NAMED);
  return (
    <section className="card stack removals" aria-labelledby="removals">
      <h2 id="removals">This would remove {amountOf(removed)}</h2>
      <p>The file does not have {removed.total === 1 ? 'it' : 'them'}. As an addition, it would remove nothing.</p>
      <ul className="values columns">
        {named.map((item) => (
          <li key={item.uri}>
            <ReportedName {...item} />
          </li>
        ))}
        {removed.total > named.length && <li>and {number(removed.total - named.length)} more</li>}
      </ul>
      <Check
        label={`Yes, remove ${amountOf(removed)}`}
        checked={isConfirmed}
        onChange={({ target }) => onConfirm(target.checked)}
      />
    </section>
  );
}
