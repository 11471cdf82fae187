// Works out the operations that give a resource the labels of a PUT. A GET shows every SKOS-XL label in its plain form
// too, so a request that changes or drops one of the two forms means the label.

import { describe, loadResources, textsIn } from '../../../core/read/described.js';
import { findHandles } from '../../../core/read/filtered-lists.js';
import type { Operation } from '../../../model/editing/change.js';
import { valueEdits } from '../../../model/editing/view-edits.js';
import { invalid, required } from '../../../model/errors.js';
import type { Project } from '../../../model/project.js';
import { LITERAL_FORM } from '../../../model/rdf/namespaces.js';
import { XL_RELATIONS } from '../../../model/rdf/relations.js';
import { literalsOf, type Properties, referencesIn, type Value, valueKey } from '../../../model/rdf/values.js';
import type { Resource } from '../../../model/resource.js';
import { pairTexts, placedKey } from '../../../model/wording/pairing.js';
import {
  holdingProperty,
  isPlain,
  LABEL_PROPERTIES,
  type PlacedText,
  type Statement,
  type StoredText,
  statedBy,
} from '../../../model/wording/stored-texts.js';
import { isBlankText } from '../../../model/wording/text.js';
import { statedText, textEdits, type WantedText } from '../../../model/wording/text-edits.js';
import type { Call } from '../call.js';
import { newLabel } from './content.js';

const PREFERRED = 'skos:prefLabel';

/** A resource as it is shown and as a request wants it, each with the SKOS-XL labels that it describes. */
export interface Versions {
  uri: string;
  project: Project;
  shown: Properties;
  wanted: Properties;
  shownLabels: Map<string, Properties>;
  wantedLabels: Map<string, Properties>;
}

/** An SKOS-XL label that the resource has or is to have. */
interface XlLabel {
  /** The plain property. */
  property: string;
  value: Value;
  fate: 'kept' | 'gained' | 'dropped';
  before: WantedText[];
  after: WantedText[];
}

/** Gives the statements of an SKOS-XL label, which is nested in the value or else one of `labels`. */
function statementsOf(value: Value, labels: Map<string, Properties>): Properties {
  if ('properties' in value) return value.properties;
  return 'uri' in value ? (labels.get(value.uri) ?? {}) : {};
}

function xlLabelsOf({ shown, wanted, shownLabels, wantedLabels }: Versions, property: string): XlLabel[] {
  const formsOf = (value: Value, labels: Map<string, Properties>): WantedText[] =>
    literalsOf(statementsOf(value, labels), LITERAL_FORM).map((form) => statedText(property, form));
  const present = shown[holdingProperty(property)] ?? [];
  const given = wanted[holdingProperty(property)] ?? [];
  const presentKeys = new Set(present.map(valueKey));
  const givenKeys = new Set(given.map(valueKey));
  const dropped = present
    .filter((value) => !givenKeys.has(valueKey(value)))
    .map((value): XlLabel => ({ property, value, fate: 'dropped', before: formsOf(value, shownLabels), after: [] }));
  const staying = given.map((value): XlLabel => {
    const before = formsOf(value, shownLabels);
    const forms = formsOf(value, wantedLabels);
    const fate = presentKeys.has(valueKey(value)) ? 'kept' : 'gained';
    return { property, value, fate, before, after: forms.length > 0 ? forms : before };
  });
  return [...dropped, ...staying];
}

function isAmong(texts: PlacedText[]): (text: PlacedText) => boolean {
  const keys = new Set(texts.map(placedKey));
  return (text) => keys.has(placedKey(text));
}

function isReworded({ fate, before, after }: XlLabel): boolean {
  return fate !== 'dropped' && !(before.every(isAmong(after)) && after.every(isAmong(before)));
}

/** The usual rewording: one literal form of a label that stays becomes another. */
function isRewordedInPlace(label: XlLabel): boolean {
  return label.fate === 'kept' && isReworded(label) && label.before.length === 1 && label.after.length === 1;
}

/** The plain labels of the request, after they have followed what it does to the SKOS-XL ones. */
function followingXl(plain: WantedText[], labels: XlLabel[]): WantedText[] {
  const said = labels.flatMap(({ after }) => after);
  const gone = labels
    .filter((label) => label.fate === 'dropped' || isRewordedInPlace(label))
    .flatMap(({ before }) => before);
  const reworded = labels
    .filter(isRewordedInPlace)
    .flatMap(({ value, after }) => after.map((text) => ({ ...text, label: 'uri' in value ? value.uri : undefined })));
  const gained = labels.filter(({ fate }) => fate === 'gained').flatMap(({ after }) => after);
  const isSaid = isAmong(said);
  const isGone = isAmong(gone);
  const texts = [...plain.filter((text) => isSaid(text) || !isGone(text)), ...reworded, ...gained];
  const isPreferred = ({ property }: PlacedText): boolean => property === PREFERRED;
  // A request that keeps no other preferred label wants the plain one to stay.
  return texts.some(isPreferred) || said.some(isPreferred) ? texts : [...texts, ...plain.filter(isPreferred)];
}

/**
 * The kept SKOS-XL labels whose plain form the request lacks without meaning to drop them. A client may never have
 * stated or read that form.
 */
