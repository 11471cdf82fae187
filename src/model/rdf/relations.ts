// Maps properties to relations. Several properties may state one relation, as `skos:broader` and `skos:narrower` do.

import type { Kind } from '../resource.js';
import { RDF_NIL } from './namespaces.js';
import { fitsIndex } from './uri.js';
import type { Manner, Reference, Value } from './values.js';

export const BROADER = 'skos:broader';
export const MEMBER_OF = 'openskos:inCollection';
export const IN_SCHEME = 'skos:inScheme';
export const TOP_CONCEPT_OF = 'skos:topConceptOf';
export const RELATED = 'skos:related';
export const REPLACED_BY = 'dcterms:isReplacedBy';
export const SUPERORDINATE = 'isothes:superOrdinate';
export const MEMBER = 'skos:member';
export const MEMBER_LIST = 'skos:memberList';
export const SUBCLASS_OF = 'rdfs:subClassOf';
export const INVERSE_OF = 'owl:inverseOf';
export const XL_RELATIONS: readonly string[] = ['skosxl:prefLabel', 'skosxl:altLabel', 'skosxl:hiddenLabel'];

/** One way to state a link. An inverted form is a statement by the link's target. */
export interface Form {
  property: string;
  relation: string;
  inverted: boolean;
  bit: number;
}

/** What is stored about a link beside its two ends. */
export interface LinkState {
  /** The bits of the forms in which it is stated. */
  stated: number;
  /** Its place among the links to the same target, for the relations that have an order. */
  position: string | null;
  /** Its place among the links from the same source: the first parent has the lowest. */
  ordinal: number;
  /** Each form in each of its manners (`''` is the default graph); null when all are plain and in the default graph. */
  graphs: [bit: number, graph: string, statedAs?: string][] | null;
}

export type LinkForms = Pick<LinkState, 'stated' | 'graphs'>;

/** One statement of a link. */
export interface LinkStatement extends Manner {
  bit: number;
}

export const UNSTATED_LINK: LinkForms = { stated: 0, graphs: null };

/** The bits of a relation's first two forms: its own property, and the inverse, which the target states. */
export const STATED_BY_SOURCE = 1;
export const STATED_BY_TARGET = 2;
/** No relation has more forms than this has bits. */
const FORM_BITS = [1, 2, 4, 8];

/** Forms by relation; `^` marks the inverted ones. Their order gives the stored bits: append only. */
const SPELLINGS: Record<string, string[]> = {
  [BROADER]: [BROADER, '^skos:narrower', SUBCLASS_OF],
  [MEMBER_OF]: [MEMBER_OF, `^${MEMBER}`, `^${MEMBER_LIST}`, 'openskos:inSkosCollection'],
  [TOP_CONCEPT_OF]: [TOP_CONCEPT_OF, '^skos:hasTopConcept'],
  [RELATED]: [RELATED, `^${RELATED}`],
  'skos:exactMatch': ['skos:exactMatch', '^skos:exactMatch'],
  'skos:closeMatch': ['skos:closeMatch', '^skos:closeMatch'],
  'skos:relatedMatch': ['skos:relatedMatch', '^skos:relatedMatch'],
  'skos:broadMatch': ['skos:broadMatch', '^skos:narrowMatch'],
  [REPLACED_BY]: [REPLACED_BY, '^dcterms:replaces', 'openskos:isReplacedBy', '^openskos:replaces'],
  [SUPERORDINATE]: [SUPERORDINATE, '^isothes:subordinateArray'],
};

const formsByRelation = new Map<string, Form[]>(
  Object.entries(SPELLINGS).map(([relation, spellings]) => [
    relation,
    spellings.map((spelling, index) => ({
      property: spelling.replace('^', ''),
      relation,
      inverted: spelling.startsWith('^'),
      bit: 1 << index,
    })),
  ]),
);
// Reversed, so that a symmetric property finds its forward form.
const formsByProperty = new Map(
  [...formsByRelation.values()]
    .flat()
    .reverse()
    .map((form) => [form.property, form]),
);

/** The relations that a target can state too. */
export const TWO_WAY_RELATIONS: readonly string[] = [...formsByRelation.keys()];

function plainForm(property: string): Form {
  return { property, relation: property, inverted: false, bit: STATED_BY_SOURCE };
}

export function formsOf(relation: string): Form[] {
  return formsByRelation.get(relation) ?? [plainForm(relation)];
}

/** The form that a property states. `rdfs:subClassOf` is the hierarchy only where classes stand in for concepts. */
export function formOf(property: string, classesAreConcepts = false): Form {
  if (property === SUBCLASS_OF && !classesAreConcepts) return plainForm(property);
  return formsByProperty.get(property) ?? plainForm(property);
}

