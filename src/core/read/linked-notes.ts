// Reads the notes that are resources of their own, for a page that shows their text in place of a link.

import type { Actor } from '../../model/access.js';
import type { Properties } from '../../model/rdf/values.js';
import { NOTE_RELATIONS } from '../../model/wording/stored-texts.js';
import { NOTE_VALUE } from '../../model/wording/text.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import type { Database } from '../database.js';
import { findProject } from './find.js';
import { readerFor } from './reader.js';
import type { ResourceView } from './resources.js';

/** The statements of each note that the resource links to, by its URI. */
export async function linkedNotesOf(
  database: Database,
  actor: Actor,
  code: string,
  { links }: ResourceView,
): Promise<Map<string, Properties>> {
  const ends = NOTE_RELATIONS.flatMap((relation) => links[relation]?.items ?? []);
  const uris = ends.filter(({ kind }) => kind === 'other').map(({ uri }) => uri);
  if (uris.length === 0) return new Map();
  const reader = readerFor(database, actor);
  const notes = await resourcesByUri(reader, (await findProject(reader, code)).id, uris);
  return new Map(
    notes.filter(({ properties }) => NOTE_VALUE in properties).map(({ uri, properties }) => [uri, properties]),
  );
}
