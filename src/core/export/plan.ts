// Turns the options of an export into a plan, so that any refusal comes before the first byte.

import { FORMAT_FACTS, RDF_FORMATS } from '../../formats/rdf/formats.js';
import { isRecordFormat, RECORD_FACTS, RECORD_FORMATS } from '../../formats/record-formats.js';
import { isTableFormat, TABLE_FACTS, TABLE_FORMATS } from '../../formats/table/formats.js';
import type { Actor } from '../../model/access.js';
import { invalid, notFound } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import type { Connection } from '../../store/db/connection.js';
import { findProjects } from '../../store/records/projects.js';
import type { Database } from '../database.js';
import { findProject, findScheme } from '../read/find.js';
import { readerFor, readerOn } from '../read/reader.js';

export const EXPORT_FORMATS = [...RDF_FORMATS, ...TABLE_FORMATS, ...RECORD_FORMATS] as const;
type ExportFormat = (typeof EXPORT_FORMATS)[number];

const FACTS = { ...FORMAT_FACTS, ...TABLE_FACTS, ...RECORD_FACTS };

export function exportFormatOf(fileName: string): ExportFormat | undefined {
  const name = fileName.toLowerCase().replace(/\.gz$/, '');
  return EXPORT_FORMATS.find((format) => FACTS[format].endings.some((ending) => name.endsWith(`.${ending}`)));
}

export interface ExportOptions {
  /** Not needed with a scheme, or when there is only one project. */
  project?: string;
  /** Only this scheme, its concepts and collections, and what their descriptions need. */
  scheme?: string;
  /** Turtle by default. */
  format?: ExportFormat;
  /** Adds inverse links, derived scheme membership and top concepts, and plain forms of SKOS-XL labels. */
  inferred?: boolean;
  /** Adds uuids, statuses and stamps. */
  bookkeeping?: boolean;
}

export interface ExportPlan {
  project: Project;
  scheme?: number;
  format: ExportFormat;
  inferred: boolean;
  bookkeeping: boolean;
  mediaType: string;
  fileName: string;
}

/** The project that is named, else the only one. `verb` is what the caller wants to do with it. */
export async function chosenProject(
  connection: Connection,
  actor: Actor,
  name: string | undefined,
  verb: string,
): Promise<Project> {
  const reader = readerOn(connection, actor);
  if (name !== undefined) return findProject(reader, name);
  const choices = await findProjects(reader, {});
  if (!choices[0]) throw notFound(`There is nothing to ${verb} yet`);
  if (choices.length > 1)
    throw invalid(`Say which project to ${verb}: ${choices.map((project) => project.name).join(', ')}`);
  return choices[0];
}

export async function planExport(database: Database, actor: Actor, options: ExportOptions): Promise<ExportPlan> {
  const reader = readerFor(database, actor);
  const named = options.project === undefined ? undefined : await findProject(reader, options.project);
  const scheme = options.scheme === undefined ? undefined : await findScheme(reader, options.scheme, named?.id);
  const [ofScheme] = scheme ? await findProjects(reader, { id: scheme.project.id }) : [];
  const project = named ?? ofScheme ?? (await chosenProject(reader, actor, undefined, 'export'));
  const { format = 'turtle', inferred = false, bookkeeping = false } = options;
  if (isTableFormat(format) && (inferred || bookkeeping))
    throw invalid('Inferred statements and bookkeeping are for RDF, not for spreadsheets');
  if (isRecordFormat(format) && (inferred || bookkeeping))
    throw invalid('Inferred statements and bookkeeping are for RDF, not for MARCXML or JSKOS');
  const { mediaType, endings } = FACTS[format];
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

/** A plan with what can be known only inside the export's snapshot. */
export interface ExportRun extends ExportPlan {
  /** By resource id, the URI of a scheme that it is in but does not name. */
  schemesToState: Map<number, string>;
}
