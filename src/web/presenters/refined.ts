// Adds to a page what SKOS alone does not say: kinds of parent, the members of arrays, and the sources of labels.

import type { Database } from '../../core/database.js';
import { listLinks } from '../../core/read/links.js';
import type { ResourceView } from '../../core/read/resources.js';
import type { Actor } from '../../model/access.js';
import { appendTo, unique } from '../../model/iterables.js';
import { KNOWN_PROPERTIES } from '../../model/rdf/known-terms.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { BROADER, MEMBER, XL_RELATIONS } from '../../model/rdf/relations.js';
import { filtered, isEmpty, literalsOf, type Properties, without } from '../../model/rdf/values.js';
import { propertyTitle } from '../common/names.js';
import type { PropertyRow, Shown } from '../common/shown.js';
import { type KnownResources, nameOfProperty, rowsOf, withAside } from './values.js';

export const ARRAYS = 'isothes:subordinateArray';
/** Further arrays stand as links only. */
const MAX_OPEN_ARRAYS = 20;
/** Nearly every label of some vocabularies has these, so they alone are no reason to list it. */
const ROUTINE = ['dcterms:created', 'dcterms:modified', 'dcterms:dateSubmitted', 'skos:inScheme', 'skos:notation'];

/** "generic" for `isothes:broaderGeneric` and `isothes:narrowerGeneric`, and the vocabulary's word for a property of its own. */
function kindOfParent(property: string, known: KnownResources): string[] {
  if (!KNOWN_PROPERTIES.has(property)) return [nameOfProperty(property, known).toLowerCase()];
  return /^(?:Broader|Narrower) (.+)/.exec(propertyTitle(property))?.slice(1) ?? [];
}

export function withKindsOfParent(
  row: PropertyRow,
  { links, incoming }: ResourceView,
  known: KnownResources,
): PropertyRow {
  if (row.property !== BROADER && row.property !== 'skos:narrower') return row;
  const kinds = new Map<string, string[]>();
  for (const [property, { items, countsAs }] of [...Object.entries(links), ...Object.entries(incoming)])
    for (const { uri } of countsAs === row.property ? items : [])
      for (const kind of kindOfParent(property, known)) appendTo(kinds, uri, kind);
  const asideOf = (value: Shown): string | undefined =>
    ('link' in value && unique(kinds.get(value.link.uri) ?? []).join(', ')) || undefined;
  return { ...row, values: row.values.map((value) => withAside(value, asideOf(value))) };
}

export async function withMembersOfArrays(
  database: Database,
  actor: Actor,
  row: PropertyRow,
  address: { project: string; lang?: string },
): Promise<PropertyRow> {
  if (row.property !== ARRAYS) return row;
  const values: Shown[] = [];
  for (const [index, value] of row.values.entries()) {
    if (index >= MAX_OPEN_ARRAYS || !('link' in value) || value.link.kind !== 'collection') values.push(value);
    else
      values.push({
        ...value,
        members: await listLinks(database, actor, { ...address, uri: value.link.uri, property: MEMBER }),
      });
  }
  return { ...row, values };
}

/** A row for each SKOS-XL label of which more is said than its text. `linked` has those that are resources. */
export function aboutLabels(
  { properties, links }: ResourceView,
  linked: Map<string, Properties>,
  known: KnownResources,
): PropertyRow[] {
  return XL_RELATIONS.flatMap((property) => {
    const nested = properties[property]?.flatMap((value) => ('properties' in value ? [value.properties] : [])) ?? [];
    const labels = [...(links[property]?.items.map(({ uri }) => linked.get(uri) ?? {}) ?? []), ...nested];
    return labels.flatMap((label) => {
      const [form] = literalsOf(label, LITERAL_FORM);
      const facts = filtered(without(label, ['rdf:type', LITERAL_FORM]), (name) => !name.startsWith('openskos:'));
      if (!form || isEmpty(without(facts, ROUTINE))) return [];
      return { property, name: form.value, values: [{ rows: rowsOf(facts, known) }] };
    });
  });
}
