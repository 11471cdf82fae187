// Shows the counts and warnings of an import's report.

import type { ReactNode } from 'react';
import type { ImportReport, Warning } from '../../../model/import/report.js';
import { groupBy } from '../../../model/iterables.js';
import { number } from '../../../model/text/plurals.js';

export function Contents({ concepts, collections, orderedCollections, schemes, triples }: ImportReport): ReactNode {
  const figures: [count: number, one: string, several: string][] = [
    [concepts, 'concept', 'concepts'],
    [collections + orderedCollections, 'group', 'groups'],
    [schemes, 'vocabulary', 'vocabularies'],
    [triples, 'statement', 'statements'],
  ];
  return (
    <ul className="tally">
      {figures.map(
        ([count, one, several], index) =>
          (index === 0 || count > 0) && (
            <li key={one}>
              <strong>{number(count)}</strong> {count === 1 ? one : several}
            </li>
          ),
      )}
    </ul>
  );
}

export function Warnings({ warnings }: { warnings: Warning[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <ul className="warnings" aria-label="Warnings">
      {[...groupBy(warnings, ({ message }) => message)].map(([message, alike]) => {
        const count = alike.reduce((sum, each) => sum + each.count, 0);
        const examples = alike.flatMap((each) => each.examples);
        return (
          <li key={message}>
            {examples.length === 0 ? (
              message
            ) : (
              <details>
                <summary>
                  {message} ({number(count)})
                </summary>
                <p className="prose" dir="auto">
                  {[...examples, ...(count > examples.length ? ['…'] : [])].join('\n')}
                </p>
              </details>
            )}
          </li>
        );
      })}
    </ul>
  );
}
