// Defines the settings of a project as its history records them, the ICD settings among them.

import { ENTITY_PREFIX } from './icd/defaults.js';
import type { Project } from './project.js';

export interface IcdSettings {
  /** New entities get this and nine digits. */
  iriPrefix: string;
  /** By entity type, the entities at or below which it holds. */
  typeRoots: Record<string, string[]>;
  /** By axis, the entity at or below which its values lie. */
  topClasses: Record<string, string>;
}

export interface ReleaseSettings extends IcdSettings {
  /** These, and what has them below it, cannot move under a retired branch. */
  released: string[];
}

export const DEFAULT_ICD_SETTINGS: IcdSettings = { iriPrefix: ENTITY_PREFIX, typeRoots: {}, topClasses: {} };

export interface AllSettings
  extends Pick<Project, 'code' | 'title' | 'description' | 'defaultLanguage' | 'private' | 'properties' | 'prefixes'>,
    ReleaseSettings {
  /** Whether it has been given ICD settings, which makes all its concepts ICD entities. */
  icd: boolean;
}

/** What a summary or a page calls each setting. */
export const SETTING_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    code: 'code',
    title: 'title',
    description: 'description',
    defaultLanguage: 'default language',
    private: 'privacy',
    properties: 'properties',
    prefixes: 'prefixes',
    icd: 'use for ICD',
    iriPrefix: 'IRI prefix',
    typeRoots: 'type roots',
    topClasses: 'top classes',
    released: 'released entities',
  } satisfies Record<keyof AllSettings, string>),
);

/** They are stored as JSON in the project's `annex`, which holds the settings for particular kinds of content. */
export function icdSettingsOf({ annex }: Project): IcdSettings {
  return { ...DEFAULT_ICD_SETTINGS, ...(annex.icd && JSON.parse(annex.icd)) };
}
