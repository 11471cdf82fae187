// Finds the faults that an edit may not add to a description, a link or a status.

import { TermariumError } from '../errors.js';
import { groupBy, unique } from '../iterables.js';
import { forwardsIn } from '../openskos.js';
import { LITERAL_FORM } from '../rdf/namespaces.js';
import {
  BROADER,
  IN_SCHEME,
  isBuiltIn,
  MEMBER_OF,
  RELATED,
  SUPERORDINATE,
  TOP_CONCEPT_OF,
  XL_RELATIONS,
} from '../rdf/relations.js';
import { type Literal, literalsOf, type Properties } from '../rdf/values.js';
import { isSchemeItem, type Kind, type Outline } from '../resource.js';
import { LABEL_FIELDS, type LinkedLabels, labelsOf, NOTE_PROPERTIES, shownLabels, termsOf } from '../search/terms.js';
import { nextStatuses, parseStatus, type Status, statusOf } from '../status.js';

export type Rule =
  | 'missing-label'
  | 'doubled-label'
  | 'label-clash'
  | 'empty-value'
  | 'not-text'
  | 'literal-form'
  | 'unknown-status'
  | 'missing-successor'
  | 'self-link'
  | 'wrong-kind'
  | 'not-a-link'
  | 'cycle'
  | 'cross-scheme'
  | 'status-change'
  | 'repeated-notation';

export interface Fault {
  rule: Rule;
  uri: string;
  property: string;
  message: string;
  /** Names this fault and no other, to tell one that an edit adds from one that was there. */
  key: string;
}

/** The resource whose description is being checked. */
export interface Subject {
  uri: string;
  kind: Kind;
  properties: Properties;
  linked: LinkedLabels;
}

/** As much of a link's end as the rules look at. */
export type CheckedEnd = Pick<Outline, 'id' | 'uri' | 'kind' | 'status'>;

export function fault(rule: Rule, uri: string, property: string, message: string, instance = ''): Fault {
  return { rule, uri, property, message, key: `${rule} ${uri} ${property} ${instance}` };
}

function quoted({ value, lang }: Literal): string {
  return `"${value}"${lang ? `@${lang}` : ''}`;
}

function missingLabel({ uri, kind, properties, linked }: Subject): Fault[] {
  if (!isSchemeItem(kind) || shownLabels(termsOf(uri, properties, linked)).length > 0) return [];
  return [fault('missing-label', uri, 'skos:prefLabel', `a ${kind} needs a label`)];
}

/** One fault per label beyond the first, so that mending a doubled label's spelling adds none. */
export function doubledLabels({ uri, properties, linked }: Subject): Fault[] {
  const labels = labelsOf(properties, linked, 'prefLabel');
  if (new Set(labels.map(({ lang }) => lang)).size === labels.length) return [];
  return [...groupBy(labels, ({ lang }) => lang)].flatMap(([lang, group]) => {
    const texts = unique(group.map(quoted));
    const message = `only one preferred label per language is allowed, not ${texts.join(' and ')}`;
    return texts.slice(1).map((_, index) => fault('doubled-label', uri, 'skos:prefLabel', message, `${lang} ${index}`));
  });
}

function labelClashes({ uri, properties, linked }: Subject): Fault[] {
  const fieldByLabel = new Map<string, string>();
  const faults: Fault[] = [];
  for (const field of LABEL_FIELDS) {
    for (const label of unique(labelsOf(properties, linked, field).map(quoted))) {
      const other = fieldByLabel.get(label);
      if (other)
        faults.push(fault('label-clash', uri, `skos:${field}`, `${label} cannot be both ${other} and ${field}`, label));
      fieldByLabel.set(label, field);
    }
  }
  return faults;
}

const TEXT_PROPERTIES = [...LABEL_FIELDS.map((field) => `skos:${field}`), 'skos:notation', LITERAL_FORM];

function emptyValues({ uri, properties }: Subject): Fault[] {
  return [...TEXT_PROPERTIES, ...NOTE_PROPERTIES.values()].flatMap((name) =>
    literalsOf(properties, name)
      .filter(({ value }) => value.trim() === '')
      .map(({ lang }) => fault('empty-value', uri, name, 'the text is empty', lang)),
  );
}

function nonTexts({ uri, properties }: Subject): Fault[] {
  return TEXT_PROPERTIES.filter((name) => properties[name]?.some((value) => !('value' in value))).map((name) =>
    fault('not-text', uri, name, 'the value must be text'),
  );
}

const INVERSE_PROPERTIES = ['skos:narrower', 'skos:member', 'skos:hasTopConcept', 'skos:narrowMatch'];

