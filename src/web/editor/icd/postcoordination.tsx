// Shows the form for an ICD entity's postcoordination axes and their values.

import { type ReactNode, useState } from 'react';
import { offeredAxes } from '../../../model/icd/definitions.js';
import { AXIS_STATES, type PostcoordinationRow } from '../../../model/icd/entity.js';
import { isAxisOpen } from '../../../model/icd/tables.js';
import { AXIS_STATE_NAMES, axisName, coreOf, entityIn, inOrder, linearizationName } from '../../common/icd.js';
import { SelectField } from '../parts/fields.js';
import { Chip, Picker } from '../parts/picker.js';
import { type DraftProps, withRow } from './draft.js';

type State = (typeof AXIS_STATES)[number];

function rowIn({ draft }: DraftProps, linearizationId: string): PostcoordinationRow {
  const empty = { linearizationId, requiredAxes: [], allowedAxes: [], notAllowedAxes: [] };
  return draft.postcoordinationSpecifications.find((row) => row.linearizationId === linearizationId) ?? empty;
}

function stateIn(row: PostcoordinationRow, axis: string): State | undefined {
  return AXIS_STATES.find((state) => row[state].includes(axis));
}

function AxisLine({ axis, id, ...props }: DraftProps & { axis: string; id: string }): ReactNode {
  const { draft, change } = props;
  const row = rowIn(props, id);
  const core = coreOf(draft, id);
  const put = (wanted: State | undefined): void => {
    const changed = { ...row };
    for (const state of AXIS_STATES)
      changed[state] = [...row[state].filter((each) => each !== axis), ...(state === wanted ? [axis] : [])];
    change({ postcoordinationSpecifications: withRow(draft.postcoordinationSpecifications, changed) });
  };
  const choice = (state: State | undefined, label: string): ReactNode => (
    <label key={label}>
      <input type="radio" name={axis} checked={stateIn(row, axis) === state} onChange={() => put(state)} />
      {label}
    </label>
  );
  const inherited = core ? stateIn(rowIn(props, core), axis) : undefined;
  return (
    <div className="axis">
      <span>
        {axisName(draft, axis)}{' '}
        {inherited && inherited !== 'notAllowedAxes' && (
          <span className="badge">
            {AXIS_STATE_NAMES[inherited]} in {core}
          </span>
        )}
      </span>
      <div className="segments" role="radiogroup" aria-label={axisName(draft, axis)}>
        {core && choice(undefined, `As ${core}`)}
        {AXIS_STATES.toReversed().map((state) => choice(state, AXIS_STATE_NAMES[state]))}
      </div>
    </div>
  );
}

function ScaleLine({ axis, draft, change }: DraftProps & { axis: string }): ReactNode {
  const values =
    draft.scaleCustomizations.find((scale) => scale.postcoordinationAxis === axis)?.postcoordinationScaleValues ?? [];
  const put = (wanted: string[], entities = draft.entities): void => {
    const others = draft.scaleCustomizations.filter((scale) => scale.postcoordinationAxis !== axis);
    const own = wanted.length === 0 ? [] : [{ postcoordinationAxis: axis, postcoordinationScaleValues: wanted }];
    change({ entities, scaleCustomizations: [...others, ...own] });
  };
  return (
    <div className="link-line">
      <span>{axisName(draft, axis)}</span>
      <div className="chips">
        {values.map((uri) => (
          <Chip key={uri} end={entityIn(draft, uri)} onRemove={() => put(values.filter((each) => each !== uri))} />
        ))}
        <Picker
          aria-label={`Add a value: ${axisName(draft, axis)}`}
          without={values}
          onPick={(end) => put([...values, end.uri], [...draft.entities, end])}
        />
      </div>
    </div>
  );
}

export function PostcoordinationForm(props: DraftProps): ReactNode {
  const { draft } = props;
  const offered = inOrder(
    draft,
    draft.type.linearizations.map((linearizationId) => ({ linearizationId })),
  ).map((each) => each.linearizationId);
  const [id, choose] = useState(offered[0] ?? '');
  const open = [...offeredAxes(draft.type)].filter((axis) =>
    isAxisOpen(axis, draft.postcoordinationSpecifications, draft.type),
  );
  return (
    <>
      <fieldset className="part">
        <legend>Axes</legend>
        <SelectField
          label="In the linearization"
          value={id}
          options={offered.map((each) => [each, linearizationName(draft, each)])}
          onChange={({ target }) => choose(target.value)}
        />
        <div>
          {draft.type.axes.map((axis) => (
            <AxisLine key={axis} axis={axis} id={id} {...props} />
          ))}
        </div>
      </fieldset>
      <fieldset className="part">
        <legend>Values to choose from</legend>
        <p className="quiet">
          An axis that is allowed or required can be narrowed to some values, for all linearizations.
        </p>
        {open.map((axis) => (
          <ScaleLine key={axis} axis={axis} {...props} />
        ))}
      </fieldset>
    </>
  );
}
