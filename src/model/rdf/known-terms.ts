// Lists the terms of well-known vocabularies that say what a SKOS term says, so that a file need not declare them.

import type { CreatableKind } from '../resource.js';
import { LITERAL_FORM, propertyName, SKOS, SKOSXL } from './namespaces.js';

const ISO = 'http://purl.org/iso25964/skos-thes#';
const GETTY = 'http://vocab.getty.edu/ontology#';
const MADS = 'http://www.loc.gov/mads/rdf/v1#';
export const OBO = 'http://purl.obolibrary.org/obo/';
export const OBO_IN_OWL = 'http://www.geneontology.org/formats/oboInOwl#';
const SCHEMA_ORG = ['http://schema.org/', 'https://schema.org/'];

/** Local names, separated by spaces, under what they mean. */
type Table<Meaning extends string> = [meaning: Meaning, localNames: string][];

function termsIn<Meaning extends string>(namespace: string, table: Table<Meaning>): [string, Meaning][] {
  return table.flatMap(([meaning, names]) =>
    names.split(' ').map((name): [string, Meaning] => [namespace + name, meaning]),
  );
}

function byName(terms: [string, string][]): ReadonlyMap<string, string> {
  return new Map(terms.map(([iri, meaning]) => [propertyName(iri), meaning]));
}

/** The SKOS property that each counts as. Getty's `…Extended` properties skip levels, so they are not here. */
export const KNOWN_PROPERTIES: ReadonlyMap<string, string> = byName([
  ...termsIn(ISO, [
    ['skos:broader', 'broaderGeneric broaderPartitive broaderInstantial'],
    ['skos:narrower', 'narrowerGeneric narrowerPartitive narrowerInstantial'],
    ['skos:member', 'subGroup'],
    ['openskos:inCollection', 'superGroup'],
    ['skos:inScheme', 'microThesaurusOf'],
  ]),
  ...termsIn(GETTY, [
    ['skos:broader', 'broader broaderPreferred broaderNonPreferred broaderGeneric broaderPartitive broaderInstantial'],
    ['skos:narrower', 'narrower'],
  ]),
  ...termsIn(OBO, [
    ['skos:altLabel', 'IAO_0000118'],
    ['skos:definition', 'IAO_0000115'],
    ['skos:example', 'IAO_0000112'],
    ['skos:editorialNote', 'IAO_0000116 IAO_0000232'],
  ]),
  ...termsIn(OBO_IN_OWL, [
    ['skos:altLabel', 'hasSynonym hasExactSynonym hasRelatedSynonym hasBroadSynonym hasNarrowSynonym'],
  ]),
  ...termsIn(MADS, [
    ['skos:prefLabel', 'authoritativeLabel'],
    ['skosxl:altLabel', 'hasVariant'],
    ['skosxl:hiddenLabel', 'hasHiddenVariant'],
    [LITERAL_FORM, 'variantLabel'],
    ['skos:notation', 'code'],
    ['skos:note', 'note'],
    ['skos:definition', 'definitionNote'],
    ['skos:scopeNote', 'scopeNote'],
    ['skos:example', 'exampleNote'],
    ['skos:historyNote', 'historyNote'],
    ['skos:changeNote', 'changeNote deletionNote'],
    ['skos:editorialNote', 'editorialNote'],
    ['skos:broader', 'hasBroaderAuthority'],
    ['skos:narrower', 'hasNarrowerAuthority'],
    ['skos:related', 'hasReciprocalAuthority'],
    ['skos:exactMatch', 'hasExactExternalAuthority'],
    ['skos:closeMatch', 'hasCloseExternalAuthority'],
    ['skos:broadMatch', 'hasBroaderExternalAuthority'],
    ['skos:narrowMatch', 'hasNarrowerExternalAuthority'],
    ['skos:relatedMatch', 'hasReciprocalExternalAuthority'],
    ['skos:inScheme', 'isMemberOfMADSScheme'],
    ['skos:topConceptOf', 'isTopMemberOfMADSScheme'],
    ['skos:hasTopConcept', 'hasTopMemberOfMADSScheme'],
    ['openskos:inCollection', 'isMemberOfMADSCollection'],
    ['skos:member', 'hasMADSCollectionMember'],
  ]),
]);

/** People, books and places have a `schema:name` too, so these count only for the types in `SCHEMA_ORG_TYPES`. */
export const SCHEMA_ORG_PROPERTIES: ReadonlyMap<string, string> = byName(
  SCHEMA_ORG.flatMap((namespace) =>
    termsIn(namespace, [
      ['skos:prefLabel', 'name'],
      ['skos:altLabel', 'alternateName'],
      ['skos:definition', 'description'],
      ['skos:notation', 'termCode codeValue'],
      ['skos:inScheme', 'inDefinedTermSet inCodeSet'],
      ['skos:hasTopConcept', 'hasDefinedTerm hasCategoryCode'],
    ]),
  ),
);

export const SCHEMA_ORG_TYPES: ReadonlyMap<string, CreatableKind> = new Map(
  SCHEMA_ORG.flatMap((namespace) =>
    termsIn<CreatableKind>(namespace, [
      ['concept', 'DefinedTerm CategoryCode'],
      ['scheme', 'DefinedTermSet CategoryCodeSet'],
    ]),
  ),
);

/** MADS gives these to the parts of a compound heading too. Those are blank nodes, and no concepts. */
export const MADS_HEADING_TYPES: ReadonlyMap<string, CreatableKind> = new Map(
  termsIn<CreatableKind>(MADS, [
    ['concept', 'Authority Topic Geographic Temporal GenreForm Language Occupation Title NameTitle ComplexSubject'],
    ['concept', 'HierarchicalGeographic PersonalName CorporateName ConferenceName FamilyName'],
  ]),
);

/** The kind of resource that each class makes, and with it each of its subclasses. */
export const KNOWN_TYPES: ReadonlyMap<string, CreatableKind> = new Map([
  ...termsIn<CreatableKind>(SKOS, [
    ['concept', 'Concept'],
    ['collection', 'Collection OrderedCollection'],
    ['scheme', 'ConceptScheme'],
  ]),
  ...termsIn<CreatableKind>(SKOSXL, [['label', 'Label']]),
  ...termsIn<CreatableKind>(ISO, [
    ['collection', 'ConceptGroup ThesaurusArray'],
    ['label', 'PreferredTerm SimpleNonPreferredTerm SplitNonPreferredTerm'],
  ]),
  ...termsIn<CreatableKind>(GETTY, [['concept', 'Concept']]),
  ...termsIn<CreatableKind>(MADS, [
    ['collection', 'MADSCollection'],
    ['scheme', 'MADSScheme'],
    ['label', 'Variant'],
  ]),
  ...MADS_HEADING_TYPES,
  ...SCHEMA_ORG_TYPES,
]);
