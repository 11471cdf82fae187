// Reads the labels and notes that are resources of their own, for a page that shows what is said about them.

import type { Actor } from '../../model/access.js';
import { batches, groupBy } from '../../model/iterables.js';
import { type Properties, pushValue } from '../../model/rdf/values.js';
import { HOLDING_RELATIONS, isTextHolder } from '../../model/wording/stored-texts.js';
import { outgoingLinks } from '../../store/graph/links.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { findProject } from './find.js';
import { readerFor } from './reader.js';
import type { ResourceView } from './resources.js';
import { MAX_PAGE_SIZE } from './summaries.js';

/** The statements and links of each label and note that the resource links to, by its URI. */
export async function linkedTextsOf(
  database: Database,
  actor: Actor,
  code: string,
  { links }: ResourceView,
): Promise<Map<string, Properties>> {
  const ends = HOLDING_RELATIONS.flatMap((relation) => links[relation]?.items ?? []);
  const uris = ends.filter(({ kind }) => kind === 'other' || kind === 'label').map(({ uri }) => uri);
  const texts = new Map<string, Properties>();
  if (uris.length === 0) return texts;
  const reader = readerFor(database, actor);
  const project = await findProject(reader, code);
  for (const batch of batches(uris, MAX_PAGE_SIZE)) {
    const holders = (await resourcesByUri(reader, project.id, batch)).filter(isTextHolder);
    const ids = holders.map(({ id }) => id);
    const outgoing = groupBy(ids.length === 0 ? [] : await outgoingLinks(reader, ids), ({ source }) => source);
    for (const { id, uri, properties } of holders) {
      for (const { relation, otherUri } of outgoing.get(id) ?? []) pushValue(properties, relation, { uri: otherUri });
      texts.set(uri, properties);
    }
  }
  return texts;
}
