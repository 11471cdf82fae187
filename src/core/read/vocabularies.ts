// Describes schemes for the web pages, which call them vocabularies.

import { type Actor, hasRole, ROLES, type Role } from '../../model/access.js';
import { required } from '../../model/errors.js';
import { unique } from '../../model/iterables.js';
import { type Literal, type Properties, pickText } from '../../model/rdf/values.js';
import type { SchemeSettings } from '../../model/scheme-settings.js';
import { LIVE } from '../../model/status.js';
import type { Preference } from '../../model/text/language.js';
import { plainText } from '../../model/wording/plain-text.js';
import { storedTexts } from '../../model/wording/stored-texts.js';
import { literalOfText } from '../../model/wording/text.js';
import type { Reader } from '../../store/db/reader.js';
import { resourcesById } from '../../store/graph/resources.js';
import { findSchemes, type Scheme } from '../../store/graph/schemes.js';
import { countMembers } from '../../store/graph/statistics.js';
import { countBranches } from '../../store/graph/tree.js';
import { findProjects } from '../../store/records/projects.js';
import type { Database } from '../database.js';
import { cacheUntilChanged } from './cache.js';
import { findScheme, fullCode } from './find.js';
import { readerFor } from './reader.js';
import { languagesIn } from './scheme-members.js';
import { type Paged, type Paging, pageOf, preferenceIn, type ShownText, summaryOf } from './summaries.js';

/** A scheme with what its pages need to know about its project and its reader. */
export interface Vocabulary extends Omit<SchemeSettings, 'annex'> {
  uri: string;
  label: ShownText;
  /** As `institution:code`, which is never ambiguous. */
  project: string;
  projectUuid: string;
  private: boolean;
  statusWorkflow: boolean;
  defaultLanguage: string;
  languages: string[];
  hasGroups: boolean;
  /** When the project last changed. */
  changedAt: number;
  /** The role that the reader has in this project; null if they have not signed in. */
  role: Role | null;
}

export interface VocabularyCard {
  id: string;
  label: ShownText;
  description: Literal | null;
  private: boolean;
  concepts: number;
  languages: string[];
}

/** Where a scheme's description may stand, the likeliest first. */
export const DESCRIPTION_PROPERTIES = [
  'dcterms:description',
  'dc:description',
  'skos:definition',
  'rdfs:comment',
  'skos:scopeNote',
];

/** Takes the first of the properties that has any text, and returns its text in the best language, without markup. */
export function bestText(properties: Properties, names: string[], preference: Preference): Literal | null {
  const texts = names.map((name) => storedTexts(properties, [], name)).find(({ length }) => length > 0) ?? [];
  const best = pickText(texts, preference);
  return best ? literalOfText(plainText(best)) : null;
}

export function schemeLabel(scheme: Scheme, lang: string | undefined): ShownText {
  return summaryOf(scheme, preferenceIn(scheme.project, lang)).label ?? { value: scheme.settings.id, direction: 'ltr' };
}

const cachedContents = cacheUntilChanged<Pick<Vocabulary, 'languages' | 'hasGroups'>>();

async function contentsOf(
  reader: Reader,
  { id, project }: Scheme,
): Promise<Pick<Vocabulary, 'languages' | 'hasGroups'>> {
  const groups = await countBranches(reader, {
    siblings: { scheme: id, kind: 'collection' },
    filter: { statuses: LIVE },
  });
  return {
    languages: unique([project.defaultLanguage, ...(await languagesIn({ reader }, project.id))]),
    hasGroups: groups > 0,
  };
}

export async function getVocabulary(
  database: Database,
  actor: Actor,
  name: string,
  lang?: string,
): Promise<Vocabulary> {
  const reader = readerFor(database, actor);
  const scheme = await findScheme(reader, name);
  const [found] = await findProjects(reader, { id: scheme.project.id });
  const project = required(found, 'project');
  const state = { projectUuid: project.uuid, changedAt: project.changedAt };
  const { languages, hasGroups } = await cachedContents(state, String(scheme.id), () => contentsOf(reader, scheme));
  const { annex: _annex, ...settings } = scheme.settings;
  return {
    ...settings,
    uri: scheme.uri,
    label: schemeLabel(scheme, lang),
    project: fullCode(project),
    projectUuid: project.uuid,
    private: project.private,
    statusWorkflow: project.statusWorkflow,
    defaultLanguage: project.defaultLanguage,
    languages,
    hasGroups,
    changedAt: project.changedAt,
    role: actor && (ROLES.findLast((role) => hasRole(actor, role, project.institution)) ?? 'guest'),
  };
}

/** Lists the vocabularies that are not hidden, in the order of their names. */
export async function listVocabularies(
  database: Database,
  actor: Actor,
  options: Paging & { lang?: string },
): Promise<Paged<VocabularyCard>> {
  const reader = readerFor(database, actor);
  const { offset, limit } = pageOf(options);
  const { compare } = new Intl.Collator('en');
  const all = (await findSchemes(reader, {}))
    .filter(({ settings }) => !settings.hidden)
    .map((scheme) => ({ scheme, label: schemeLabel(scheme, options.lang) }))
    .sort((a, b) => compare(a.label.value, b.label.value));
  const projects = new Map((await findProjects(reader, {})).map((each) => [each.id, each]));
  const items: VocabularyCard[] = [];
  for (const { scheme, label } of all.slice(offset, offset + limit)) {
    const [resource] = await resourcesById(reader, [scheme.id]);
    items.push({
      id: scheme.settings.id,
      label,
      description: bestText(
        resource?.properties ?? {},
        DESCRIPTION_PROPERTIES,
        preferenceIn(scheme.project, options.lang),
      ),
      private: projects.get(scheme.project.id)?.private ?? false,
      concepts: (await countMembers(reader, scheme.id)).get('concept') ?? 0,
      languages: await languagesIn({ reader }, scheme.project.id),
    });
  }
  return { items, total: all.length };
}

/** The languages of all projects that the actor can read. */
export async function listLanguages(database: Database, actor: Actor): Promise<string[]> {
  const reader = readerFor(database, actor);
  const tags: string[] = [];
  for (const { id } of await findProjects(reader, {})) tags.push(...(await languagesIn({ reader }, id)));
  return unique(tags);
}
