// Names the properties that say iCAT-X content in RDF: WHO's and OWL's where they have one, else ours.

import { OWN } from '../rdf/namespaces.js';
import type { Properties, Value } from '../rdf/values.js';

export const ICD = 'http://who.int/icd#';

export const INCLUSION = `${ICD}subclassBaseInclusion`;
export const ICF_REFERENCE = `${ICD}icfReference`;
export const EXCLUSION = `${ICD}baseExclusion`;
export const REFERENCED_ENTITY = `${ICD}referencedEntity`;
export const TERM_ID = `${OWN}termId`;
export const IN_LINEARIZATION = `${OWN}inLinearization`;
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

/** `isMention` says whether the value stands under a property whose IRIs count. */
function collectMentions(value: Value, found: Set<string>, { isMention }: { isMention: boolean }): void {
  if ('uri' in value) {
    if (isMention) found.add(value.uri);
  } else if ('list' in value) {
    for (const item of value.list) collectMentions(item, found, { isMention });
  } else if ('properties' in value) {
    collectNestedMentions(value.properties, found);
  }
}

function collectNestedMentions(properties: Properties, found: Set<string>): void {
  for (const [name, values] of Object.entries(properties)) {
    const place = { isMention: MENTIONING.has(name) };
    for (const value of values) collectMentions(value, found, place);
  }
}

/** An IRI that a resource states directly is a link, not a mention. */
const TOP_LEVEL = { isMention: false };

/** The entities and term ids that a resource refers to from inside blank nodes, where there are no link rows. */
export function mentionsIn(properties: Properties): Set<string> {
  const found = new Set<string>();
  for (const values of Object.values(properties)) for (const value of values) collectMentions(value, found, TOP_LEVEL);
  return found;
}
