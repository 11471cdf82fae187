// Turns the labels that an API wants a resource to have into the operations that bring them about.

import type { LabelsOperation, Operation } from '../../../model/editing/change.js';
import { textKey, valueEdits } from '../../../model/editing/view-edits.js';
import { type Literal, literalsOf } from '../../../model/rdf/values.js';
import { LABEL_FIELDS } from '../../../model/search/terms.js';
import { type Described, namingPropertyOf, plainLabels } from '../../read/described.js';

/** Labels that are there already keep their datatype, and blank ones, which nothing shows, stay. */
function inStoredForm(stored: Literal[], wanted: Literal[]): Literal[] {
  const keys = new Set(wanted.map(textKey));
  const kept = stored.filter((label) => keys.has(textKey(label)) || textKey(label) === undefined);
  const present = new Set(kept.map(textKey));
  return [...kept, ...wanted.filter((label) => !present.has(textKey(label)))];
}

/** A resource that is named by a title or an `rdfs:label` has that edited in place of a preferred label. */
export function labelEdits(described: Described, wanted: LabelsOperation['labels']): Operation[] {
  const { uri, properties } = described.resource;
  const naming = namingPropertyOf(described);
  const operations: Operation[] = [];
  const labels: LabelsOperation['labels'] = {};
  for (const field of LABEL_FIELDS) {
    const texts = wanted[field];
    if (texts && field === 'prefLabel' && naming)
      operations.push(...valueEdits(uri, naming, literalsOf(properties, naming), texts, textKey));
    else if (texts && valueEdits(uri, field, plainLabels(described, field), texts, textKey).length > 0)
      labels[field] = inStoredForm(plainLabels(described, field), texts);
  }
  return Object.keys(labels).length > 0 ? [...operations, { op: 'labels', uri, labels }] : operations;
}
