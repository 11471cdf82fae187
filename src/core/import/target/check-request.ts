// Checks an import's options and the user's right to it, before any of the file is read.

import { givenContext } from '../../../formats/rdf/contexts/given.js';
import { hasRole, requireRole, type User } from '../../../model/access.js';
import { forbidden, invalid } from '../../../model/errors.js';
import type { FileOptions, ImportOptions } from '../../../model/import/options.js';
import { checkCode, type Project } from '../../../model/project.js';
import { checkIri } from '../../../model/rdf/uri.js';
import { checkLanguage } from '../../../model/text/language.js';
import { institutionFor } from '../../access/institutions.js';
import type { Database } from '../../database.js';
import { requestedProject } from './existing-project.js';

export function checkFileOptions({ base, lang, context }: FileOptions): void {
  if (context !== undefined) givenContext(context);
  if (base !== undefined) checkIri(base, 'base');
  if (lang !== undefined) checkLanguage(lang, 'lang');
}

/** The right is checked again under the project's lock. Returns the project, if it is known to be there. */
export async function checkMayImport(
  { reader }: Database,
  user: User,
  fileName: string,
  options: ImportOptions,
): Promise<Project | undefined> {
  for (const part of options.project?.split(':') ?? []) checkCode(part, 'project code');
  if (options.schemeId !== undefined) checkCode(options.schemeId, 'scheme id');
  if (options.baseRoot !== undefined) checkIri(options.baseRoot, 'baseRoot');
  checkFileOptions(options);
  if (!options.replace && (options.keepMissing || options.force))
    throw invalid('Keeping missing resources and forcing a removal are options of "replace"');
  const own = await institutionFor(reader, user, undefined);
  requireRole(user, 'administrator', own.id, 'import');
  const project = await requestedProject(reader, user, fileName, options);
  if (project && !hasRole(user, 'administrator', project.institution))
    throw forbidden(
      `The project "${project.name}" belongs to another institution; for one of your own, write ${own.code}:${project.code}`,
    );
  return project;
}
