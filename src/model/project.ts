import { invalid } from './errors.js';
import type { Prefixes } from './rdf/namespaces.js';
import { checkIri, isUuid } from './rdf/uri.js';
import type { Properties } from './rdf/values.js';
import type { NotationOrder } from './text/collation.js';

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
  /** Settings for one kind of content or one API, as JSON text, by its name. */
  annex: Record<string, string>;
  createdAt: number;
  changedAt: number;
}

export const SIBLING_ORDERS = ['label', 'notation', 'position'] as const;
export type SiblingOrder = (typeof SIBLING_ORDERS)[number];

/** How a new item gets its id: its uuid, the next number in the scheme, or from whoever creates it. */
export const ID_STRATEGIES = ['uuid', 'numeric', 'manual'] as const;
export type IdStrategy = (typeof ID_STRATEGIES)[number];

export interface SchemeSettings {
  /** The short name in routes and on the command line. */
  id: string;
  order: SiblingOrder;
  notationOrder: NotationOrder;
  readOnly: boolean;
  /** Left off the home page. It hides nothing else. */
  hidden: boolean;
  /** For the IRIs of new items; `%s` stands for the item's id. */
  uriPattern: string | null;
  /** Null leaves it to the API: numbers through Atramhasis, uuids otherwise. */
  idStrategy: IdStrategy | null;
  /** What an API keeps about the scheme for its own clients, as JSON text, by the API's name. */
  annex: Record<string, string>;
}

export function defaultSchemeSettings(id: string): SchemeSettings {
  return {
    id,
    order: 'label',
    notationOrder: 'natural',
    readOnly: false,
    hidden: false,
    uriPattern: null,
    idStrategy: null,
    annex: {},
  };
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

export function mintUri(id: string, scheme?: { uri: string; settings: SchemeSettings }): string {
  if (scheme?.settings.uriPattern) return scheme.settings.uriPattern.replace('%s', () => id);
  if (!scheme || !/^https?:/.test(scheme.uri)) return !scheme || isUuid(id) ? `urn:uuid:${id}` : `${scheme.uri}:${id}`;
  if (/[/#]$/.test(scheme.uri)) return scheme.uri + id;
  return `${scheme.uri}${scheme.uri.includes('#') ? '-' : '/'}${id}`;
}

export function checkSchemeSettings(settings: SchemeSettings): SchemeSettings {
  const { id, order, notationOrder, readOnly, hidden, uriPattern, idStrategy, annex } = settings;
  checkCode(id, 'scheme id');
  if (uriPattern !== null && !checkIri(uriPattern, 'uriPattern').includes('%s'))
    throw invalid('uriPattern: it needs %s where the id goes');
  return { id, order, notationOrder, readOnly, hidden, uriPattern, idStrategy, annex };
}
