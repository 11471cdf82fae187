// Defines institutions, their projects, and the short codes that name them in routes and on the command line.

import { invalid } from './errors.js';
import type { Prefixes } from './rdf/namespaces.js';
import type { Properties } from './rdf/values.js';

export interface Institution {
  id: number;
  uuid: string;
  uri: string;
  code: string;
  name: string;
  /** New concepts are candidates, and statuses change only in the fixed steps. */
  statusWorkflow: boolean;
  /** Further statements about it, such as its address. */
  properties: Properties;
}

/** What reading any resource needs to know about its project. */
export interface ProjectContext {
  id: number;
  code: string;
  /** What answers call it: its code, or `institution:code` if the reader can see another project with that code. */
  name: string;
  institution: number;
  defaultLanguage: string;
}

export interface Project extends ProjectContext {
  uuid: string;
  uri: string;
  shortcode: string;
  institutionCode: string;
  title: string;
  description: string;
  private: boolean;
  statusWorkflow: boolean;
  /** Further statements about it, such as its licence. They are not part of its graph. */
  properties: Properties;
  prefixes: Prefixes;
  /** Extra settings that only one API or kind of content understands, as JSON text under its name. */
  annex: Record<string, string>;
  createdAt: number;
  changedAt: number;
}

export function isCode(text: string): boolean {
  return /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/.test(text);
}

export function checkCode(code: string, what: string): string {
  if (!isCode(code)) {
    throw invalid(
      `${what}: "${code}" must be 1 to 64 letters, digits, dots, hyphens or underscores, starting with a letter or digit`,
    );
  }
  return code;
}
