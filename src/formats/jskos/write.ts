// Writes schemes and concepts as JSKOS, one to a line.

import { groupBy } from '../../model/iterables.js';
import { propertyIri, SKOS } from '../../model/rdf/namespaces.js';
import { MAPPINGS } from '../../model/rdf/relations.js';
import type { Literal } from '../../model/rdf/values.js';
import type { SkosRecord } from '../record-formats.js';
import { CODE_FIELDS, LINK_FIELDS, NO_LANGUAGE, PAGE_FIELDS, TEXT_FIELDS } from './fields.js';

type Field = [name: string, value: unknown];

function byLanguage(field: string, texts: Literal[]): object {
  return Object.fromEntries(
    [...groupBy(texts, ({ lang }) => lang ?? NO_LANGUAGE)].map(([lang, group]) => {
      const values = group.map(({ value }) => value);
      return [lang, field === 'prefLabel' ? values[0] : values];
    }),
  );
}

/** A publisher or a source may be a name, which JSKOS has as an object with a label. */
function setOf(record: SkosRecord, property: string): object[] {
  const names = property.startsWith('dcterms:') ? record.texts(property) : [];
  return [
    ...record.links(property).map(({ uri }) => ({ uri })),
    ...names.map((name) => ({ prefLabel: byLanguage('prefLabel', [name]) })),
  ];
}

function mappingsOf(record: SkosRecord): object[] {
  return MAPPINGS.flatMap((property) =>
    record.links(property).map(({ uri }) => ({
      type: [propertyIri(property)],
      from: { memberSet: [{ uri: record.uri }] },
      to: { memberSet: [{ uri }] },
    })),
  );
}

function pagesOf(record: SkosRecord, field: string, property: string): string[] | string | undefined {
  const addresses = record.links(property).map(({ uri }) => uri);
  return field === 'url' ? addresses[0] : addresses;
}

function timeOf(at: number | null): string | undefined {
  return at === null ? undefined : new Date(at).toISOString();
}

function objectOf(record: SkosRecord): object {
  const fields: Field[] = [
    ['uri', record.uri],
    ['type', [SKOS + (record.kind === 'scheme' ? 'ConceptScheme' : 'Concept')]],
    ...[...CODE_FIELDS].map(([field, property]): Field => [field, record.texts(property).map(({ value }) => value)]),
    ...[...TEXT_FIELDS].map(([field, property]): Field => [field, byLanguage(field, record.texts(property))]),
    ...[...LINK_FIELDS].map(([field, property]): Field => [field, setOf(record, property)]),
    ...[...PAGE_FIELDS].map(([field, property]): Field => [field, pagesOf(record, field, property)]),
    ['mappings', mappingsOf(record)],
    ['deprecated', record.isDeprecated || undefined],
    ['created', timeOf(record.createdAt)],
    ['modified', timeOf(record.modifiedAt)],
  ];
  return Object.fromEntries(fields.filter(([, value]) => !(value instanceof Object) || Object.keys(value).length > 0));
}

export async function* writeJskos(batches: AsyncIterable<SkosRecord[]>): AsyncGenerator<string> {
  for await (const records of batches) yield records.map((record) => `${JSON.stringify(objectOf(record))}\n`).join('');
}
