// Checks an import's options and the user's right to it, before any of the file is read.

import { basename } from 'node:path';
import { givenContext } from '../../../formats/rdf/contexts/given.js';
import { requireRole, type User } from '../../../model/access.js';
import { invalid } from '../../../model/errors.js';
import type { FileOptions, ImportOptions } from '../../../model/import/options.js';
import { checkCode } from '../../../model/project.js';
import { checkIri } from '../../../model/rdf/uri.js';
import { slugOf } from '../../../model/text/folding.js';
import { checkLanguage } from '../../../model/text/language.js';
import { institutionFor } from '../../access/institutions.js';
import type { Database } from '../../database.js';
import { lookUpProject } from '../../read/find.js';
import { readerOn } from '../../read/reader.js';

/** Makes a code of a file's name without its extensions. */
export function codeFromName(fileName: string): string {
  return (
    slugOf(
      basename(fileName)
        .replace(/\.gz$/i, '')
        .replace(/(?<=.)\.[A-Za-z][A-Za-z0-9]*$/, ''),
    ) || 'vocabulary'
  );
}

export function checkFileOptions({ base, lang, context }: FileOptions): void {
  if (context !== undefined) givenContext(context);
  if (base !== undefined) checkIri(base, 'base');
  if (lang !== undefined) checkLanguage(lang, 'lang');
}

/** Returns the project's code. The right is checked again under the project's lock. */
export async function checkMayImport(
  { reader }: Database,
  user: User,
  fileName: string,
  options: ImportOptions,
): Promise<string> {
  const code = options.project ?? codeFromName(fileName);
  for (const part of code.split(':')) checkCode(part, 'project code');
  if (options.schemeId !== undefined) checkCode(options.schemeId, 'scheme id');
  if (options.baseRoot !== undefined) checkIri(options.baseRoot, 'baseRoot');
  checkFileOptions(options);
  if (!options.replace && (options.keepMissing || options.force))
    throw invalid('Keeping missing resources and forcing a removal are options of "replace"');
  const institution =
    (await lookUpProject(readerOn(reader, user), code))?.institution ??
    (await institutionFor(reader, user, undefined)).id;
  requireRole(user, 'administrator', institution, 'import');
  return code;
}
