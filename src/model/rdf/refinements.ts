// Understands the properties and classes that refine those of SKOS, be they well known or declared by the data.
//
// A statement with such a property is stored under the SKOS property, and its `statedAs` keeps the one that the data
// used. So every reader and every rule meets plain SKOS, and only an export has to turn it back, with `asStated`. A type
// is stored as it is, because the kind that follows from it is stored beside it.

import type { NamedEnds } from '../editing/change.js';
import { appendTo } from '../iterables.js';
import { type CreatableKind, hasOwnKind, type Kind, kindOf, type SavedLink } from '../resource.js';
import { NOTE_PROPERTIES } from '../search/terms.js';
import { isDeprecated, statusOf } from '../status.js';
import { withAncestors } from '../tree/cycles.js';
import { LABEL_PROPERTIES } from '../wording/stored-texts.js';
import {
  KNOWN_PROPERTIES,
  KNOWN_TYPES,
  MADS_HEADING_TYPES,
  SCHEMA_ORG_PROPERTIES,
  SCHEMA_ORG_TYPES,
} from './known-terms.js';
import { LITERAL_FORM, propertyIri, propertyName } from './namespaces.js';
import {
  BROADER,
  formOf,
  formsWith,
  INVERSE_OF,
  MAPPINGS,
  orient,
  SUBCLASS_OF,
  statementsOfLink,
  XL_RELATIONS,
} from './relations.js';
import { isBlank } from './uri.js';
import { type Description, type Properties, pushValue, typesOf, type Value } from './values.js';

export const SUBPROPERTY_OF = 'rdfs:subPropertyOf';
/** The relations by which data says what its own terms mean. */
export const DECLARING_RELATIONS: readonly string[] = [SUBCLASS_OF, SUBPROPERTY_OF, INVERSE_OF];

const NARROWER = 'skos:narrower';
const OPPOSITES = new Map([
  [BROADER, NARROWER],
  [NARROWER, BROADER],
]);
const NOTES = [...NOTE_PROPERTIES.values()];
const TAKE_LITERALS = [...LABEL_PROPERTIES, 'skos:notation', LITERAL_FORM];
/** What a declared property may count as. Of several, the first wins, so the most general note comes last. */
const REFINABLE = [
  ...LABEL_PROPERTIES,
  ...XL_RELATIONS,
  'skos:notation',
  ...NOTES.filter((note) => note !== 'skos:note'),
  'skos:note',
  BROADER,
  NARROWER,
];
const ANY_MAPPING = [...MAPPINGS, 'skos:mappingRelation'];
/** A variant of a MADS heading has the heading's type too, so labels come first. */
const KIND_ORDER: readonly CreatableKind[] = ['label', 'concept', 'collection', 'scheme'];

/** What the core namespaces mean is settled, whatever a file declares. */
export function mayRefine(property: string): boolean {
  return KNOWN_PROPERTIES.has(property) || property === propertyIri(property);
}

function fits(meaning: string, value: Value): boolean {
  return NOTES.includes(meaning) || TAKE_LITERALS.includes(meaning) === 'value' in value;
}

/** Publishers retire a concept by taking away its SKOS type and labels, and leave a plain name for those who look it up. */
function isRetiredFromSkos(properties: Properties): boolean {
  return 'rdfs:label' in properties && !('skos:prefLabel' in properties) && isDeprecated(statusOf(properties));
}

/** The term and all that it refines. The walk does not go on from a term whose meaning `isSettled`. */
function lineageOf(term: string, parents: Map<string, string[]>, isSettled: (term: string) => boolean): string[] {
  return [...withAncestors(term, (each) => (isSettled(each) ? [] : (parents.get(each) ?? [])))];
}

export class Refinements {
  private readonly superclasses: Map<string, string[]> = new Map();
  private readonly superproperties: Map<string, string[]> = new Map();
  private readonly inverses: Map<string, string[]> = new Map();
  private readonly meanings: Map<string, string | undefined> = new Map();
  private readonly kinds: Map<string, CreatableKind | undefined> = new Map();
  private readonly isFlat: boolean;

  /** `used` are the names of the properties that the data has. */
  constructor(declarations: Iterable<NamedEnds> = [], used: Iterable<string> = []) {
    for (const { source, relation, target } of declarations) {
      if (relation === SUBCLASS_OF) appendTo(this.superclasses, source, target);
      else if (relation === SUBPROPERTY_OF) appendTo(this.superproperties, propertyName(source), propertyName(target));
      else {
        appendTo(this.inverses, propertyName(source), propertyName(target));
        appendTo(this.inverses, propertyName(target), propertyName(source));
      }
    }
    this.isFlat = ![...used].some((name) => OPPOSITES.has(this.generalMeaningOf(name) ?? name));
  }

