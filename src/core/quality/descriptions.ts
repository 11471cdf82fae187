// Finds the faults that show in one resource's own statements.

import { descriptionFaults, type Fault, type Subject } from '../../model/editing/rules.js';
import { CHECKS } from '../../model/quality.js';
import { LITERAL_FORM } from '../../model/rdf/namespaces.js';
import { concat, hasType, type Literal, literalsOf, subtract, valueKey } from '../../model/rdf/values.js';
import { CONCEPT, TYPES_BY_KIND } from '../../model/resource.js';
import { LABEL_FIELDS, labelsOf, NOTE_PROPERTIES } from '../../model/search/terms.js';
import {
  type CheckedResource,
  type Finding,
  isCurrentConcept,
  MAX_QUOTED_LENGTH,
  quote,
  type Repair,
  type RepairStep,
} from './graph.js';

const LABELS = LABEL_FIELDS.map((field) => `skos:${field}`);
const SHORT_TEXTS = [...LABELS, LITERAL_FORM, 'skos:notation'];
const TEXTS = [...SHORT_TEXTS, ...NOTE_PROPERTIES.values()];
const DISJOINT_KINDS = ['concept', 'collection', 'scheme', 'label'] as const;
const QUOTED_END_LENGTH = 60;

/** A no-break space inside a label may be meant, so only plain space counts there. */
function tidied(property: string, text: string): string {
  return SHORT_TEXTS.includes(property) ? text.trim().replace(/[ \t\r\n]{2,}|[\t\r\n]/g, ' ') : text.trim();
}

/** The repair that replaces some texts by others. There is none if the edit would add a fault, and so be refused. */
function replacing(
  subject: Subject,
  property: string,
  removed: Literal[],
  added: Literal[],
  description: string,
): Repair | undefined {
  const { uri, properties } = subject;
  if (removed.length === 0) return undefined;
  const before = new Set(descriptionFaults(subject).map(({ key }) => key));
  const edited = concat(subtract(properties, { [property]: removed }), added.length > 0 ? { [property]: added } : {});
  if (descriptionFaults({ ...subject, properties: edited }).some(({ key }) => !before.has(key))) return undefined;
  const operations: RepairStep[] = [{ op: 'remove', uri, property, values: removed }];
  for (const text of added) operations.push({ op: 'add', uri, property: text.statedAs ?? property, values: [text] });
  return { description, operations };
}

/** The labels that outrank those of this property, as they would be once tidied. */
function higherLabels({ properties, linked }: Subject, property: string): Set<string> {
  const fields = LABEL_FIELDS.slice(0, Math.max(0, LABELS.indexOf(property)));
  return new Set(
    fields
      .flatMap((field) => labelsOf(properties, linked, field))
      .map((label) => valueKey({ ...label, value: tidied(property, label.value) })),
  );
}

function repairOf({ rule, property, key }: Fault, subject: Subject): Repair | undefined {
  const texts = literalsOf(subject.properties, property);
  if (rule === 'empty-value')
    return replacing(
      subject,
      property,
      texts.filter(({ value }) => value.trim() === ''),
      [],
      'Remove the empty text',
    );
  if (rule !== 'label-clash') return undefined;
  const clashing = texts.filter(({ value, lang }) => key.endsWith(` "${value}"${lang ? `@${lang}` : ''}`));
  return replacing(subject, property, clashing, [], `Remove it as ${property}`);
}

function* ruleFindings(resource: CheckedResource, subject: Subject): Generator<Finding> {
  for (const fault of descriptionFaults(subject)) {
    const check = CHECKS.find((each) => each === fault.rule);
    if (!check) continue;
    const problem = check === 'missing-label' ? ' has no label' : `, ${fault.property}: ${fault.message}`;
    yield {
      check,
      resources: [resource],
      detail: fault.key,
      message: (name) => name(resource) + problem,
      repair: repairOf(fault, subject),
    };
  }
}

/** A long text is quoted by its end if the stray space is there and not at its start. */
function partWithStraySpace(text: string): string {
  const showsEnd = text.length > MAX_QUOTED_LENGTH && text === text.trimStart() && text !== text.trimEnd();
  return showsEnd ? `…${text.slice(-QUOTED_END_LENGTH)}` : text;
}

function* strayWhiteSpace(resource: CheckedResource, subject: Subject): Generator<Finding> {
  for (const property of TEXTS) {
    if (!(property in subject.properties)) continue;
    for (const text of literalsOf(subject.properties, property)) {
      const tidy = { ...text, value: tidied(property, text.value) };
      if (tidy.value === text.value || tidy.value === '') continue;
      const isRepeat = higherLabels(subject, property).has(valueKey(tidy));
      const shown = partWithStraySpace(text.value);
      yield {
        check: 'white-space',
        resources: [resource],
        detail: `${property} ${text.graph ?? ''} ${valueKey(text)}`,
        message: (name) => `${name(resource)}, ${property}: ${quote(shown)} has stray white space`,
        repair: isRepeat
          ? replacing(subject, property, [text], [], 'Remove it, because without the space it repeats another label')
          : replacing(subject, property, [text], [tidy], 'Remove the stray space'),
      };
    }
  }
}

function* labelFindings(resource: CheckedResource, { properties, linked }: Subject): Generator<Finding> {
  if (!isCurrentConcept(resource)) return;
  const preferred = labelsOf(properties, linked, 'prefLabel');
  if (resource.labels.length > 0 && hasType(properties, CONCEPT) && preferred.every(({ value }) => value.trim() === ''))
    yield {
      check: 'no-preferred-label',
      resources: [resource],
      message: (name) => `${name(resource)} has no skos:prefLabel`,
    };
  const untagged = LABEL_FIELDS.flatMap((field) => labelsOf(properties, linked, field)).find(
    ({ lang, value }) => !lang && value.trim() !== '',
  );
  if (untagged)
    yield {
      check: 'missing-language',
      resources: [resource],
      message: (name) => `${name(resource)} has the label ${quote(untagged.value)} without a language`,
    };
}

export function* findingsInDescription(resource: CheckedResource, subject: Subject): Generator<Finding> {
  if (resource.status === 'deleted') return;
  yield* ruleFindings(resource, subject);
  yield* strayWhiteSpace(resource, subject);
  yield* labelFindings(resource, subject);
  const kinds = DISJOINT_KINDS.filter((kind) => TYPES_BY_KIND[kind].some((type) => hasType(subject.properties, type)));
  if (kinds.length > 1)
    yield {
      check: 'type-clash',
      resources: [resource],
      message: (name) => `${name(resource)} is both a ${kinds.join(' and a ')}`,
    };
}
