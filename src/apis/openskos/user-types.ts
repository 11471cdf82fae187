// Loads the relation types that users have defined in their sets.

import { type Described, describeIds } from '../../core/read/described.js';
import { select } from '../../core/read/filtered-lists.js';
import { MAX_PAGE_SIZE } from '../../core/read/summaries.js';
import { propertyName } from '../../model/rdf/namespaces.js';
import { INVERSE_OF } from '../../model/rdf/relations.js';
import { tailOf } from '../../model/rdf/uri.js';
import { firstText, hasType } from '../../model/rdf/values.js';
import { SYMMETRIC_PROPERTY } from '../../model/resource.js';
import { LIVE } from '../../model/status.js';
import type { Call } from './call.js';
import { BUILT_IN_RELATIONS, emittedName, LABEL_RELATION } from './query/properties.js';

/** A relation type that a set describes. */
export interface UserType {
  described: Described;
  property: string;
  code: string;
  /** Itself if it is symmetric. */
  inverse: string | undefined;
  relatesLabels: boolean;
}

export function codeOfType({ resource }: Described): string {
  return firstText(resource.properties, 'openskos:code') ?? tailOf(resource.uri);
}

async function load(call: Call): Promise<UserType[]> {
  const criteria = { projects: call.projects.map(({ id }) => id), kinds: ['relationType' as const], statuses: LIVE };
  const { ids } = await select(call.database, criteria, [{ by: 'age' }], { offset: 0, limit: MAX_PAGE_SIZE });
  const all = await describeIds(call.database, ids);
  const ends = ({ links }: Described, name: string): string[] =>
    links.get(name)?.map(({ uri }) => propertyName(uri)) ?? [];
  const types = all.map((described): UserType => {
    const { uri, properties } = described.resource;
    const property = propertyName(uri);
    const declaredBy = all.find((other) => ends(other, INVERSE_OF).includes(property));
    const inverse = ends(described, INVERSE_OF)[0] ?? (declaredBy && propertyName(declaredBy.resource.uri));
    return {
      described,
      property,
      code: codeOfType(described),
      inverse: hasType(properties, SYMMETRIC_PROPERTY) ? property : inverse,
      relatesLabels: ends(described, 'rdfs:subPropertyOf').includes(LABEL_RELATION),
    };
  });
  return types.filter(
    ({ property }, index) =>
      !BUILT_IN_RELATIONS.includes(emittedName(property)) &&
      types.findIndex((other) => other.property === property) === index,
  );
}

/** Most requests need none, so they are read on first use. */
export function userTypesOf(call: Call): () => Promise<UserType[]> {
  let types: Promise<UserType[]> | undefined;
  return () => {
    types ??= load(call);
    return types;
  };
}
