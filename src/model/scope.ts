// Defines the reader's scope: the one value that says what a read may see.

import type { Actor } from './access.js';
import { includesRole } from './access.js';

/** The operator belongs to no institution, and works in this one by default. */
export const FIRST_INSTITUTION = 1;

export interface Scope {
  /** Whose private projects it holds beside the public ones: everybody's, nobody's, or those of one institution. */
  readonly privateProjects: 'all' | 'none' | number;
  /** The institution whose project is meant when several use the same code. */
  readonly homeInstitution: number | null;
}

/** What an anonymous visitor sees. */
export const PUBLIC_SCOPE: Scope = { privateProjects: 'none', homeInstitution: null };

/** For the server's own bookkeeping, whose result is not shown to the one who asked. */
export const FULL_SCOPE = { privateProjects: 'all', homeInstitution: FIRST_INSTITUTION } as const;

export function scopeOf(actor: Actor): Scope {
  if (!actor) return PUBLIC_SCOPE;
  const homeInstitution = actor.institution ?? FIRST_INSTITUTION;
  if (actor.role === 'root') return { privateProjects: 'all', homeInstitution };
  const ownInstitution = includesRole(actor.role, 'user') ? actor.institution : null;
  return { privateProjects: ownInstitution ?? 'none', homeInstitution };
}
