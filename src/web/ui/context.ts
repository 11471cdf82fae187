// Gives components the open page, the user's rights and the reader's language.

import { type ComponentType, createContext, use, useSyncExternalStore } from 'react';
import type { Summary } from '../../core/read/summaries.js';
import type { Vocabulary } from '../../core/read/vocabularies.js';
import { includesRole, type Role } from '../../model/access.js';
import { required } from '../../model/errors.js';
import type { PageData } from '../common/page.js';
import { pageUrl, type UrlQuery } from '../common/urls.js';
import type { Navigation } from './navigation.js';
import type { DialogTask, EditorTask } from './tasks.js';

export interface Notice {
  text: string;
  isProblem?: boolean;
  /** The change that it offers to undo. */
  change?: number | null;
}

export interface AppState extends PageData, Omit<Navigation, 'page' | 'visit' | 'isBusy'> {
  notify(notice: Notice | undefined): void;
  openDialog(task: DialogTask | undefined): void;
  /** Absent on the server. */
  editor?: ComponentType<{ task: EditorTask }>;
  /** Only on the server, which has rendered the tree's rows beforehand. */
  treeRows?: string;
}

export const AppContext = createContext<AppState | null>(null);

export function useApp(): AppState {
  return required(use(AppContext), 'app');
}

export function useVocabulary(): Vocabulary {
  return required(useApp().vocabulary, 'vocabulary');
}

/** Decides only what is offered. The server judges what is done. */
export function useRole(needed: Role): boolean {
  const { vocabulary, site } = useApp();
  const role = vocabulary ? vocabulary.role : site.user?.role;
  return role !== undefined && role !== null && includesRole(role, needed);
}

/** Like `useRole`, but false in a vocabulary that is locked. */
export function useMayEdit(needed: 'editor' | 'administrator'): boolean {
  const { vocabulary } = useApp();
  return useRole(needed) && vocabulary?.readOnly === false;
}

/** The language that labels should be in, if one has been chosen or the vocabulary has one. */
export function useLanguage(): string | undefined {
  const { site, vocabulary } = useApp();
  return site.lang ?? vocabulary?.defaultLanguage;
}

/** Links stay in the vocabulary that is open, unless the query names a scheme or a project. */
export function useConceptUrl(): (resource: Pick<Summary, 'uri'>, query?: UrlQuery) => string {
  const { site, vocabulary } = useApp();
  return ({ uri }, query = {}) =>
    pageUrl(site, '/concept', { uri, scheme: query.project === undefined ? vocabulary?.id : undefined, ...query });
}

const subscribeToNothing = (): (() => void) => () => undefined;

/** False on the server, and in the browser until its script has taken over. */
export function useIsLive(): boolean {
  return useSyncExternalStore(
    subscribeToNothing,
    () => true,
    () => false,
  );
}
