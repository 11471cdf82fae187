// Maps the labels, notes and sources of items and schemes to Atramhasis's shape, and that shape back to edits.

import sanitizeHtml from 'sanitize-html';
import { type Described, namingLabels, plainLabels } from '../../core/read/described.js';
import { labelEdits } from '../../core/write/operations/label-edits.js';
import {
  LABEL_PROPERTIES,
  NOTE_TYPES,
  noteValue,
  plainValue,
  sourceValue,
  type Text,
  textOfValue,
} from '../../formats/atramhasis/values.js';
import type { Operation } from '../../model/editing/change.js';
import { textKey, valueEdits } from '../../model/editing/view-edits.js';
import { type Literal, literalsOf, type Properties, pushValue, type Value } from '../../model/rdf/values.js';
import { LABEL_FIELDS, SORT_LABEL } from '../../model/search/terms.js';
import { canonicalLanguage } from '../../model/text/language.js';
import type { Texts, TextsBody } from './shapes.js';

const SOURCE = 'dcterms:source';

function shownText(value: Value): Text | undefined {
  const text = textOfValue(value);
  return text?.text.trim() ? text : undefined;
}

function keyOf(value: Value, hasLanguage: boolean): string | undefined {
  const text = shownText(value);
  return text && `${hasLanguage ? canonicalLanguage(text.language) : ''} ${text.text}`;
}

/** Notes and sources come with their `markup`, which a GET of an item leaves out. */
export function textsOf(described: Described): Texts {
  const { properties } = described.resource;
  const labelsOfType = (type: string): Literal[] => {
    const field = LABEL_FIELDS.find((each) => each === type);
    if (!field) return literalsOf(properties, SORT_LABEL);
    return field === 'prefLabel' ? namingLabels(described) : plainLabels(described, field);
  };
  const shown = (name: string): Text[] => properties[name]?.flatMap((value) => shownText(value) ?? []) ?? [];
  return {
    labels: [...LABEL_PROPERTIES.keys()].flatMap((type) =>
      labelsOfType(type)
        .filter(textKey)
        .map(({ value, lang = 'und' }) => ({ label: value, type, language: lang })),
    ),
    notes: NOTE_TYPES.flatMap((type) =>
      shown(`skos:${type}`).map(({ text, language, markup }) => ({ note: text, type, language, markup })),
    ),
    sources: shown(SOURCE).map(({ text, markup }) => ({ citation: text, markup })),
  };
}

export function withoutMarkup({ labels, notes, sources }: Texts): Texts {
  return {
    labels,
    notes: notes.map(({ note, type, language }) => ({ note, type, language })),
    sources: sources.map(({ citation }) => ({ citation })),
  };
}

function sanitised(given: string): Omit<Text, 'language'> {
  const text = sanitizeHtml(given, { allowedTags: ['strong', 'em', 'a'], allowedAttributes: { a: ['href', 'title'] } });
  return { text, markup: /<(strong|em|a)[ >]/.test(text) ? 'HTML' : null };
}

/** A text without a language is a source. */
function newValue(given: string, language: string | undefined): Value {
  return language === undefined ? sourceValue(sanitised(given)) : noteValue({ ...sanitised(given), language });
}

/** A text that is stored already is taken as it is; only new ones are sanitised. */
function wantedValues(body: TextsBody, stored: Properties): Properties {
  const wanted: Properties = {};
  const put = (name: string, given: string, language: string | undefined): void => {
    const key = keyOf(plainValue(given, language ?? 'und'), language !== undefined);
    const known = stored[name]?.find((value) => keyOf(value, language !== undefined) === key);
    pushValue(wanted, name, known ?? newValue(given, language));
  };
  for (const { note, type, language } of body.notes) put(`skos:${type}`, note ?? '', language ?? 'und');
  for (const { citation } of body.sources) put(SOURCE, citation ?? '', undefined);
  return wanted;
}

function labelsIn({ labels }: TextsBody, type: string): Literal[] {
  return labels.filter((label) => label.type === type).map(({ label, language }) => plainValue(label, language));
}

export function newTexts(body: TextsBody): Properties {
  const labels = [...LABEL_PROPERTIES].map(([type, name]) => [name, labelsIn(body, type)]);
  return { ...Object.fromEntries(labels), ...wantedValues(body, {}) };
}

export function textEdits(described: Described, body: TextsBody): Operation[] {
  const { uri, properties } = described.resource;
  const wanted = wantedValues(body, properties);
  return [
    ...labelEdits(described, Object.fromEntries(LABEL_FIELDS.map((field) => [field, labelsIn(body, field)]))),
    ...valueEdits(uri, SORT_LABEL, properties[SORT_LABEL] ?? [], labelsIn(body, 'sortLabel'), textKey),
    ...[...NOTE_TYPES.map((type) => `skos:${type}`), SOURCE].flatMap((name) =>
      valueEdits(uri, name, properties[name] ?? [], wanted[name] ?? [], (value) => keyOf(value, name !== SOURCE)),
    ),
  ];
}