function onlyOmitted(versions: Versions, labels: XlLabel[], stored: StoredText[], texts: WantedText[]): WantedText[] {
  const { wanted, wantedLabels } = versions;
  const kept = labels.filter((label) => label.fate === 'kept' && !isRewordedInPlace(label));
  const isListed = isAmong(texts);
  const repeatsAnswer = kept.some(
    ({ value, before }) => before.some(isListed) || 'openskos:uuid' in statementsOf(value, wantedLabels),
  );
  const hasPlain = (property: string): boolean =>
    property === PREFERRED ? PREFERRED in wanted : LABEL_PROPERTIES.some((name) => name in wanted);
  const isMeant = ({ property, statements }: StoredText): boolean =>
    hasPlain(property) && (repeatsAnswer || statements.some(isPlain));
  const isOmitted = isAmong(pairTexts(stored, texts).dropped.filter((text) => !isMeant(text)));
  return kept.flatMap((label) => (isReworded(label) ? label.before : label.before.filter(isOmitted)));
}

/** A label that only the request describes is created first. */
function linking(call: Call, versions: Versions, { property, value }: XlLabel): Operation[] {
  const { uri, project, shownLabels, wantedLabels } = versions;
  const link = (target: Value): Operation => ({
    op: 'add',
    uri,
    property: holdingProperty(property),
    values: [target],
  });
  const label = 'uri' in value ? value.uri : undefined;
  const described = statementsOf(value, wantedLabels);
  if (shownLabels.has(label ?? '') || literalsOf(described, LITERAL_FORM).length === 0) return [link(value)];
  const created = newLabel(call, project, described, label);
  return [created, link({ uri: created.uri })];
}

function formEdits({ shownLabels }: Versions, label: XlLabel): Operation[] {
  const { value, after } = label;
  if (!('uri' in value) || !shownLabels.has(value.uri) || !isReworded(label) || isRewordedInPlace(label)) return [];
  return [{ op: 'set', uri: value.uri, property: LITERAL_FORM, values: after.flatMap(({ literal }) => literal ?? []) }];
}

function editsWithXl(call: Call, versions: Versions, all: StoredText[], plain: WantedText[]): Operation[] {
  const { uri } = versions;
  const labels = LABEL_PROPERTIES.flatMap((property) => xlLabelsOf(versions, property));
  const dropped = labels.filter(({ fate }) => fate === 'dropped');
  const droppedKeys = new Set(dropped.map(({ property, value }) => `${property} ${valueKey(value)}`));
  const isDropped = (property: string, { node, link }: Statement): boolean => {
    const holder = node ?? (link?.uri === undefined ? undefined : { uri: link.uri });
    return holder !== undefined && droppedKeys.has(`${property} ${valueKey(holder)}`);
  };
  const stored = all.flatMap((text) => statedBy(text, (statement) => !isDropped(text.property, statement)));
  const texts = followingXl(plain, labels);
  const isSaidByXl = isAmong(labels.flatMap(({ after }) => after));
  return [
    ...dropped.flatMap(({ property, value }) => valueEdits(uri, holdingProperty(property), [value], [])),
    ...textEdits(uri, stored, [...texts, ...onlyOmitted(versions, labels, stored, texts)], {
      valuesOf: (text, literal) => (isSaidByXl(text) ? [] : [literal]),
    }),
    ...labels.filter(({ fate }) => fate === 'gained').flatMap((label) => linking(call, versions, label)),
    ...labels.flatMap((label) => formEdits(versions, label)),
  ];
}

/** Adds the labels that the request links to and that the resource does not have yet. */
async function loadGainedLabels(call: Call, { project, wanted, shownLabels }: Versions): Promise<void> {
  const linked = referencesIn(XL_RELATIONS.flatMap((name) => wanted[name] ?? [])).filter(
    (label) => !shownLabels.has(label),
  );
  const others = linked.length === 0 ? [] : await findHandles(call.database, [project.id], linked);
  const labelIds = others.filter(({ kind }) => kind === 'label').map(({ id }) => id);
  for (const label of await loadResources(call.database, labelIds)) shownLabels.set(label.uri, label.properties);
}

/** A request without SKOS-XL labels cannot see them: they stay, and follow its plain labels. */
export async function labelOperations(call: Call, resource: Resource, versions: Versions): Promise<Operation[]> {
  const { uri, shown, wanted } = versions;
  for (const name of LABEL_PROPERTIES)
    if (wanted[name]?.some((value) => !('value' in value))) throw invalid(`${uri} ${name}: the value must be text`);
  await loadGainedLabels(call, versions);
  const described = required((await describe(call.database, [resource], { sides: [] }))[0], 'resource');
  const stored = LABEL_PROPERTIES.flatMap((name) => textsIn(described, name));
  const plain = LABEL_PROPERTIES.flatMap((name) => literalsOf(wanted, name).map((label) => statedText(name, label)));
  const worded = plain.filter((text) => !isBlankText(text));
  const blankEdits = LABEL_PROPERTIES.flatMap((name) =>
    valueEdits(uri, name, literalsOf(shown, name).filter(isBlankText), literalsOf(wanted, name).filter(isBlankText)),
  );
  const seesXl = XL_RELATIONS.some((name) => name in wanted);
  return [...(seesXl ? editsWithXl(call, versions, stored, worded) : textEdits(uri, stored, worded)), ...blankEdits];
}
