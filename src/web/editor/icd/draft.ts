// Finds what has changed in the draft of an ICD entity's tables.

import type { IcdTables } from '../../../core/icd/tables.js';
import type { EntityTables, Residuals } from '../../../model/icd/entity.js';
import { contentKey } from '../../../model/icd/table-edits.js';
import { isAxisOpen } from '../../../model/icd/tables.js';

export interface DraftProps {
  draft: IcdTables;
  change(changes: Partial<IcdTables>): void;
}

type Changes = Partial<EntityTables & Residuals>;

const WHOLE_PARTS = [
  'suppressOtherSpecifiedResiduals',
  'suppressUnspecifiedResiduals',
  'otherSpecifiedResidualTitle',
  'unspecifiedResidualTitle',
  'scaleCustomizations',
  'logicalDefinitions',
  'necessaryConditions',
] as const;

function isSame(a: unknown, b: unknown): boolean {
  return contentKey(a, false) === contentKey(b, false);
}

export function withRow<Row extends { linearizationId: string }>(rows: Row[], row: Row): Row[] {
  return [...rows.filter(({ linearizationId }) => linearizationId !== row.linearizationId), row];
}

/** Only the tables and rows that differ, so that a save leaves the others as someone else may have made them. */
export function changesOf(base: IcdTables, draft: IcdTables): Changes {
  const scaleCustomizations = draft.scaleCustomizations.filter(({ postcoordinationAxis: axis }) =>
    isAxisOpen(axis, draft.postcoordinationSpecifications, draft.type),
  );
  const wanted = { ...draft, scaleCustomizations };
  const changes: Changes = Object.fromEntries(
    WHOLE_PARTS.filter((name) => !isSame(base[name], wanted[name])).map((name) => [name, wanted[name]]),
  );
  for (const name of ['linearizations', 'postcoordinationSpecifications'] as const) {
    const rows = draft[name].filter((row) => !base[name].some((old) => isSame(old, row)));
    if (rows.length > 0) Object.assign(changes, { [name]: rows });
  }
  return changes;
}

/** Whether both changed the same table. */
export function collide(mine: Changes, theirs: Changes): boolean {
  return Object.keys(mine).some((name) => name in theirs);
}
