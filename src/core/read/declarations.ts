// Reads what a project declares about its own classes and properties.

import type { NamedEnds } from '../../model/editing/change.js';
import { batches } from '../../model/iterables.js';
import { KNOWN_TYPES } from '../../model/rdf/known-terms.js';
import { propertyIri } from '../../model/rdf/namespaces.js';
import { DECLARING_RELATIONS, mayRefine } from '../../model/rdf/refinements.js';
import { formsOf, INVERSE_OF } from '../../model/rdf/relations.js';
import type { Connection } from '../../store/db/connection.js';
import { linksOnSide, outgoingLinks } from '../../store/graph/links.js';
import { stubsByUri } from '../../store/graph/scans.js';

const TERMS_PER_QUERY = 1000;

async function declarationsAbout(connection: Connection, project: number, terms: string[]): Promise<NamedEnds[]> {
  const uris = new Map((await stubsByUri(connection, project, terms)).map(({ id, uri }) => [id, uri]));
  if (uris.size === 0) return [];
  const ids = [...uris.keys()];
  const own = (await outgoingLinks(connection, ids)).flatMap(({ source, relation, stated, otherUri }) =>
    formsOf(relation)
      .filter(({ bit, property }) => stated & bit && DECLARING_RELATIONS.includes(property))
      .map(({ property }) => ({ source: uris.get(source) ?? '', relation: property, target: otherUri })),
  );
  const inverses = (await linksOnSide(connection, ids, { relation: INVERSE_OF, inverted: true })).map(
    ({ target, otherUri }) => ({ source: uris.get(target) ?? '', relation: INVERSE_OF, target: otherUri }),
  );
  return [...own, ...inverses];
}

/** All that bears on the meaning of these properties and classes. For the terms of SKOS itself it takes no query. */
export async function declarationsOf(
  connection: Connection,
  project: number,
  properties: string[],
  types: Iterable<string>,
): Promise<NamedEnds[]> {
  const declarations: NamedEnds[] = [];
  let terms = [
    ...properties.filter(mayRefine).map(propertyIri),
    ...[...types].filter((type) => !KNOWN_TYPES.has(type)),
  ];
  const seen = new Set(terms);
  while (terms.length > 0) {
    const next: string[] = [];
    for (const batch of batches(terms, TERMS_PER_QUERY)) {
      for (const declaration of await declarationsAbout(connection, project, batch)) {
        declarations.push(declaration);
        if (!seen.has(declaration.target)) next.push(declaration.target);
        seen.add(declaration.target);
      }
    }
    terms = next;
  }
  return declarations;
}
