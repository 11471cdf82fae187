// Defines the settings of a scheme, which are stored beside its statements, and the IRIs that they give to new items.

import { invalid } from './errors.js';
import { checkCode } from './project.js';
import { checkIri, isUuid } from './rdf/uri.js';
import type { NotationOrder } from './text/collation.js';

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
  /** Extra settings that an API keeps for its own clients, as JSON text under the API's name. */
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

export function checkSchemeSettings(settings: SchemeSettings): SchemeSettings {
  const { id, order, notationOrder, readOnly, hidden, uriPattern, idStrategy, annex } = settings;
  checkCode(id, 'scheme id');
  if (uriPattern !== null && !checkIri(uriPattern, 'uriPattern').includes('%s'))
    throw invalid('uriPattern: it needs %s where the id goes');
  return { id, order, notationOrder, readOnly, hidden, uriPattern, idStrategy, annex };
}

export function idInUri(id: string): string {
  return encodeURIComponent(id).replaceAll('%2F', '/');
}

/** The IRI for a new item: by its scheme's pattern if there is one, else under the scheme's IRI or as a URN. */
export function mintUri(id: string, scheme?: { uri: string; settings: SchemeSettings }): string {
  if (scheme?.settings.uriPattern) return scheme.settings.uriPattern.replace('%s', () => id);
  if (!scheme) return `urn:uuid:${id}`;
  if (scheme.uri.endsWith(':')) return scheme.uri + id;
  if (!/^https?:/.test(scheme.uri)) return isUuid(id) ? `urn:uuid:${id}` : `${scheme.uri}:${id}`;
  if (/[/#]$/.test(scheme.uri)) return scheme.uri + id;
  return `${scheme.uri}${scheme.uri.includes('#') ? '-' : '/'}${id}`;
}
