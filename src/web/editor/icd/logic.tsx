// Shows the form for an ICD entity's logical definitions and necessary conditions.

import { type ReactNode, useState } from 'react';
import type { Summary } from '../../../core/read/summaries.js';
import { offeredAxes } from '../../../model/icd/definitions.js';
import type { LogicalDefinition, Relationship } from '../../../model/icd/entity.js';
import { unique } from '../../../model/iterables.js';
import { axisName, entityIn } from '../../common/icd.js';
import { titleOf } from '../../common/names.js';
import { Icon } from '../../ui/parts/icon.js';
import { type Options, Select } from '../parts/fields.js';
import { Chip, Picker } from '../parts/picker.js';
import type { DraftProps } from './draft.js';

interface RelationshipsProps extends DraftProps {
  relationships: Relationship[];
  onChange(relationships: Relationship[]): void;
}

function Relationships({ draft, change, relationships, onChange }: RelationshipsProps): ReactNode {
  const axes = [...offeredAxes(draft.type)];
  const [chosen, choose] = useState(axes[0] ?? '');
  return (
    <>
      {relationships.map(({ axis, filler }, index) => (
        <div className="link-line" key={String(index)}>
          <span>{axisName(draft, axis)}</span>
          <div className="chips">
            <Chip end={entityIn(draft, filler)} onRemove={() => onChange(relationships.toSpliced(index, 1))} />
          </div>
        </div>
      ))}
      <div className="link-line">
        <Select
          aria-label="Axis to add"
          value={chosen}
          options={axes.map((axis) => [axis, axisName(draft, axis)])}
          onChange={({ target }) => choose(target.value)}
        />
        <Picker
          aria-label="Its value"
          placeholder="Type to find its value"
          takesUris
          onPick={(end) => {
            change({ entities: [...draft.entities, end] });
            onChange([...relationships, { axis: chosen, filler: end.uri }]);
          }}
        />
      </div>
    </>
  );
}

export function LogicForm({ ancestors, ...props }: DraftProps & { ancestors: Summary[] }): ReactNode {
  const { draft, change } = props;
  const { logicalDefinitions: definitions } = draft;
  const put = (index: number, ...replacement: LogicalDefinition[]): void =>
    change({ logicalDefinitions: definitions.toSpliced(index, 1, ...replacement) });
  const superclasses = (own: string): Options =>
    unique([...ancestors.map(({ uri }) => uri), own]).map((uri) => [
      uri,
      titleOf(ancestors.find((each) => each.uri === uri) ?? entityIn(draft, uri)),
    ]);
  const [nearest] = ancestors;
  return (
    <>
      <fieldset className="part logic">
        <legend>Definitions</legend>
        <p className="quiet">A definition says which entities under an ancestor are exactly this one.</p>
        {definitions.map((definition, index) => (
          <fieldset className="card part" key={String(index)} aria-label={`Definition ${index + 1}`}>
            <div className="link-line">
              <span>Is a kind of</span>
              <div className="text-line short">
                <Select
                  className="text"
                  aria-label="Is a kind of"
                  value={definition.logicalDefinitionSuperclass}
                  options={superclasses(definition.logicalDefinitionSuperclass)}
                  onChange={({ target }) => put(index, { ...definition, logicalDefinitionSuperclass: target.value })}
                />
                <button
                  type="button"
                  className="button bare"
                  aria-label={`Remove definition ${index + 1}`}
                  title="Remove the definition"
                  onClick={() => put(index)}
                >
                  <Icon name="close" />
                </button>
              </div>
            </div>
            <Relationships
              {...props}
              relationships={definition.relationships}
              onChange={(relationships) => put(index, { ...definition, relationships })}
            />
          </fieldset>
        ))}
        {nearest && (
          <div className="actions">
            <button
              type="button"
              className="button bare"
              aria-label="Add definition"
              onClick={() => put(definitions.length, { logicalDefinitionSuperclass: nearest.uri, relationships: [] })}
            >
              <Icon name="plus" /> Definition
            </button>
          </div>
        )}
      </fieldset>
      <fieldset className="part logic">
        <legend>Necessary conditions</legend>
        <p className="quiet">These always hold for it, but do not define it.</p>
        <Relationships
          {...props}
          relationships={draft.necessaryConditions}
          onChange={(necessaryConditions) => change({ necessaryConditions })}
        />
      </fieldset>
    </>
  );
}
