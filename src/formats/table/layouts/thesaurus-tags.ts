// Knows the tags of printed thesauri, such as BT and UF, in several languages.

import { BROADER } from '../../../model/rdf/relations.js';

/** The entry is no concept, but a synonym of the one that it names. */
export const USE = 'use';
/** It follows from the other links. */
export const TOP_TERM = 'top term';

const TAGS: Record<string, string> = {
  [BROADER]: 'bt btg btp bti ob tg broader broaderterm oberbegriff termegenerique',
  'skos:narrower': 'nt ntg ntp nti ub ts te narrower narrowerterm unterbegriff termespecifique',
  'skos:related': 'rt vb ta va tr related relatedterm seealso verwandterbegriff termeassocie',
  'skos:altLabel': 'uf bf ep up usedfor usefor seenfrom synonym benutztfur employepour',
  [USE]: 'use us bs em see benutze employer',
  'skos:scopeNote': 'sn na scopenote',
  'skos:definition': 'def df definition',
  'skos:historyNote': 'hn historynote',
  'skos:notation': 'cc notation',
  [TOP_TERM]: 'tt topterm',
};

const PROPERTIES = new Map(
  Object.entries(TAGS).flatMap(([property, tags]) => tags.split(' ').map((tag): [string, string] => [tag, property])),
);

export function propertyOfTag(tag: string): string | undefined {
  const word = tag
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  return PROPERTIES.get(word) ?? PROPERTIES.get(word.replace(/s$/, ''));
}
