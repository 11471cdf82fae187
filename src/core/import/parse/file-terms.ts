// Notes which classes and properties a file uses and declares, and tells from that what its subjects are.

import type { NamedEnds } from '../../../model/editing/change.js';
import { KNOWN_TYPES } from '../../../model/rdf/known-terms.js';
import { DECLARING_RELATIONS, Refinements } from '../../../model/rdf/refinements.js';
import { SUBCLASS_OF } from '../../../model/rdf/relations.js';
import { isBlank } from '../../../model/rdf/uri.js';
import { type Description, type Properties, referencesIn } from '../../../model/rdf/values.js';
import { CLASS_TYPES, type Kind } from '../../../model/resource.js';
import { isBareTarget, isOnlyTyped } from '../../../model/tree/bare-targets.js';
import { detached } from './detached.js';

interface Statements {
  subjects(): Iterable<string>;
  read(subject: string): Properties;
}

export class FileTerms {
  /** The classes that something has as its type. */
  readonly types: Set<string> = new Set();
  readonly declarations: NamedEnds[] = [];
  classesAreConcepts = false;
  private refinements: Refinements = new Refinements();
  private hasClasses = false;
  private hasRefiningProperties = false;
  private readonly onlyTyped: Set<string> = new Set();
  private readonly bareTargets: Set<string> = new Set();

  noteReference(subject: string, property: string, uri: string): void {
    if (property === 'rdf:type') {
      if (!this.types.has(uri)) this.types.add(detached(uri));
      this.hasClasses ||= CLASS_TYPES.includes(uri) && !isBlank(subject);
    } else if (DECLARING_RELATIONS.includes(property) && !isBlank(uri))
      this.declarations.push({ source: detached(subject), relation: property, target: detached(uri) });
  }

  /** Is told each series of statements about one subject. */
  noteRun(subject: string, run: Properties, isFirst: boolean): void {
    if (!isOnlyTyped(run)) this.onlyTyped.delete(subject);
    else if (isFirst) this.onlyTyped.add(detached(subject));
  }

  /** To be called when the file is read, and again with the declarations of the project that it goes into. */
  understand(properties: Iterable<string>, stored: NamedEnds[] = []): void {
    const used = [...properties];
    const refinements = new Refinements([...this.declarations, ...stored], used);
    this.refinements = refinements;
    this.hasRefiningProperties = used.some((name) => refinements.concerns(name));
    const isOfConcepts = (type: string): boolean => refinements.kindOfType(type) === 'concept';
    this.classesAreConcepts =
      this.hasClasses && ![...this.types].some(isOfConcepts) && !this.onlyExtendsSkos(isOfConcepts);
  }

  /** Whether it declares kinds of concept for other files to use. A hierarchy below `skos:Concept` is more than that. */
  private onlyExtendsSkos(isOfConcepts: (type: string) => boolean): boolean {
    const subclasses = this.declarations.filter(
      ({ relation, target }) => relation === SUBCLASS_OF && isOfConcepts(target),
    );
    return subclasses.length > 0 && subclasses.every(({ target }) => KNOWN_TYPES.has(target));
  }

  /** Reads the file again, but only if it has a concept of which it says nothing but its type. */
  findBareTargets(file: Statements): void {
    const isConcept = (uri: string): boolean => this.kindOf({ uri, properties: file.read(uri) }) === 'concept';
    const usedBy = new Map([...this.onlyTyped].filter(isConcept).map((uri) => [uri, new Set<string>()]));
    if (usedBy.size === 0) return;
    for (const subject of file.subjects())
      for (const [name, values] of Object.entries(file.read(subject)))
        for (const uri of referencesIn(values)) usedBy.get(uri)?.add(name);
    for (const [uri, properties] of usedBy) if (isBareTarget([...properties])) this.bareTargets.add(uri);
  }

  refine(properties: Properties): Properties {
    return this.hasRefiningProperties ? this.refinements.refine(properties) : properties;
  }

  kindOf(description: Description): Kind {
    if (this.bareTargets.has(description.uri)) return 'other';
    return this.refinements.kindOf(description, this.classesAreConcepts);
  }
}
