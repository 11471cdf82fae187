// Shows the tabs of an ICD entity: linearizations, postcoordination and logical definitions.

import type { ReactNode } from 'react';
import type { IcdTables } from '../../../core/icd/tables.js';
import { AXIS_STATES, type Relationship } from '../../../model/icd/entity.js';
import {
  AXIS_STATE_NAMES,
  axisName,
  coreOf,
  entityIn,
  FLAG_COLUMNS,
  flagName,
  type IcdTab,
  inOrder,
  linearizationName,
  RESIDUALS,
} from '../../common/icd.js';
import type { PropertyRow, Shown } from '../../common/shown.js';
import { Empty, Section, Table } from '../parts/layout.js';
import { ResourceLink } from '../parts/resource-link.js';
import { Rows } from '../parts/rows.js';

function plain(value: string): Shown {
  return { text: { value, direction: 'ltr' } };
}

function Linearizations(icd: IcdTables): ReactNode {
  const residuals = RESIDUALS.map(({ name, title, suppress }) => ({
    property: title,
    name,
    values: [plain(icd[suppress] === 'TRUE' ? 'Suppressed' : icd[title] || 'No title of its own')],
  }));
  const hasNotes = icd.linearizations.some(({ codingNote }) => codingNote);
  const columns = [
    'Linearization',
    ...FLAG_COLUMNS.map(([, name]) => name),
    'Path parent',
    ...(hasNotes ? ['Coding note'] : []),
  ];
  return (
    <>
      {icd.linearizations.length === 0 ? (
        <Empty>It is in no linearization yet.</Empty>
      ) : (
        <Table label="Linearizations" columns={columns}>
          {inOrder(icd, icd.linearizations).map(
            ({ linearizationId: id, linearizationPathParent: parent, codingNote, ...flags }) => (
              <tr key={id}>
                <th scope="row">{linearizationName(icd, id)}</th>
                {FLAG_COLUMNS.map(([flag]) => (
                  <td key={flag} className={flags[flag] === 'TRUE' ? undefined : 'quiet'}>
                    {flagName(flags[flag], coreOf(icd, id))}
                  </td>
                ))}
                <td className="roomy-cell">
                  {parent && <ResourceLink to={entityIn(icd, parent)} isShort />}{' '}
                  {parent && !icd.parents.includes(parent) && <span className="badge error">No longer a parent</span>}
                </td>
                {hasNotes && <td className="roomy-cell">{codingNote}</td>}
              </tr>
            ),
          )}
        </Table>
      )}
      <Section title="Residuals">
        <Rows rows={residuals} />
      </Section>
    </>
  );
}

function Postcoordination(icd: IcdTables): ReactNode {
  const sections = inOrder(icd, icd.postcoordinationSpecifications).map(({ linearizationId: id, ...row }) => {
    // In a core linearization, whatever is not named is not allowed.
    const states = AXIS_STATES.filter(
      (state) => row[state].length > 0 && (state !== 'notAllowedAxes' || coreOf(icd, id)),
    );
    const rows = states.map((state) => ({
      property: state,
      name: AXIS_STATE_NAMES[state],
      values: row[state].map((axis) => plain(axisName(icd, axis))),
    }));
    return { title: linearizationName(icd, id), rows };
  });
  const scales = icd.scaleCustomizations.map(({ postcoordinationAxis: axis, postcoordinationScaleValues: values }) => ({
    property: axis,
    name: axisName(icd, axis),
    values: values.map((uri) => ({ link: entityIn(icd, uri) })),
  }));
  return (
    <Sections
      sections={[...sections, { title: 'Values to choose from', rows: scales }]}
      empty="No axis is allowed in any linearization."
    />
  );
}

function Logic(icd: IcdTables): ReactNode {
  const rowsOf = (relationships: Relationship[]): PropertyRow[] =>
    relationships.map(({ axis, filler }) => ({
      property: axis,
      name: axisName(icd, axis),
      values: [{ link: entityIn(icd, filler) }],
    }));
  const definitions = icd.logicalDefinitions.map(
    ({ logicalDefinitionSuperclass: uri, relationships }, index, { length }) => ({
      title: length > 1 ? `Definition ${index + 1}` : 'Definition',
      rows: [
        { property: 'owl:equivalentClass', name: 'Is a kind of', values: [{ link: entityIn(icd, uri) }] },
        ...rowsOf(relationships),
      ],
    }),
  );
  return (
    <Sections
      sections={[...definitions, { title: 'Necessary conditions', rows: rowsOf(icd.necessaryConditions) }]}
      empty="It has no logical definition, and no necessary condition."
    />
  );
}

function Sections({
  sections,
  empty,
}: {
  sections: { title: string; rows: PropertyRow[] }[];
  empty: string;
}): ReactNode {
  const filled = sections.filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) return <Empty>{empty}</Empty>;
  return filled.map(({ title, rows }) => (
    <Section key={title} title={title}>
      <Rows rows={rows} />
    </Section>
  ));
}

const VIEWS = { linearizations: Linearizations, postcoordination: Postcoordination, logic: Logic };

export function IcdView({ table, icd }: { table: IcdTab; icd: IcdTables }): ReactNode {
  const View = VIEWS[table];
  return (
    <div className="icd">
      <View {...icd} />
    </div>
  );
}
