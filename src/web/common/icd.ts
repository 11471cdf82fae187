// Names the tabs, columns and values of an ICD entity's tables, for both reading and editing.

import type { IcdTables } from '../../core/icd/tables.js';
import type { Summary } from '../../core/read/summaries.js';
import type { Flag } from '../../model/icd/entity.js';
import { propertyTitle } from './names.js';

export const ICD_TABS = ['linearizations', 'postcoordination', 'logic'] as const;
export type IcdTab = (typeof ICD_TABS)[number];

export const ICD_TITLES: Record<IcdTab, string> = {
  linearizations: 'Linearizations',
  postcoordination: 'Postcoordination',
  logic: 'Logical definitions',
};

export const FLAG_COLUMNS = [
  ['isIncludedInLinearization', 'Included'],
  ['isGrouping', 'Grouping'],
  ['isAuxiliaryAxisChild', 'Auxiliary axis child'],
] as const;

export const RESIDUALS = [
  { name: 'Other specified', title: 'otherSpecifiedResidualTitle', suppress: 'suppressOtherSpecifiedResiduals' },
  { name: 'Unspecified', title: 'unspecifiedResidualTitle', suppress: 'suppressUnspecifiedResiduals' },
] as const;

export const AXIS_STATE_NAMES = { requiredAxes: 'Required', allowedAxes: 'Allowed', notAllowedAxes: 'Not allowed' };

/** The id of the linearization that this one follows, if it is telescopic. */
export function coreOf({ definitions }: IcdTables, id: string): string | undefined {
  return definitions.linearizations.find((each) => each.id === id)?.core ?? undefined;
}

export function flagName(flag: Flag, core = 'its base'): string {
  return { TRUE: 'Yes', FALSE: 'No', UNKNOWN: 'Unknown', FOLLOW_BASE_LINEARIZATION: `As ${core}` }[flag];
}

export function linearizationName({ definitions }: IcdTables, id: string): string {
  return definitions.linearizations.find((each) => each.id === id)?.label.replace('Spec. Lin: ', '') ?? id;
}

/** In the order of their definitions. */
export function inOrder<Row extends { linearizationId: string }>({ definitions }: IcdTables, rows: Row[]): Row[] {
  const codeOf = ({ linearizationId }: Row): string =>
    definitions.linearizations.find(({ id }) => id === linearizationId)?.sortingCode ?? 'z';
  return rows.toSorted((a, b) => codeOf(a).localeCompare(codeOf(b), 'en'));
}

export function axisName({ definitions }: IcdTables, uri: string): string {
  const label = definitions.axes.find((axis) => axis.uri === uri)?.tableLabel;
  return label ? label.charAt(0).toUpperCase() + label.slice(1) : propertyTitle(uri);
}

export function entityIn({ entities }: IcdTables, uri: string): Summary {
  return (
    entities.find((each) => each.uri === uri) ?? {
      uri,
      kind: 'external',
      status: 'approved',
      label: null,
      notation: null,
    }
  );
}
