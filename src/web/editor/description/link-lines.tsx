// Shows the lines of the description form that hold relations and mappings.

import { type ComponentProps, type ReactNode, useState } from 'react';
import type { LinkEnd } from '../../../core/read/links.js';
import { MAPPINGS } from '../../../model/rdf/relations.js';
import { number } from '../../../model/text/plurals.js';
import { propertyTitle } from '../../common/names.js';
import { Select } from '../parts/fields.js';
import { Chip, Picker } from '../parts/picker.js';
import { type FormEntry, newId } from './entries.js';
import type { Lines } from './lines.js';

function linksIn({ entries }: Lines, property: string): (FormEntry & { end: LinkEnd })[] {
  return entries.flatMap(({ end, ...entry }) => (end && entry.property === property ? { ...entry, end } : []));
}

function link(lines: Lines, property: string, end: LinkEnd): void {
  if (!linksIn(lines, property).some((entry) => entry.end.uri === end.uri))
    lines.put({ id: newId(), property, value: { uri: end.uri }, end });
}

function Chips({ lines, property }: { lines: Lines; property: string }): ReactNode {
  return linksIn(lines, property).map(({ id, end }) => <Chip key={id} end={end} onRemove={() => lines.remove(id)} />);
}

interface Props extends Pick<ComponentProps<typeof Picker>, 'filter' | 'takesUris' | 'placeholder'> {
  lines: Lines;
  property: string;
  title?: string;
  /** How many more there are than the form holds. */
  unlisted?: number;
}

export function LinkLine({
  lines,
  property,
  title = propertyTitle(property),
  unlisted = 0,
  ...picker
}: Props): ReactNode {
  const without = [lines.uri, ...linksIn(lines, property).map(({ end }) => end.uri)];
  return (
    <div className="link-line">
      <span>{title}</span>
      <div className="chips">
        <Chips lines={lines} property={property} />
        {unlisted > 0 && <span className="quiet">and {number(unlisted)} more</span>}
        <Picker
          {...picker}
          aria-label={`Add: ${title}`}
          without={without}
          onPick={(end) => link(lines, property, end)}
        />
      </div>
    </div>
  );
}

export function MappingLines({ lines }: { lines: Lines }): ReactNode {
  const [chosen, choose] = useState('skos:exactMatch');
  return (
    <fieldset className="part">
      <legend>Mappings</legend>
      {MAPPINGS.filter((property) => linksIn(lines, property).length > 0).map((property) => (
        <div className="link-line" key={property}>
          <span>{propertyTitle(property)}</span>
          <div className="chips">
            <Chips lines={lines} property={property} />
          </div>
        </div>
      ))}
      <div className="link-line">
        <Select
          aria-label="Kind of the new mapping"
          value={chosen}
          options={MAPPINGS.map((property) => [property, propertyTitle(property)])}
          onChange={({ target }) => choose(target.value)}
        />
        <Picker
          aria-label="Add a mapping"
          placeholder="Paste a URI, or search all vocabularies"
          takesUris
          filter={{ kind: 'concept' }}
          without={[lines.uri]}
          onPick={(end) => link(lines, chosen, end)}
        />
      </div>
    </fieldset>
  );
}
