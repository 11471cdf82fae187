// Selects what reading a resource needs to know about its project, the project's name among it.

import { type RawBuilder, sql } from 'kysely';
import type { ProjectContext } from '../../model/project.js';
import type { Scope } from '../../model/scope.js';
import { projectInScope } from '../db/reader.js';

export interface ContextRow {
  project: number;
  code: string;
  project_name: string;
  institution: number;
  default_language: string;
}

/** The `name` of the project `p`. A namesake that the reader cannot see does not count, so none is given away. */
export function projectName(scope: Scope): RawBuilder<string> {
  return sql<string>`case
    when exists (select 1 from project namesake
      where namesake.code = p.code and namesake.id <> p.id and ${projectInScope(scope, 'namesake')})
    then (select code from institution where id = p.institution) || ':' || p.code else p.code end`;
}

/** Of `project` under the alias `p`. */
export function contextColumns(scope: Scope): RawBuilder<unknown> {
  return sql`p.id as project, p.code, ${projectName(scope)} as project_name, p.institution, p.default_language`;
}

export function toContext(row: ContextRow): ProjectContext {
  return {
    id: row.project,
    code: row.code,
    name: row.project_name,
    institution: row.institution,
    defaultLanguage: row.default_language,
  };
}
