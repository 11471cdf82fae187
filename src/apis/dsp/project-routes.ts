// Finds projects by the names that DSP has for them, and serves /admin/projects.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { readableProjects } from '../../core/read/filtered-lists.js';
import { fullCode } from '../../core/read/find.js';
import type { Actor } from '../../model/access.js';
import { notFound } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import type { Api } from '../shared/api.js';
import { tags, text } from './shapes.js';

const shape = z
  .object({
    id: z.string(),
    shortcode: z.string(),
    shortname: z.string(),
    longname: z.string(),
    description: z.array(text),
    keywords: z.array(z.string()),
    ontologies: z.array(z.string()),
    status: z.boolean(),
    selfjoin: z.boolean(),
  })
  .meta({ id: 'DspProject' });

function dspIri({ shortcode }: Project): string {
  return `http://rdfh.ch/projects/${shortcode}`;
}

/** A project that brought no IRI of its own goes by the one that DSP would give it. Both are taken as input. */
export function projectIriOf(project: Project): string {
  return project.uri === `urn:uuid:${project.uuid}` ? dspIri(project) : project.uri;
}

const KEYS = {
  iri: (project: Project, iri: string) => project.uri === iri || dspIri(project) === iri,
  shortcode: (project: Project, code: string) => project.shortcode === code.toUpperCase(),
  // dsp-tools sends a shortname in lower case.
  shortname: (project: Project, name: string) =>
    [project.code, fullCode(project)].some((own) => own.toLowerCase() === name.toLowerCase()),
};

export async function projectWhere(
  database: Database,
  actor: Actor,
  key: keyof typeof KEYS,
  value: string,
): Promise<Project> {
  const alike = (await readableProjects(database, actor)).filter((each) => KEYS[key](each, value));
  const exact = alike.filter((each) => key === 'shortname' && [each.code, fullCode(each)].includes(value));
  const found = exact.length > 0 ? exact : alike;
  const project = found.find(({ institution }) => institution === actor?.institution) ?? found[0];
  if (!project) throw notFound(`There is no project with the ${key} ${value}`);
  return project;
}

export function projectAt(database: Database, actor: Actor, iri: string): Promise<Project> {
  return projectWhere(database, actor, 'iri', iri);
}

function shown(project: Project): z.output<typeof shape> {
  const { shortcode, name, title, description, defaultLanguage } = project;
  return {
    id: projectIriOf(project),
    shortcode,
    shortname: name,
    longname: title,
    description: description === '' ? [] : [{ value: description, language: defaultLanguage }],
    keywords: [],
    ontologies: [],
    status: true,
    selfjoin: false,
  };
}

export function projectRoutes(api: Api, database: Database): void {
  api.get(
    '/projects',
    { schema: { tags, summary: 'List the projects', response: { 200: z.object({ projects: z.array(shape) }) } } },
    async ({ actor }) => ({
      projects: (await readableProjects(database, actor)).map(shown),
    }),
  );
  for (const key of ['iri', 'shortcode', 'shortname'] as const) {
    const schema = {
      tags,
      summary: `A project by its ${key}`,
      params: z.object({ value: z.string() }),
      response: { 200: z.object({ project: shape }) },
    };
    api.get(`/projects/${key}/:value`, { schema }, async ({ actor, params }) => ({
      project: shown(await projectWhere(database, actor, key, params.value)),
    }));
  }
}