function textsForLinks({ uri, properties }: Subject): Fault[] {
  return Object.keys(properties)
    .filter((name) => isBuiltIn(name) || INVERSE_PROPERTIES.includes(name))
    .flatMap((name) =>
      literalsOf(properties, name).map((text) =>
        fault('not-a-link', uri, name, `${quoted(text)} is text; a link is written {"uri": "…"}`, text.value),
      ),
    );
}

function literalForms({ uri, kind, properties }: Subject): Fault[] {
  if (kind !== 'label' || unique(literalsOf(properties, LITERAL_FORM).map(quoted)).length === 1) return [];
  return [fault('literal-form', uri, LITERAL_FORM, 'a label has exactly one literal form')];
}

function unknownStatuses({ uri, properties }: Subject): Fault[] {
  return literalsOf(properties, 'openskos:status')
    .filter(({ value }) => parseStatus(value) === undefined)
    .map(({ value }) => fault('unknown-status', uri, 'openskos:status', `"${value}" is not a status`, value));
}

const DESCRIPTION_RULES = [
  missingLabel,
  doubledLabels,
  labelClashes,
  emptyValues,
  nonTexts,
  textsForLinks,
  literalForms,
  unknownStatuses,
];

export function descriptionFaults(subject: Subject): Fault[] {
  return DESCRIPTION_RULES.flatMap((rule) => rule(subject));
}

const END_KINDS = new Map<string, { source?: Kind[]; target: Kind[] }>([
  [BROADER, { source: ['concept'], target: ['concept'] }],
  [RELATED, { source: ['concept'], target: ['concept'] }],
  [MEMBER_OF, { source: ['concept', 'collection'], target: ['collection'] }],
  [SUPERORDINATE, { source: ['collection'], target: ['concept'] }],
  [TOP_CONCEPT_OF, { source: ['concept'], target: ['scheme'] }],
  [IN_SCHEME, { target: ['scheme'] }],
  ...XL_RELATIONS.map((relation): [string, { target: Kind[] }] => [relation, { target: ['label'] }]),
]);

/** Whether the link shapes a vocabulary, as opposed to a mapping or a foreign property. */
export function isStructural(relation: string): boolean {
  return END_KINDS.has(relation);
}

function problemWithEnd(end: CheckedEnd, kinds: Kind[] | undefined): string | undefined {
  if (end.status === 'deleted') return `${end.uri} is deleted`;
  if (!kinds || kinds.includes(end.kind)) return undefined;
  return `${end.uri} is not a ${kinds.join(' or ')} of this project`;
}

export function linkFaults(source: CheckedEnd, relation: string, target: CheckedEnd): Fault[] {
  if (TEXT_PROPERTIES.includes(relation))
    return [fault('not-text', source.uri, relation, 'the value must be text', target.uri)];
  if (source.id === target.id && isBuiltIn(relation)) {
    return [fault('self-link', source.uri, relation, 'a resource cannot be linked to itself')];
  }
  const kinds = END_KINDS.get(relation);
  const problem = problemWithEnd(source, kinds?.source) ?? problemWithEnd(target, kinds?.target);
  return problem ? [fault('wrong-kind', source.uri, relation, problem, target.uri)] : [];
}

/** A redirect must lead somewhere, whether the status is set or the successor goes. */
export function redirectFaults(uri: string, properties: Properties, successors: number): Fault[] {
  if (successors > 0 || statusOf(properties) !== 'redirected' || forwardsIn(properties).length > 0) return [];
  return [
    fault('missing-successor', uri, 'openskos:status', 'a redirected concept needs a successor (dcterms:isReplacedBy)'),
  ];
}

/** What is wrong with a change of status; `from` is absent for a new resource. */
export function statusFaults(uri: string, from: Status | undefined, to: Status, facts: { workflow: boolean }): Fault[] {
  const refuse = (rule: Rule, message: string): Fault[] => [fault(rule, uri, 'openskos:status', message)];
  if (to === 'deleted') return refuse('unknown-status', 'the status "deleted" comes from deleting; it cannot be set');

  if (!facts.workflow || from === undefined || nextStatuses(from).includes(to)) return [];
  return refuse(
    'status-change',
    `the workflow does not lead from ${from} to ${to}; it allows: ${nextStatuses(from).join(', ') || 'deleting only'}`,
  );
}

/** Breaking only these is a conflict with what is stored, rather than invalid input. */
const CONFLICT_RULES: readonly Rule[] = ['repeated-notation', 'status-change'];
const MAX_REPORTED = 20;

export function refusal(faults: Fault[]): TermariumError {
  const reported = faults
    .slice(0, MAX_REPORTED)
    .map(({ rule, uri, property, message }) => ({ rule, uri, property, message }));
  return new TermariumError(
    faults.every(({ rule }) => CONFLICT_RULES.includes(rule)) ? 'conflict' : 'invalid',
    unique(reported.map(({ uri, property, message }) => `${uri} ${property}: ${message}`)).join('; '),
    { faults: reported },
  );
}
