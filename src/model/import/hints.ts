// Defines what a file can tell an import beside its statements.

import type { EntityTables, Residuals } from '../icd/entity.js';
import type { Properties } from '../rdf/values.js';
import type { SchemeSettings } from '../scheme-settings.js';

/** How a file describes the institution that it comes from. */
export interface InstitutionOrigin {
  code: string;
  uri?: string;
  uuid?: string;
  name?: string;
  statusWorkflow?: boolean;
  properties?: Properties;
}

/** How a file describes its project. It counts only when the import creates the project. */
export interface ProjectOrigin {
  code?: string;
  uri?: string;
  uuid?: string;
  shortcode?: string;
  title?: string;
  description?: string;
  properties?: Properties;
  institution?: InstitutionOrigin;
}

/** What a file says about an ICD entity that it does not describe. */
export interface Amendment {
  uri: string;
  changes: Partial<EntityTables & Residuals>;
  /** Its children, in order. */
  children?: string[];
}

/** What a file says beside its statements. */
export type Hint =
  | { type: 'project'; origin: ProjectOrigin }
  | ({ type: 'amendment' } & Amendment)
  /** Its linearization rows only repeat those of the original, which may have been edited since. */
  | { type: 'translation' }
  /** It is a sheet that we exported, when the project's last change had this time. */
  | { type: 'exported'; at: number }
  /** For a scheme that is new to the project. The id is a wish, which gets a number if it is taken. */
  | { type: 'scheme'; uri: string; settings: Partial<SchemeSettings> };
