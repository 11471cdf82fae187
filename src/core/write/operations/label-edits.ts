// Turns the labels that an API wants a resource to have into the operations that bring them about.

import type { Operation } from '../../../model/editing/change.js';
import { LABEL_FIELDS, type LabelField } from '../../../model/search/terms.js';
import type { Text } from '../../../model/wording/text.js';
import { textEdits } from '../../../model/wording/text-edits.js';
import { type Described, namingPropertyOf, textsIn } from '../../read/described.js';

/**
 * Only the fields that are given change. A resource that is named by a title or an `rdfs:label` has that edited in place
 * of a preferred label.
 */
export function labelEdits(described: Described, wanted: Partial<Record<LabelField, Text[]>>): Operation[] {
  const naming = namingPropertyOf(described);
  const lists = LABEL_FIELDS.flatMap((field) => {
    const texts = wanted[field];
    return texts ? { property: (field === 'prefLabel' ? naming : undefined) ?? `skos:${field}`, texts } : [];
  });
  return textEdits(
    described.resource.uri,
    lists.flatMap(({ property }) => textsIn(described, property)),
    lists.flatMap(({ property, texts }) => texts.map(({ value, lang }) => ({ property, value, lang }))),
  );
}
