// Counts the resources that an import reads, and warns of untidy ones.

import { doubledLabels } from '../../../model/editing/rules.js';
import type { Counts } from '../../../model/import/report.js';
import { Tally } from '../../../model/iterables.js';
import { SKOS, SKOSXL } from '../../../model/rdf/namespaces.js';
import { BROADER, RELATED } from '../../../model/rdf/relations.js';
import { isBlank, namespaceOf } from '../../../model/rdf/uri.js';
import { hasType, type Properties } from '../../../model/rdf/values.js';
import { CONCEPT, type Kind, kindOf, ORDERED_COLLECTION, type Resource } from '../../../model/resource.js';
import type { LinkedLabels } from '../../../model/search/terms.js';
import type { FileLink } from '../parse/file-links.js';
import type { Warnings } from '../parse/warnings.js';

const COUNTED: [keyof Counts, string][] = [
  ['collections', `${SKOS}Collection`],
  ['orderedCollections', ORDERED_COLLECTION],
  ['schemes', `${SKOS}ConceptScheme`],
  ['xlLabels', `${SKOSXL}Label`],
];

/** For resources whose type refines one of SKOS. */
const COUNTS_OF_KINDS = new Map<Kind, keyof Counts>([
  ['collection', 'collections'],
  ['scheme', 'schemes'],
  ['label', 'xlLabels'],
]);

export class FileCounts {
  readonly counts: Counts = { concepts: 0, collections: 0, orderedCollections: 0, schemes: 0, xlLabels: 0 };
  /** How many concepts each namespace has. */
  readonly namespaces: Tally<string> = new Tally();
  /** Whether the file speaks of any concept, be it one that only the project declares. */
  hasConcepts = false;
  private readonly warnings: Warnings;

  constructor(warnings: Warnings) {
    this.warnings = warnings;
  }

  /** `kind` is what the file says, and `storedKind` what the resource is with all that the project knows. */
  count(uri: string, kind: Kind, properties: Properties, storedKind: Kind = kind): void {
    if (kind === 'concept' || (kind !== 'other' && hasType(properties, CONCEPT))) this.counts.concepts++;
    this.hasConcepts ||= this.counts.concepts > 0 || storedKind === 'concept';
    for (const [name, type] of COUNTED) if (hasType(properties, type)) this.counts[name]++;
    const refined = COUNTS_OF_KINDS.get(kind);
    if (refined && kindOf(properties) !== kind) this.counts[refined]++;
    if (kind === 'concept' && !isBlank(uri)) this.namespaces.add(namespaceOf(uri));
    if (storedKind === 'other' && !('rdf:type' in properties) && 'skos:prefLabel' in properties) {
      this.warnings.note(
        'untyped',
        'These have a skos:prefLabel but no type, so they are kept but are not concepts',
        uri,
      );
    }
  }

  /** Warns of missing and doubled labels. The shown labels of the resource must be derived already. */
  inspect(resource: Resource, linked: LinkedLabels): void {
    const { uri, kind, properties, labels } = resource;
    if (kind !== 'concept') return;
    if (labels.length === 0) this.warnings.note('missing-label', 'Concepts have no label', uri);
    if (doubledLabels({ uri, kind, properties, linked }).length > 0) {
      this.warnings.note('doubled-label', 'Concepts have two preferred labels in one language', uri);
    }
  }

  inspectLink({ source, relation, target }: FileLink): void {
    if ((relation !== BROADER && relation !== RELATED) || (source.kind === 'concept') === (target.kind === 'concept'))
      return;
    const nonConcept = source.kind === 'concept' ? target : source;
    this.warnings.note(
      'dangling-link',
      'Broader, narrower or related links lead to something that is not a concept here',
      nonConcept.uri,
    );
  }
}
