// Turns a resource's statements into the JSON document of its row, and back.

import type { Properties, Value } from '../../model/rdf/values.js';
import { literalOf } from '../../model/rdf/values.js';
import type { Resource } from '../../model/resource.js';
import { compareText } from '../../model/text/compare.js';
import type { Label } from '../../model/text/language.js';

const PREFERRED = 'skos:prefLabel';

/**
 * Preferred labels are most of a typical document, and usually just what `labels` holds. Then the
 * document keeps an empty array in their place.
 */
export function packDocument({ properties, labels }: Resource): string {
  const preferred = properties[PREFERRED] ?? [];
  const isRepeat = (value: Value, index: number): boolean =>
    'value' in value &&
    value.graph === undefined &&
    value.statedAs === undefined &&
    value.datatype === undefined &&
    labels[index]?.[0] === (value.lang ?? '') &&
    labels[index][1] === value.value;
  const repeatsLabels =
    preferred.length > 0 &&
    preferred.length === labels.length &&
    preferred.toSorted((a, b) => compareText(langOf(a), langOf(b))).every(isRepeat);
  return JSON.stringify(repeatsLabels ? { ...properties, [PREFERRED]: [] } : properties);
}

function langOf(value: Value): string {
  return 'lang' in value ? (value.lang ?? '') : '';
}

export function unpackDocument(document: string, labels: Label[]): Properties {
  const properties: Properties = JSON.parse(document);
  if (properties[PREFERRED]?.length === 0) properties[PREFERRED] = labels.map(literalOf);
  return properties;
}
