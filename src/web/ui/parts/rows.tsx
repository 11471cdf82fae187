// Shows properties and their values as rows.

import type { ReactNode } from 'react';
import type { LinkEnd } from '../../../core/read/links.js';
import type { Paged } from '../../../core/read/summaries.js';
import { number } from '../../../model/text/plurals.js';
import type { PropertyRow, Shown } from '../../common/shown.js';
import { ISO_DAY_LENGTH } from '../../common/shown.js';
import { isWebAddress } from '../../common/urls.js';
import { Link } from './link.js';
import { OutsideLink, ResourceLink } from './resource-link.js';
import { LanguageTag, Text } from './text.js';
import { Time } from './time.js';

/** From this many on, links stand in columns. */
const MANY = 9;
/** Texts up to this long share a line. */
const SHORT = 40;

export function Value({ value }: { value: Shown }): ReactNode {
  return (
    <>
      <Content value={value} />
      {value.aside !== undefined && <span className="quiet"> ({value.aside})</span>}
      {'link' in value && value.members && <Members {...value.members} />}
    </>
  );
}

function Members({ items, total }: Paged<LinkEnd>): ReactNode {
  return (
    <div className="members">
      <Values values={items.map((link) => ({ link }))} />
      {total > items.length && <span className="quiet">and {number(total - items.length)} more</span>}
    </div>
  );
}

function Content({ value }: { value: Shown }): ReactNode {
  if ('link' in value) return <ResourceLink to={value.link} />;
  if ('day' in value)
    return (
      <span title={value.day}>
        <Time at={value.day.slice(0, ISO_DAY_LENGTH)} />
      </span>
    );
  if ('rows' in value) return <Rows rows={value.rows} />;
  if ('list' in value) return <Values values={value.list} isOrdered />;
  if ('html' in value) {
    return (
      <div className="prose">
        {/* biome-ignore lint/security/noDangerouslySetInnerHtml: the server has sanitised it */}
        <div className="markup" lang={value.lang} dir="auto" dangerouslySetInnerHTML={{ __html: value.html }} />
        <LanguageTag lang={value.lang} />
      </div>
    );
  }
  if (isWebAddress(value.text.value) && !/\s/.test(value.text.value)) return <OutsideLink uri={value.text.value} />;
  return (
    <span className="prose" dir={value.text.direction}>
      <Text text={value.text} />
    </span>
  );
}

export function Values({ values, isOrdered }: { values: Shown[]; isOrdered?: boolean }): ReactNode {
  const List = isOrdered ? 'ol' : 'ul';
  const areWords = values.every((value) => 'text' in value && value.text.value.length <= SHORT);
  const inColumns = values.length >= MANY && values.every((value) => 'link' in value && value.link.kind !== 'external');
  const flow = areWords && !isOrdered ? 'inline' : '';
  return (
    <List className={`values ${inColumns ? 'columns' : flow}`}>
      {values.map((value, index) => (
        <li key={String(index)}>
          <Value value={value} />
        </li>
      ))}
    </List>
  );
}

/** `allOf` gives the page that lists all values of a long row. */
export function Rows({ rows, allOf }: { rows: PropertyRow[]; allOf?(row: PropertyRow): string }): ReactNode {
  if (rows.length === 0) return null;
  return (
    <dl className="rows">
      {rows.map((row, index) => (
        <div key={String(index)}>
          <dt title={row.property}>{row.name}</dt>
          <dd>
            <Values values={row.values} />
            {allOf && (row.total ?? 0) > row.values.length && (
              <Link className="more" href={allOf(row)}>
                All {number(row.total ?? 0)}
              </Link>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}
