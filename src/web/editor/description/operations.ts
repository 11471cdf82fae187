// Works out the operations that turn the stored description into the one in the form.

import type { Operation, Rewording } from '../../../model/editing/change.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { parseStatus } from '../../../model/status.js';
import { holdingProperty, isPlain, isTextProperty, LABEL_PROPERTIES } from '../../../model/wording/stored-texts.js';
import { literalFor, rewording, rewordings } from '../../../model/wording/text-edits.js';
import {
  type FormEntry,
  labelResourceOf,
  missingFrom,
  newId,
  STATUS,
  type StoredFormEntry,
  type Version,
} from './entries.js';

/** A new label is stored in the way in which the resource stores its others. */
function addition({ resource: { uri }, entries }: Version, { property, value }: FormEntry): Operation[] {
  const status = property === STATUS && 'value' in value ? parseStatus(value.value) : undefined;
  if (status) return [{ op: 'status', uri, status }];
  const plain: Operation = { op: 'add', uri, property, values: [value] };
  const model = entries.find(labelResourceOf)?.text;
  if (!model || !LABEL_PROPERTIES.includes(property)) return [plain];
  const label = `${uri}-label-${newId()}`;
  const operations: Operation[] = [
    { op: 'create', kind: 'label', uri: label, properties: { [LITERAL_FORM]: [value] } },
    { op: 'add', uri, property: holdingProperty(property), values: [{ uri: label }] },
  ];
  return model.statements.some(isPlain) ? [...operations, plain] : operations;
}

/** What became of a stored label or note, given what its line says now. */
function changeOf(entry: StoredFormEntry, line: FormEntry | undefined): Rewording[] {
  const { text } = entry;
  if (!text) return [];
  if (!line || 'uri' in line.value) return [rewording(text)];
  const { property } = line;
  const literal = literalFor({ ...line.value, property }, text.statements[0].literal);
  return [rewording(text, { ...literal, property }, labelResourceOf(entry))];
}

/** Only what differs is named, so that whatever the form does not show stays as it is. */
export function operationsFor(base: Version, wanted: FormEntry[]): Operation[] {
  const { uri } = base.resource;
  const removed = missingFrom(wanted, base.entries);
  const added = missingFrom(base.entries, wanted);
  const retypedLine = ({ id, text }: StoredFormEntry): FormEntry | undefined =>
    text && added.find((line) => line.id === id && isTextProperty(line.property));
  const retyped = new Set(removed.map(retypedLine));
  return [
    ...rewordings(
      uri,
      removed.flatMap((entry) => changeOf(entry, retypedLine(entry))),
    ),
    ...removed
      .filter(({ text, property }) => !text && property !== STATUS)
      .map(({ property, value }): Operation => ({ op: 'remove', uri, property, values: [value] })),
    ...added.filter((line) => !retyped.has(line)).flatMap((line) => addition(base, line)),
  ];
}
