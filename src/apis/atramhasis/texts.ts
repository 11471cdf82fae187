// Maps the labels, notes and sources of items and schemes to Atramhasis's shape, and that shape back to edits.

import { type Described, namingLabels, plainLabels, textsIn } from '../../core/read/described.js';
import { harmlessTexts, withStoredMarkup } from '../../core/read/harmless-markup.js';
import { labelEdits } from '../../core/write/operations/label-edits.js';
import { LABEL_PROPERTIES, NOTE_TYPES, plainValue, sourceValue } from '../../formats/atramhasis/values.js';
import type { Operation } from '../../model/editing/change.js';
import { type Literal, literalsOf, type Properties, pushValue } from '../../model/rdf/values.js';
import { LABEL_FIELDS, SORT_LABEL } from '../../model/search/terms.js';
import { hasElement } from '../../model/wording/markup.js';
import { plainText } from '../../model/wording/plain-text.js';
import { SOURCE } from '../../model/wording/stored-texts.js';
import { isBlankText, type Text, textOf } from '../../model/wording/text.js';
import { literalFor, textEdits, type WantedText } from '../../model/wording/text-edits.js';
import type { Texts, TextsBody } from './shapes.js';

const NOTES = NOTE_TYPES.map((type) => ({ type, property: `skos:${type}` }));

function markupOf({ hasMarkup }: Text): 'HTML' | null {
  return hasMarkup ? 'HTML' : null;
}

/** Notes and sources come with their `markup`, which a GET of an item leaves out. */
export function textsOf(described: Described): Texts {
  const { properties } = described.resource;
  const labelsOfType = (type: string): Literal[] => {
    const field = LABEL_FIELDS.find((each) => each === type);
    if (!field) return literalsOf(properties, SORT_LABEL);
    return field === 'prefLabel' ? namingLabels(described) : plainLabels(described, field);
  };
  return {
    labels: [...LABEL_PROPERTIES.keys()].flatMap((type) =>
      labelsOfType(type)
        .filter((label) => !isBlankText(label))
        .map(({ value, lang = 'und' }) => ({ label: value, type, language: lang })),
    ),
    notes: NOTES.flatMap(({ type, property }) =>
      harmlessTexts(textsIn(described, property)).map((text) => ({
        note: text.value,
        type,
        language: text.lang ?? 'und',
        markup: markupOf(text),
      })),
    ),
    sources: harmlessTexts(textsIn(described, SOURCE)).map((text) => ({
      citation: text.value,
      markup: markupOf(text),
    })),
  };
}

export function withoutMarkup({ labels, notes, sources }: Texts): Texts {
  return {
    labels,
    notes: notes.map(({ note, type, language }) => ({ note, type, language })),
    sources: sources.map(({ citation }) => ({ citation })),
  };
}

function labelsIn({ labels }: TextsBody, type: string): Literal[] {
  return labels.filter((label) => label.type === type).map(({ label, language }) => plainValue(label, language));
}

function notesIn({ notes }: TextsBody): WantedText[] {
  return notes.map(({ note, type, language }) => ({
    ...plainValue(note ?? '', language ?? 'und'),
    property: `skos:${type}`,
  }));
}

function sourcesIn({ sources }: TextsBody): WantedText[] {
  return sources.map(({ citation }) => ({ value: citation ?? '', property: SOURCE }));
}

/** The editor that clients use puts a paragraph around everything. One that is alone says nothing. */
function withoutParagraph(wanted: WantedText, stored: Literal | undefined): WantedText {
  const content = /^<p>(.*)<\/p>$/s.exec(wanted.value)?.[1];
  if (content === undefined || /<\/?p\b/i.test(content) || (stored && textOf(stored).value.startsWith('<p>')))
    return wanted;
  return { ...wanted, value: hasElement(content) ? content : plainText({ value: content, hasMarkup: true }).value };
}

/** Clients write notes in an HTML editor, and do not say whether they used any of it. */
function noteLiteral(wanted: WantedText, stored?: Literal): Literal {
  return literalFor(withoutParagraph(wanted, stored), stored, 'html');
}

export function newTexts(body: TextsBody): Properties {
  const properties: Properties = Object.fromEntries(
    [...LABEL_PROPERTIES].map(([type, name]) => [name, labelsIn(body, type)]),
  );
  for (const note of notesIn(body)) pushValue(properties, note.property, noteLiteral(note));
  for (const source of sourcesIn(body)) pushValue(properties, SOURCE, sourceValue(noteLiteral(source)));
  return properties;
}

/** This API shows no language for a source, so a source keeps the one that it has. */
function sourceEdits(described: Described, body: TextsBody): Operation[] {
  const shown = textsIn(described, SOURCE);
  const withoutLanguage = shown.map((text) => ({ ...text, lang: undefined }));
  const wanted = withStoredMarkup(sourcesIn(body), withoutLanguage);
  const present = new Set(shown.map(({ value }) => value));
  const kept = new Set(wanted.map(({ value }) => value));
  return textEdits(
    described.resource.uri,
    withoutLanguage.filter(({ value }) => !kept.has(value)),
    wanted.filter(({ value }) => !present.has(value)),
    {
      literalOf: (text, stored) => noteLiteral({ ...text, lang: stored && textOf(stored).lang }, stored),
      valuesOf: (_text, literal) => [sourceValue(literal)],
    },
  );
}

export function bodyEdits(described: Described, body: TextsBody): Operation[] {
  const { uri } = described.resource;
  const sortLabels = labelsIn(body, 'sortLabel').map((label) => ({ ...label, property: SORT_LABEL }));
  const notes = NOTES.flatMap(({ property }) => textsIn(described, property));
  return [
    ...labelEdits(described, Object.fromEntries(LABEL_FIELDS.map((field) => [field, labelsIn(body, field)]))),
    ...textEdits(uri, textsIn(described, SORT_LABEL), sortLabels),
    ...textEdits(uri, notes, withStoredMarkup(notesIn(body), notes), { literalOf: noteLiteral }),
    ...sourceEdits(described, body),
  ];
}
