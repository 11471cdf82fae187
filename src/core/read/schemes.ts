import { type Actor, visibilityOf } from '../../model/access.js';
import type { SchemeSettings } from '../../model/project.js';
import { countMembers } from '../../store/graph/memberships.js';
import { findSchemes, type Scheme } from '../../store/graph/schemes.js';
import type { Database } from '../database.js';
import { findProject, findScheme } from './find.js';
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
    project: scheme.project.code,
    label: label ?? { value: scheme.settings.id, direction: 'ltr' },
  };
}

export async function listSchemes(
  { reader }: Database,
  actor: Actor,
  options: { project?: string; lang?: string },
): Promise<SchemeView[]> {
  const project = options.project === undefined ? undefined : await findProject(reader, actor, options.project);
  return (await findSchemes(reader, { project: project?.id }, visibilityOf(actor))).map((scheme) =>
    schemeView(scheme, options.lang),
  );
}

export async function getScheme(
  { reader }: Database,
  actor: Actor,
  name: string,
  lang?: string,
): Promise<SchemeView & { counts: { concepts: number; collections: number } }> {
  const scheme = await findScheme(reader, actor, name);
  const totals = await countMembers(reader, scheme.id);
  return {
    ...schemeView(scheme, lang),
    counts: { concepts: totals.get('concept') ?? 0, collections: totals.get('collection') ?? 0 },
  };
}
