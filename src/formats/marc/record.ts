// Defines a MARC 21 record, and which of its fields stand for which SKOS properties.

export interface Subfield {
  code: string;
  value: string;
}

export interface DataField {
  tag: string;
  subfields: Subfield[];
}

export interface MarcRecord {
  /** Empty if MARCXML leaves it out. */
  leader: string;
  controlFields: Map<string, string>;
  fields: DataField[];
}

/** Places in the leader. */
export const LEADER = { status: 5, type: 6, coding: 9, length: 24 };
export const AUTHORITY_TYPE = 'z';

/** The notes, by tag. `code` is the subfield that an export writes. */
export const NOTE_FIELDS: ReadonlyMap<string, { property: string; code: string }> = new Map(
  Object.entries({
    667: { property: 'skos:editorialNote', code: 'a' },
    670: { property: 'dcterms:source', code: 'a' },
    677: { property: 'skos:definition', code: 'a' },
    678: { property: 'skos:note', code: 'a' },
    680: { property: 'skos:scopeNote', code: 'i' },
    681: { property: 'skos:example', code: 'i' },
    682: { property: 'skos:changeNote', code: 'i' },
    688: { property: 'skos:historyNote', code: 'a' },
  }),
);

/** The kinds of mapping, by the codes that ISO 25964 gives them and that stand in $4. */
export const MAPPING_CODES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '=EQ': 'skos:exactMatch',
    '~EQ': 'skos:closeMatch',
    BM: 'skos:broadMatch',
    NM: 'skos:narrowMatch',
    RM: 'skos:relatedMatch',
  }),
);

/** The links within a vocabulary, by the first character of $w. */
export const RELATION_CODES: ReadonlyMap<string, string> = new Map(
  Object.entries({ g: 'skos:broader', h: 'skos:narrower', n: 'skos:related' }),
);

/** In $w of a synonym: the reference is not displayed. */
export const NOT_DISPLAYED = 'nnna';
/** In $7, this precedes the language of the field's text. */
export const LANGUAGE_MARK = '(bcp47)';

export function valuesOf({ subfields }: DataField, code: string): string[] {
  return subfields.filter((subfield) => subfield.code === code).map(({ value }) => value.trim());
}