export function isSymmetric(relation: string): boolean {
  return formsByRelation.get(relation)?.[1]?.property === relation;
}

/** A symmetric link is stored from the lower URI to the higher, so that it has one row. */
export function orient(form: Form, subject: string, object: string): Form {
  return isSymmetric(form.relation) && subject > object ? { ...form, inverted: true, bit: STATED_BY_TARGET } : form;
}

/** The relation from a child to a parent of this kind. */
export function relationUnder(parent: Kind): string {
  return parent === 'collection' ? MEMBER_OF : BROADER;
}

export function isOrdered(relation: string): boolean {
  return relation === BROADER || relation === MEMBER_OF || relation === TOP_CONCEPT_OF;
}

/** Statements that become link rows; all others stay in the resource's document. */
export function isLink(property: string, value: Value): value is Reference {
  return (
    'uri' in value &&
    property !== 'rdf:type' &&
    property !== MEMBER_LIST &&
    value.uri !== RDF_NIL &&
    fitsIndex(value.uri)
  );
}

/** The members of a `skos:memberList`, unless it holds something that link rows could not give back. */
export function listedMembers(values: Value[]): Reference[] | undefined {
  const [only] = values;
  if (values.length !== 1 || !only || !('list' in only)) return undefined;
  const members = only.list.filter((item) => isLink(MEMBER, item));
  return new Set(members.map(({ uri }) => uri)).size === only.list.length ? members : undefined;
}

export function statementsOfLink({ stated, graphs }: LinkForms): LinkStatement[] {
  if (!graphs) return FORM_BITS.filter((bit) => stated & bit).map((bit) => ({ bit }));
  return graphs.map(([bit, graph, statedAs]) => ({ bit, graph: graph || undefined, statedAs }));
}

export function hasStatement(link: LinkForms, { bit, graph, statedAs }: LinkStatement): boolean {
  return statementsOfLink(link).some((each) => each.bit === bit && each.graph === graph && each.statedAs === statedAs);
}

/** The link after one more statement of it. */
export function alsoStated(link: LinkForms, statement: LinkStatement): LinkForms {
  const stated = link.stated | statement.bit;
  const isPlain = statement.graph === undefined && statement.statedAs === undefined;
  if ((!link.graphs && isPlain) || hasStatement(link, statement)) return { stated, graphs: link.graphs };
  const graphs: LinkForms['graphs'] = [...statementsOfLink(link), statement].map(({ bit, graph = '', statedAs }) =>
    statedAs === undefined ? [bit, graph] : [bit, graph, statedAs],
  );
  return { stated, graphs };
}

export function formsWith(statements: LinkStatement[], earlier: LinkForms = UNSTATED_LINK): LinkForms {
  return statements.reduce(alsoStated, { stated: earlier.stated, graphs: earlier.graphs });
}

/** A project's own relation types: each property with its inverse, itself if it is symmetric. */
export type Inverses = ReadonlyMap<string, string>;

/** Links of one relation as seen from their source, or with `inverted` from their target. */
export interface Side {
  relation: string;
  inverted: boolean;
}

/** The name under which an end shows a link; none for the target of a one-way property. */
export function nameOf({ relation, inverted }: Side, inverses: Inverses): string | undefined {
  if (!inverted) return relation;
  return formsByRelation.get(relation)?.[1]?.property ?? inverses.get(relation);
}

/** Everywhere that the values of a property may be stored. */
export function sidesOf(form: Form, inverses: Inverses): Side[] {
  const own: Side = { relation: form.relation, inverted: form.inverted };
  if (isSymmetric(form.relation)) return [own, { ...own, inverted: !own.inverted }];
  const inverse = formsByRelation.has(form.relation) ? undefined : inverses.get(form.relation);
  return inverse === undefined ? [own] : [own, { relation: inverse, inverted: true }];
}

export function isBuiltIn(relation: string): boolean {
  return formsByRelation.has(relation) || relation === IN_SCHEME || XL_RELATIONS.includes(relation);
}

export const MAPPINGS: readonly string[] = ['exact', 'close', 'broad', 'narrow', 'related'].map(
  (kind) => `skos:${kind}Match`,
);

/** The plain twin of a SKOS-XL label property. Any other property is its own. */
export function plainProperty(property: string): string {
  return XL_RELATIONS.includes(property) ? property.replace('skosxl:', 'skos:') : property;
}

/** Whether every statement of the link is made by this end, and none by the other. */
export function isStatedOnlyBy(
  end: 'source' | 'target',
  relation: string,
  { stated }: Pick<LinkState, 'stated'>,
): boolean {
  return formsOf(relation).every(({ bit, inverted }) => (stated & bit) === 0 || inverted === (end === 'target'));
}
