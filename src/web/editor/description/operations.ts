// Works out the operations that turn the stored description into the one in the form.

import type { Operation } from '../../../model/editing/change.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { XL_RELATIONS } from '../../../model/rdf/relations.js';
import { parseStatus } from '../../../model/status.js';
import { type FormEntry, keyOf, missingFrom, newId, STATUS, type StoredFormEntry, type Version } from './entries.js';

function xlProperty({ property }: FormEntry): string {
  return property.replace('skos:', 'skosxl:');
}

/** A retyped SKOS-XL label stays the same resource, with whatever else is said about it. */
function retyped(label: string, before: FormEntry, after: FormEntry): Operation[] {
  return keyOf({ ...after, property: before.property }) === keyOf(before)
    ? []
    : [
        { op: 'remove', uri: label, property: LITERAL_FORM, values: [before.value] },
        { op: 'add', uri: label, property: LITERAL_FORM, values: [after.value] },
      ];
}

/** A new label is stored in the way in which the resource stores its others. */
function addition(
  { resource: { uri }, entries }: Version,
  entry: FormEntry,
  before: StoredFormEntry | undefined,
): Operation[] {
  const status = entry.property === STATUS && 'value' in entry.value ? parseStatus(entry.value.value) : undefined;
  if (status) return [{ op: 'status', uri, status }];
  const plain: Operation = { op: 'add', uri, property: entry.property, values: [entry.value] };
  const model = before ?? entries.find(({ labelResource }) => labelResource !== undefined);
  if (!model?.labelResource || !XL_RELATIONS.includes(xlProperty(entry))) return [plain];
  const label = before?.labelResource ?? `${uri}-label-${newId()}`;
  const operations: Operation[] = before
    ? retyped(label, before, entry)
    : [{ op: 'create', kind: 'label', uri: label, properties: { [LITERAL_FORM]: [entry.value] } }];
  if (before?.property !== entry.property)
    operations.push({ op: 'add', uri, property: xlProperty(entry), values: [{ uri: label }] });
  return model.isPlain ? [...operations, plain] : operations;
}

function removal(uri: string, entry: StoredFormEntry, after: FormEntry | undefined): Operation[] {
  const { property, value, isPlain, labelResource } = entry;
  const operations: Operation[] =
    isPlain && property !== STATUS ? [{ op: 'remove', uri, property, values: [value] }] : [];
  if (labelResource && after?.property !== property)
    operations.push({ op: 'remove', uri, property: xlProperty(entry), values: [{ uri: labelResource }] });
  return operations;
}

/** Only what differs is named, so that whatever the form does not show stays as it is. */
export function operationsFor(base: Version, wanted: FormEntry[]): Operation[] {
  const removed = missingFrom(wanted, base.entries);
  const added = missingFrom(base.entries, wanted);
  const sameLine = <T extends FormEntry>(among: T[], { id }: FormEntry): T | undefined =>
    among.find((other) => other.id === id);
  return [
    ...removed.flatMap((entry) => removal(base.resource.uri, entry, sameLine(added, entry))),
    ...added.flatMap((entry) => addition(base, entry, sameLine(removed, entry))),
  ];
}
