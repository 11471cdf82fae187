// Defines users and their roles, and refuses those who lack a role.

import { forbidden, TermariumError } from './errors.js';

/** Each role includes those before it. */
export const ROLES = ['guest', 'user', 'editor', 'administrator', 'root'] as const;
export type Role = (typeof ROLES)[number];

export interface User {
  /** Null for the operator, who has no account. */
  id: number | null;
  name: string;
  role: Role;
  institution: number | null;
}

/** Null is an anonymous visitor. */
export type Actor = User | null;

/** Whoever holds the database itself: the command line and programs that use the library. */
export const OPERATOR: User = { id: null, name: '(operator)', role: 'root', institution: null };

export function includesRole(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

/** Roles count within one's own institution; only root reaches across. */
export function hasRole(actor: Actor, role: Role, institution: number): boolean {
  if (!actor) return false;
  return actor.role === 'root' || (actor.institution === institution && includesRole(actor.role, role));
}

export function requireUser(actor: Actor): User {
  if (!actor) throw new TermariumError('unauthenticated', 'Sign in, or send a key as "Authorization: Bearer KEY"');
  return actor;
}

export function requireRole(actor: Actor, role: Role, institution: number, action: string): User {
  const user = requireUser(actor);
  if (!hasRole(user, role, institution))
    throw forbidden(`To ${action} takes the role ${role} in the institution concerned`);
  return user;
}

export function requireRoot(actor: Actor, action: string): User {
  const user = requireUser(actor);
  if (user.role !== 'root') throw forbidden(`To ${action} takes the role root`);
  return user;
}

/** The team of a project are the members of its institution, who see what is kept from the public. */
export function isInTeam(actor: Actor, institution: number): boolean {
  return hasRole(actor, 'user', institution);
}
