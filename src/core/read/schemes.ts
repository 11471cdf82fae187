// Lists schemes with their settings, and reads one with the number of its members.

import type { Actor } from '../../model/access.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import { findSchemes, type Scheme } from '../../store/graph/schemes.js';
import { countMembers } from '../../store/graph/statistics.js';
import type { Database } from '../database.js';
import { findProject, findScheme } from './find.js';
import { readerFor } from './reader.js';
import { preferenceIn, type ShownText, summaryOf } from './summaries.js';

export interface SchemeView extends Omit<SchemeSettings, 'annex'> {
  uri: string;
  project: string;
  /** The short id where the data gives no name. */
  label: ShownText;
}

function schemeView(scheme: Scheme, lang: string | undefined): SchemeView {
  const { uri, label } = summaryOf(scheme, preferenceIn(scheme.project, lang));
  const { annex: _annex, ...settings } = scheme.settings;
  return {
    ...settings,
    uri,
    project: scheme.project.name,
    label: label ?? { value: scheme.settings.id, direction: 'ltr' },
  };
}

export async function listSchemes(
  database: Database,
  actor: Actor,
  options: { project?: string; lang?: string },
): Promise<SchemeView[]> {
  const reader = readerFor(database, actor);
  const project = options.project === undefined ? undefined : await findProject(reader, options.project);
  return (await findSchemes(reader, { project: project?.id })).map((scheme) => schemeView(scheme, options.lang));
}

export async function getScheme(
  database: Database,
  actor: Actor,
  name: string,
  lang?: string,
): Promise<SchemeView & { counts: { concepts: number; collections: number } }> {
  const reader = readerFor(database, actor);
  const scheme = await findScheme(reader, name);
  const totals = await countMembers(reader, scheme.id);
  return {
    ...schemeView(scheme, lang),
    counts: { concepts: totals.get('concept') ?? 0, collections: totals.get('collection') ?? 0 },
  };
}