  /** Whether the property counts as another for a resource of any type. */
  concerns(property: string): boolean {
    return SCHEMA_ORG_PROPERTIES.has(property) || this.generalMeaningOf(property) !== undefined;
  }

  /** The SKOS property that this one counts as in the description of `subject`. */
  meaningOf(property: string, subject: Properties): string | undefined {
    const meaning = SCHEMA_ORG_PROPERTIES.get(property);
    if (meaning === undefined) return this.generalMeaningOf(property);
    if (hasOwnKind(kindOf(subject)) || !typesOf(subject).some((type) => SCHEMA_ORG_TYPES.has(type))) return undefined;
    // A set lists all its terms, and they are its tops only if there is no hierarchy.
    return meaning === 'skos:hasTopConcept' && !this.isFlat ? undefined : meaning;
  }

  /** The statements as they are stored. `subject` has the resource's types, if these are only some of its statements. */
  refine(properties: Properties, subject: Properties = properties): Properties {
    const refined: Properties = {};
    for (const [name, values] of Object.entries(properties)) {
      const meaning = this.meaningOf(name, subject);
      for (const stated of values) {
        const value = this.refineWithin(stated);
        if (meaning !== undefined && fits(meaning, value)) pushValue(refined, meaning, { ...value, statedAs: name });
        else pushValue(refined, name, value);
      }
    }
    return refined;
  }

  /** The same for a link that is stored under a refining property. Undefined for any other. */
  refineLink(link: SavedLink, subject: Properties): SavedLink | undefined {
    const meaning = this.meaningOf(link.relation, subject);
    if (meaning === undefined || !fits(meaning, { uri: link.target })) return undefined;
    const { relation, inverted, bit } = orient(formOf(meaning), link.source, link.target);
    const forms = formsWith(statementsOfLink(link).map(({ graph }) => ({ bit, graph, statedAs: link.relation })));
    const ends = inverted ? { source: link.target, target: link.source } : {};
    return { ...link, ...ends, ...forms, relation };
  }

  kindOfType(type: string): CreatableKind | undefined {
    if (!this.kinds.has(type)) {
      const lineage = lineageOf(type, this.superclasses, (each) => KNOWN_TYPES.has(each));
      const kinds = lineage.map((each) => KNOWN_TYPES.get(each));
      this.kinds.set(
        type,
        KIND_ORDER.find((kind) => kinds.includes(kind)),
      );
    }
    return this.kinds.get(type);
  }

  /** A type of SKOS itself goes before one that refines SKOS, and that before being a class. */
  kindOf({ uri, properties }: Description, classesAreConcepts = false): Kind {
    const plain = kindOf(properties);
    if (hasOwnKind(plain)) return plain;
    const types = typesOf(properties).filter((type) => !(isBlank(uri) && MADS_HEADING_TYPES.has(type)));
    const kinds = types.map((type) => this.kindOfType(type));
    const refined = KIND_ORDER.find((kind) => kinds.includes(kind));
    if (refined === 'concept' && isRetiredFromSkos(properties)) return plain;
    return refined ?? kindOf(properties, classesAreConcepts && !isBlank(uri));
  }

  private refineWithin(value: Value): Value {
    if ('properties' in value) return { ...value, properties: this.refine(value.properties) };
    return 'list' in value ? { ...value, list: value.list.map((item) => this.refineWithin(item)) } : value;
  }

  private generalMeaningOf(property: string): string | undefined {
    if (!this.meanings.has(property))
      this.meanings.set(property, mayRefine(property) ? this.declaredMeaningOf(property) : undefined);
    return this.meanings.get(property);
  }

  private declaredMeaningOf(property: string): string | undefined {
    const known = KNOWN_PROPERTIES.get(property);
    if (known !== undefined) return known;
    const inherited = this.inheritedBy(property);
    const opposite = (this.inverses.get(property) ?? [])
      .flatMap((inverse) => this.inheritedBy(inverse))
      .map((each) => OPPOSITES.get(each) ?? (ANY_MAPPING.includes(each) ? each : undefined));
    const all = [...inherited, ...opposite];
    // A mapping leads into another vocabulary, so it is never a parent, even if it is declared to be one as well.
    return ANY_MAPPING.some((mapping) => all.includes(mapping))
      ? undefined
      : REFINABLE.find((each) => all.includes(each));
  }

  private inheritedBy(property: string): string[] {
    const isSettled = (each: string): boolean => KNOWN_PROPERTIES.has(each) || !mayRefine(each);
    return lineageOf(property, this.superproperties, isSettled).map((each) => KNOWN_PROPERTIES.get(each) ?? each);
  }
}
