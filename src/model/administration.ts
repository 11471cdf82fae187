// Defines the events of the administration history: what happened to users, institutions and whole projects.

import type { Properties } from './rdf/values.js';

/** `definitions` are the server's ICD linearizations and axes. */
export const EVENT_SUBJECTS = ['user', 'institution', 'project', 'definitions'] as const;
export type EventSubject = (typeof EVENT_SUBJECTS)[number];

export const EVENT_ACTIONS = ['added', 'changed', 'deleted'] as const;
export type EventAction = (typeof EVENT_ACTIONS)[number];

export type EventValues = Partial<Record<string, string | boolean | null | Properties>>;

export interface EventChanges {
  before: EventValues;
  after: EventValues;
  /** What else changed, such as a password. Its values are never recorded. */
  withheld: string[];
}

export interface AdministrationEvent extends EventChanges {
  id: number;
  at: number;
  author: string;
  /** The code that the institution had at the time. Null for what concerns the whole server. */
  institution: string | null;
  subject: EventSubject;
  /** The user's name, or the institution's or project's code. */
  name: string;
  action: EventAction;
}
