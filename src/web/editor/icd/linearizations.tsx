// Shows the form for an ICD entity's linearizations and residuals.

import type { ReactNode } from 'react';
import { FLAGS, type LinearizationRow, parseFlag } from '../../../model/icd/entity.js';
import { defaultRow } from '../../../model/icd/tables.js';
import { unique } from '../../../model/iterables.js';
import { coreOf, entityIn, FLAG_COLUMNS, flagName, inOrder, linearizationName, RESIDUALS } from '../../common/icd.js';
import { titleOf } from '../../common/names.js';
import { Table } from '../../ui/parts/layout.js';
import { Check, type Options, Select, TextField } from '../parts/fields.js';
import { type DraftProps, withRow } from './draft.js';

function Line({ row, draft, change }: DraftProps & { row: LinearizationRow }): ReactNode {
  const { linearizationId: id, linearizationPathParent: parent, codingNote } = row;
  const name = linearizationName(draft, id);
  const core = coreOf(draft, id);
  const put = (changes: Partial<LinearizationRow>): void =>
    change({ linearizations: withRow(draft.linearizations, { ...row, ...changes }) });
  const parents = unique(['', ...draft.parents, parent]).map((uri): Options[number] => [
    uri,
    uri ? titleOf(entityIn(draft, uri)) : 'None chosen',
  ]);
  return (
    <tr>
      <th scope="row">{name}</th>
      {FLAG_COLUMNS.map(([column, title]) => (
        <td key={column}>
          <Select
            aria-label={`${title} in ${name}`}
            className={row[column] === 'FOLLOW_BASE_LINEARIZATION' ? 'unset' : undefined}
            value={row[column]}
            options={FLAGS.filter((flag) => core || flag !== 'FOLLOW_BASE_LINEARIZATION' || flag === row[column]).map(
              (flag) => [flag, flagName(flag, core)],
            )}
            onChange={({ target }) => put({ [column]: parseFlag(target.value) })}
          />
        </td>
      ))}
      <td>
        <Select
          aria-label={`Path parent in ${name}`}
          className={parent ? undefined : 'unset'}
          value={parent}
          options={parents}
          onChange={({ target }) => put({ linearizationPathParent: target.value })}
        />
      </td>
      <td>
        <textarea
          aria-label={`Coding note in ${name}`}
          className={codingNote ? undefined : 'unset'}
          rows={1}
          dir="auto"
          value={codingNote ?? ''}
          onChange={({ target }) => put({ codingNote: target.value })}
        />
      </td>
    </tr>
  );
}

export function LinearizationsForm(props: DraftProps): ReactNode {
  const { draft, change } = props;
  const rows = unique([...draft.type.linearizations, ...draft.linearizations.map((row) => row.linearizationId)]).map(
    (id) =>
      draft.linearizations.find((row) => row.linearizationId === id) ??
      defaultRow({ id, core: coreOf(draft, id) ?? null }),
  );
  return (
    <>
      <fieldset className="part grid-form">
        <legend>Linearizations</legend>
        <Table
          label="Table of linearizations"
          columns={['Linearization', ...FLAG_COLUMNS.map(([, name]) => name), 'Path parent', 'Coding note']}
        >
          {inOrder(draft, rows).map((row) => (
            <Line key={row.linearizationId} row={row} {...props} />
          ))}
        </Table>
      </fieldset>
      <fieldset className="part">
        <legend>Residuals</legend>
        <div className="pair">
          {RESIDUALS.map(({ name, title, suppress }) => (
            <div key={name} className="stack">
              <TextField
                label={`Title of “${name.toLowerCase()}”`}
                value={draft[title] ?? ''}
                onChange={({ target }) => change({ [title]: target.value || null })}
              />
              <Check
                label={`Suppress “${name.toLowerCase()}”`}
                checked={draft[suppress] === 'TRUE'}
                onChange={({ target }) => change({ [suppress]: target.checked ? 'TRUE' : 'FALSE' })}
              />
            </div>
          ))}
        </div>
      </fieldset>
    </>
  );
}
