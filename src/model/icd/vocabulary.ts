import { OWN } from '../rdf/namespaces.js';
import type { Properties, Value } from '../rdf/values.js';

// How iCAT-X content is said in RDF: in WHO's terms and OWL's where they have one, else in ours.

export const ICD = 'http://who.int/icd#';

export const INCLUSION = `${ICD}subclassBaseInclusion`;
export const ICF_REFERENCE = `${ICD}icfReference`;
export const EXCLUSION = `${ICD}baseExclusion`;
export const REFERENCED_ENTITY = `${ICD}referencedEntity`;
export const TERM_ID = `${OWN}termId`;
export const PATH_PARENT = `${OWN}pathParent`;
export const SCALE_VALUES = `${OWN}scaleValues`;

/** Links that keep their end in use even within a scheme. */
export const USING_RELATIONS: readonly string[] = [INCLUSION, ICF_REFERENCE];

const MENTIONING = new Set([
  REFERENCED_ENTITY,
  TERM_ID,
  PATH_PARENT,
  SCALE_VALUES,
  'owl:someValuesFrom',
  'owl:intersectionOf',
]);

function collect(value: Value, counts: boolean, found: Set<string>): void {
  if ('uri' in value) {
    if (counts) found.add(value.uri);
  } else if ('list' in value) for (const item of value.list) collect(item, counts, found);
  else if ('properties' in value) {
    for (const [name, values] of Object.entries(value.properties))
      for (const each of values) collect(each, MENTIONING.has(name), found);
  }
}

/** The entities and term ids that a resource refers to from inside blank nodes, where there are no link rows. */
export function mentionsIn(properties: Properties): Set<string> {
  const found = new Set<string>();
  for (const values of Object.values(properties)) for (const value of values) collect(value, false, found);
  return found;
}
