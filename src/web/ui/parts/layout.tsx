// Holds the small building blocks of pages: headings, sections, notices, tables, fields and the pager.

import { type ReactNode, useId } from 'react';
import type { Turns } from '../../common/page.js';
import { changedUrl } from '../../common/urls.js';
import { useApp } from '../context.js';
import { Link } from './link.js';

export function Heading({ lead, children }: { lead?: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <header className="heading">
      <div>
        <h1>{useApp().title}</h1>
        {lead && <p className="lead">{lead}</p>}
      </div>
      {children && <div className="actions">{children}</div>}
    </header>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="section">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="empty">{children}</p>;
}

export function Trouble({ children }: { children?: ReactNode }): ReactNode {
  return children ? (
    <p className="notice problem" role="alert">
      {children}
    </p>
  ) : null;
}

/** For what may be wider than a phone. A keyboard can scroll it too. */
function Wide({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section className="wide" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

export function Table({
  label,
  columns,
  children,
}: {
  label: string;
  columns: string[];
  children: ReactNode;
}): ReactNode {
  return (
    <Wide label={label}>
      <table>
        <thead>
          <tr>{columns.map((column) => (column === '' ? <td key={column} /> : <th key={column}>{column}</th>))}</tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </Wide>
  );
}

interface FieldProps {
  label: string;
  hint?: ReactNode;
  children(control: { id: string; 'aria-describedby'?: string }): ReactNode;
}

export function Field({ label, hint, children }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}hint` : undefined })}
      {hint && <small id={`${id}hint`}>{hint}</small>}
    </div>
  );
}

export function Pager({
  turns: { previous, next },
  words = ['Previous', 'Next'],
}: {
  turns: Turns;
  words?: [string, string];
}): ReactNode {
  const { site } = useApp();
  if (!previous && !next) return null;
  return (
    <nav className="pager" aria-label="Pages">
      {previous && (
        <Link className="button" rel="prev" href={changedUrl(site, previous)}>
          {words[0]}
        </Link>
      )}
      {next && (
        <Link className="button" rel="next" href={changedUrl(site, next)}>
          {words[1]}
        </Link>
      )}
    </nav>
  );
}
