import type { ReactNode } from 'react';
import type { ImportReport, Warning } from '../../../model/import.js';
import { number } from '../../common/names.js';

export function Tally({ figures }: { figures: [name: string, count: number][] }): ReactNode {
  return (
    <dl className="tally">
      {figures.map(([name, count]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{number(count)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Warnings({ warnings }: { warnings: Warning[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <ul className="warnings" aria-label="Warnings">
      {warnings.map(({ message }) => (
        <li key={message}>{message}</li>
      ))}
    </ul>
  );
}

export function Contents({ concepts, collections, orderedCollections, schemes, triples }: ImportReport): ReactNode {
  const figures: [string, number][] = [
    ['Concepts', concepts],
    ['Groups', collections + orderedCollections],
    ['Vocabularies', schemes],
    ['Statements', triples],
  ];
  return <Tally figures={figures.filter(([, count], index) => index === 0 || count > 0)} />;
}
