// Works out the operations that give a resource the plain and SKOS-XL labels of a PUT.

import { loadResources } from '../../../core/read/described.js';
import { findHandles } from '../../../core/read/filtered-lists.js';
import type { LabelsOperation, Operation } from '../../../model/editing/change.js';
import { valueEdits } from '../../../model/editing/view-edits.js';
import { invalid } from '../../../model/errors.js';
import type { Project } from '../../../model/project.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { XL_RELATIONS } from '../../../model/rdf/relations.js';
import {
  distinctValues,
  isEmpty,
  type Literal,
  literalsOf,
  type Properties,
  referencesIn,
  subtract,
  type Value,
  valueKey,
} from '../../../model/rdf/values.js';
import { LABEL_FIELDS, type LabelField } from '../../../model/search/terms.js';
import type { Call } from '../call.js';
import { newLabel } from './content.js';

/** A resource as it is shown and as a request wants it, each with the SKOS-XL labels that it describes. */
export interface Versions {
  uri: string;
  project: Project;
  shown: Properties;
  wanted: Properties;
  shownLabels: Map<string, Properties>;
  wantedLabels: Map<string, Properties>;
}

/** Gives the statements of an SKOS-XL label, which is nested in the value or else one of `labels`. */
function statementsOf(value: Value, labels: Map<string, Properties>): Properties {
  if ('properties' in value) return value.properties;
  return 'uri' in value ? (labels.get(value.uri) ?? {}) : {};
}

function formsOf(value: Value, labels: Map<string, Properties>): Literal[] {
  return literalsOf(statementsOf(value, labels), LITERAL_FORM);
}

function without(texts: Literal[], others: Literal[]): Literal[] {
  const keys = new Set(others.map(valueKey));
  return texts.filter((text) => !keys.has(valueKey(text)));
}

/** Returns the link to a label that the resource gains. One that only the request describes is created first. */
function linkToGained(
  call: Call,
  { project, shownLabels, wantedLabels }: Versions,
  value: Value,
  operations: Operation[],
): Value {
  const label = 'uri' in value ? value.uri : undefined;
  if (shownLabels.has(label ?? '') || formsOf(value, wantedLabels).length === 0) return value;
  const created = newLabel(call, project, statementsOf(value, wantedLabels), label);
  operations.push(created);
  return { uri: created.uri };
}

/** Edits the SKOS-XL labels of one kind as the request has them. Returns the plain labels that should result. */
function editXl(call: Call, versions: Versions, field: LabelField, operations: Operation[]): Literal[] {
  const { uri, shown, wanted, shownLabels, wantedLabels } = versions;
  const property = `skosxl:${field}`;
  const present = new Set((shown[property] ?? []).map(valueKey));
  let plain = literalsOf(wanted, `skos:${field}`);
  const fresh = without(plain, literalsOf(shown, `skos:${field}`));
  const values: Value[] = [];
  for (const value of wanted[property] ?? []) {
    const before = formsOf(value, shownLabels);
    const given = formsOf(value, wantedLabels);
    const after = given.length > 0 ? given : before;
    const rewording =
      'uri' in value && shownLabels.has(value.uri) ? valueEdits(value.uri, LITERAL_FORM, before, after) : [];
    operations.push(...rewording);
    const isPresent = present.has(valueKey(value));
    // A request that rewords only the plain form of a label means the label itself.
    const isUntouched = isPresent && rewording.length === 0;
    const isRenamed =
      isUntouched && without(after, plain).length > 0 && fresh.some(({ lang }) => lang === after[0]?.lang);
    if (!isRenamed) plain = [...without(plain, before), ...after];
    values.push(isPresent ? value : linkToGained(call, versions, value, operations));
  }
  operations.push(...valueEdits(uri, property, shown[property] ?? [], values));
  return distinctValues(plain);
}

/** A request without SKOS-XL labels cannot see them: they stay, and follow its plain labels. */
export async function labelOperations(call: Call, versions: Versions): Promise<Operation[]> {
  const { uri, project, shown, wanted, shownLabels } = versions;
  const linked = referencesIn(XL_RELATIONS.flatMap((name) => wanted[name] ?? [])).filter(
    (label) => !shownLabels.has(label),
  );
  const others = linked.length === 0 ? [] : await findHandles(call.database, [project.id], linked);
  const labelIds = others.filter(({ kind }) => kind === 'label').map(({ id }) => id);
  for (const label of await loadResources(call.database, labelIds)) shownLabels.set(label.uri, label.properties);
  const seesXl = XL_RELATIONS.some((name) => name in wanted);
  const operations: Operation[] = [];
  const labels: LabelsOperation['labels'] = {};
  let isChanged = false;
  for (const field of LABEL_FIELDS) {
    const name = `skos:${field}`;
    if (wanted[name]?.some((value) => !('value' in value))) throw invalid(`${uri} ${name}: the value must be text`);
    const texts = seesXl ? editXl(call, versions, field, operations) : literalsOf(wanted, name);
    const before = { texts: literalsOf(shown, name) };
    const after = { texts };
    isChanged ||= !isEmpty(subtract(before, after)) || !isEmpty(subtract(after, before));
    labels[field] = texts;
  }
  return isChanged || operations.length > 0 ? [...operations, { op: 'labels', uri, labels }] : [];
}
