// What all lists have in common: the short form of a resource, paging, and the choice of language and statuses.

import type { ProjectContext } from '../../model/project.js';
import type { Kind, Outline } from '../../model/resource.js';
import { isDeprecated, STATUSES, type Status } from '../../model/status.js';
import {
  checkLanguage,
  type Direction,
  directionOf,
  type Label,
  type Preference,
  pickLabel,
  preferenceFor,
} from '../../model/text/language.js';

export interface ShownText {
  value: string;
  /** Absent for untagged text. It may differ from the language asked for. */
  lang?: string;
  direction: Direction;
}

/** A resource as it appears in a list or at the end of a link. */
export interface Summary {
  uri: string;
  kind: Kind;
  status: Status;
  label: ShownText | null;
  notation: string | null;
}

export interface Paged<T> {
  items: T[];
  total: number;
}

export interface Paging {
  offset?: number;
  limit?: number;
}

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

export function pageOf({ offset = 0, limit = DEFAULT_PAGE_SIZE }: Paging): Required<Paging> {
  return { offset, limit: Math.min(limit, MAX_PAGE_SIZE) };
}

/** A page that is not full ends the list, which saves counting. */
export async function paged<T>(items: T[], page: Required<Paging>, count: () => Promise<number>): Promise<Paged<T>> {
  const isLast = items.length < page.limit && (items.length > 0 || page.offset === 0);
  return { items, total: isLast ? page.offset + items.length : await count() };
}

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

export function shownText(label: Label): ShownText {
  const [lang, value] = label;
  return lang === '' ? { value, direction: directionOf(label) } : { value, lang, direction: directionOf(label) };
}

export function summaryOf({ uri, kind, status, labels, notation }: Outline, preference: Preference): Summary {
  const label = pickLabel(labels, preference);
  return { uri, kind, status, label: label ? shownText(label) : null, notation };
}

/** Prefers the language that was asked for, and then the project's default language. */
export function preferenceIn(project: ProjectContext, lang: string | undefined): Preference {
  return preferenceFor(lang === undefined ? undefined : checkLanguage(lang, 'lang'), project.defaultLanguage);
}

export const DEPRECATED_CHOICES = ['include', 'exclude', 'only'] as const;

/** Which statuses to show, in the tree, the index, lists and search alike. */
export interface StatusChoice {
  /** All but `deleted` if absent. */
  status?: Status[];
  /** Deprecated means obsolete or redirected. They are included by default. */
  deprecated?: (typeof DEPRECATED_CHOICES)[number];
}

export function statusesOf({ status, deprecated = 'include' }: StatusChoice): Status[] {
  return STATUSES.filter((each) => (status ? status.includes(each) : each !== 'deleted')).filter(
    (each) => deprecated === 'include' || isDeprecated(each) === (deprecated === 'only'),
  );
}
