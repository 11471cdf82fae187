import { FORMAT_FACTS, type RdfFormat } from '../../formats/rdf/formats.js';
import { type Actor, visibilityOf } from '../../model/access.js';
import type { Project } from '../../model/catalogue.js';
import { invalid, notFound } from '../../model/errors.js';
import { findProjects } from '../../store/projects.js';
import type { Database } from '../database.js';
import { findProject, findScheme } from '../read/lookup.js';

export { formatByName, RDF_FORMATS, type RdfFormat } from '../../formats/rdf/formats.js';

export interface ExportOptions {
  /** Not needed with a scheme, or when there is only one project. */
  project?: string;
  /** Only this scheme, its concepts and collections, and what their descriptions need. */
  scheme?: string;
  /** Turtle by default. */
  format?: RdfFormat;
  /** Adds inverse links, derived scheme membership and top concepts, and plain forms of SKOS-XL labels. */
  inferred?: boolean;
  /** Adds uuids, statuses and stamps. */
  bookkeeping?: boolean;
}

export interface ExportPlan {
  project: Project;
  scheme?: number;
  format: RdfFormat;
  inferred: boolean;
  bookkeeping: boolean;
  mediaType: string;
  fileName: string;
}

/** Settles what to export, so that a refusal comes before the first byte. */
export async function planExport({ reader }: Database, actor: Actor, options: ExportOptions): Promise<ExportPlan> {
  const named = options.project === undefined ? undefined : await findProject(reader, actor, options.project);
  const scheme = options.scheme === undefined ? undefined : await findScheme(reader, actor, options.scheme, named?.id);
  const choices = named ? [named] : await findProjects(reader, { id: scheme?.project.id }, visibilityOf(actor));
  const [project] = choices;
  if (!project) throw notFound('There is nothing to export yet');
  if (choices.length > 1) throw invalid(`Say which project to export: ${choices.map(({ code }) => code).join(', ')}`);
  const { format = 'turtle', inferred = false, bookkeeping = false } = options;
  const { mediaType, endings } = FORMAT_FACTS[format];
  return {
    project,
    scheme: scheme?.id,
    format,
    inferred,
    bookkeeping,
    mediaType,
    fileName: `${scheme?.settings.id ?? project.code}.${endings[0]}`,
  };
}
