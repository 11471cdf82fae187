// Answers data extension requests, which fetch the properties of matched concepts.

import { z } from 'zod';
import { type Described, describeIds, endsWithoutNotes, plainTextsIn } from '../../core/read/described.js';
import { TermariumError } from '../../model/errors.js';
import { propertyIri, propertyName } from '../../model/rdf/namespaces.js';
import { MAPPINGS } from '../../model/rdf/relations.js';
import { tailOf } from '../../model/rdf/uri.js';
import { LABEL_FIELDS, NOTE_FIELDS } from '../../model/search/terms.js';
import { filterRanges, isInRange } from '../../model/text/language.js';
import { conceptsAt, type Named, nameOf, preferenceOf, type Service } from './service.js';

const MAX_EXTENDED = 500;
const MAX_PROPERTIES = 50;

/** Those that are proposed. Any other works too, by its IRI. */
export const PROPERTIES: readonly Named[] = [
  ...LABEL_FIELDS,
  'notation',
  'broader',
  'narrower',
  'related',
  ...NOTE_FIELDS,
  ...MAPPINGS.map(tailOf),
].map((name) => ({
  id: `skos:${name}`,
  name: name
    .replace(/^pref/, 'preferred')
    .replace(/^alt/, 'alternative')
    .replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`),
}));

export const LANGUAGE_SETTING = {
  name: 'lang',
  label: 'Language',
  help_text: 'A tag such as en; empty for all languages',
  type: 'text',
  default: '',
};

export const extendQuery = z.object({
  ids: z.array(z.string()),
  properties: z
    .array(z.object({ id: z.string(), settings: z.looseObject({ lang: z.string().optional() }).optional() }))
    .max(MAX_PROPERTIES),
});

export function propertyOf(id: string): string {
  return PROPERTIES.some((each) => each.id === `skos:${id}`) ? `skos:${id}` : propertyName(propertyIri(id));
}

export type ExtensionCell = { str: string } | Named;

export function valuesOf(
  service: Service,
  described: Described,
  id: string,
  lang: string | undefined,
): ExtensionCell[] {
  const property = propertyOf(id);
  const { project } = described.resource;
  const texts = plainTextsIn(described, property);
  const ranges = lang ? filterRanges(lang) : undefined;
  const ends = endsWithoutNotes(described, property);
  return [
    ...texts
      .filter((text) => ranges?.some((range) => isInRange(text.lang ?? '', range)) ?? true)
      .map(({ value }) => ({ str: value })),
    ...ends.map((end) =>
      end.kind === 'concept' ? { id: end.uri, name: nameOf(end, preferenceOf(service, project)) } : { str: end.uri },
    ),
  ];
}

export async function extend(service: Service, { ids, properties }: z.output<typeof extendQuery>): Promise<object> {
  if (ids.length > MAX_EXTENDED)
    throw new TermariumError('too-large', `extend: it has ${ids.length} ids, and may have ${MAX_EXTENDED} at most`);
  const found = await describeIds(service.database, [...(await conceptsAt(service, ids)).values()], {
    withNotes: true,
  });
  const byUri = new Map(found.map((described) => [described.resource.uri, described]));
  const rowOf = (described: Described | undefined): object =>
    Object.fromEntries(
      properties.map(({ id, settings }) => [
        id,
        described ? valuesOf(service, described, id, settings?.lang ?? service.lang) : [],
      ]),
    );
  return {
    meta: properties.map(({ id }) => ({ id, name: PROPERTIES.find((each) => each.id === propertyOf(id))?.name ?? id })),
    rows: Object.fromEntries(ids.map((id) => [id, rowOf(byUri.get(id))])),
  };
}
