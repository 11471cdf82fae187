// Lets a file and the project that it goes into learn from each other what their own classes and properties mean.

import { linkName } from '../../../model/editing/change.js';
import { KNOWN_TYPES } from '../../../model/rdf/known-terms.js';
import { propertyName } from '../../../model/rdf/namespaces.js';
import { Refinements } from '../../../model/rdf/refinements.js';
import { declarationsOf } from '../../read/declarations.js';
import type { LockedProject } from '../../write/project-lock.js';
import { rereadProject } from '../../write/reread/reread.js';
import type { ParsedFile } from '../parse/parsed-file.js';

/** Whether the file says of a class or property that it refines SKOS, and the project does not know that yet. */
async function declaresMore({ tx, project }: LockedProject, { terms }: ParsedFile): Promise<boolean> {
  const inFile = new Refinements(terms.declarations);
  const isRefining = (term: string): boolean =>
    (!KNOWN_TYPES.has(term) && inFile.kindOfType(term) !== undefined) || inFile.concerns(propertyName(term));
  const refining = terms.declarations.filter(({ source }) => isRefining(source));
  const stored = await declarationsOf(
    tx,
    project.id,
    [],
    refining.map(({ source }) => source),
  );
  const known = new Set(stored.map(linkName));
  return refining.some((declaration) => !known.has(linkName(declaration)));
}

export async function shareDeclarations(locked: LockedProject, parsed: ParsedFile): Promise<void> {
  const { tx, project } = locked;
  const { terms } = parsed;
  const used = [...parsed.properties.values()];
  terms.understand(used, await declarationsOf(tx, project.id, used, terms.types));
  if (!(await declaresMore(locked, parsed))) return;
  const { hasNewConcepts } = await rereadProject(tx, project, terms.declarations);
  // The file's classes are then those of the project's concepts.
  if (hasNewConcepts) terms.classesAreConcepts = false;
}
