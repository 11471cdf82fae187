// Turns the subjects of a PUT into operations on the stored resources.

import { loadResources } from '../../../core/read/described.js';
import type { Operation } from '../../../model/editing/change.js';
import { valueEdits } from '../../../model/editing/view-edits.js';
import { conflict, invalid, required } from '../../../model/errors.js';
import { appendTo, unique } from '../../../model/iterables.js';
import { forwardsIn } from '../../../model/openskos.js';
import { IN_SCHEME, MEMBER_LIST, XL_RELATIONS } from '../../../model/rdf/relations.js';
import { isBlank } from '../../../model/rdf/uri.js';
import { flagOf, type Properties, referencesIn, subtract, without, withValues } from '../../../model/rdf/values.js';
import type { Kind } from '../../../model/resource.js';
import { type CreatableKind, type Resource, TYPES_BY_KIND } from '../../../model/resource.js';
import { LABEL_FIELDS } from '../../../model/search/terms.js';
import { isFinal } from '../../../model/status.js';
import { isTextProperty } from '../../../model/wording/stored-texts.js';
import { type Body, checkSameTenant } from '../body.js';
import { type Call, projectOf } from '../call.js';
import { checkAddressed, checkRevision, type FamilyEntry } from '../families/family.js';
import { itemsOf } from '../families/lists.js';
import { descriptionsOf, flag, type Node } from '../output/graph.js';
import { EVERYTHING } from '../query/projection.js';
import { HAS_TOP_CONCEPT, PROPERTY_ALIASES, SUCCESSOR } from '../query/properties.js';
import { checkTagged, contentOf, fromOwners, statusIn, TITLES } from './content.js';
import { labelOperations, type Versions } from './labels.js';
import { deletion } from './remove.js';
import { apply, findOnlyResource, lockSets, reloaded, statedSet } from './targets.js';

const LABEL_PROPERTIES = [...LABEL_FIELDS.map((field) => `skos:${field}`), ...XL_RELATIONS];
const TO_BE_CHECKED = 'openskos:toBeChecked';

/** A stored resource with the description that the request gives of it. */
interface Target {
  found: Resource;
  properties: Properties;
  /** What it showed before this request restored it. */
  whileDeleted?: Node['properties'];
}

function propertyOperations(
  { kind, properties }: Resource & { kind: CreatableKind },
  { uri, shown, wanted }: Versions,
  property: string,
): Operation[] {
  const before = shown[property] ?? [];
  const after = wanted[property] ?? [];
  if (property === 'rdf:type') {
    if (after.length === 0) return [];
    // The types that make the resource what it is stay, even if the request leaves them out.
    const essential = before.filter((type) => 'uri' in type && TYPES_BY_KIND[kind].includes(type.uri));
    return valueEdits(uri, property, before, [...after, ...essential]);
  }
  const edits = valueEdits(uri, property, before, after);
  if (edits.length === 0 || (after.length === 0 && (property === MEMBER_LIST || property === 'openskos:code')))
    return [];
  // What is shown of these may be derived, or spelt otherwise than it is stored.
  if ([IN_SCHEME, MEMBER_LIST, TO_BE_CHECKED].includes(property)) return [{ op: 'set', uri, property, values: after }];
  // Once a scheme states one top concept, it has no others than those that it states.
  if (property === HAS_TOP_CONCEPT && edits.some(({ op }) => op === 'add'))
    return [...edits, { op: 'add', uri, property, values: after }];
  const aliases = [...PROPERTY_ALIASES].filter(([, name]) => name === property).map(([alias]) => alias);
  if (isTextProperty(property) && !aliases.some((alias) => alias in properties))
    return [{ op: 'set', uri, property, values: after, among: before }];
  return edits.flatMap((edit) => [
    ...fromOwners(edit),
    ...(edit.op === 'remove' ? aliases.map((alias) => ({ ...edit, property: alias })) : []),
  ]);
}

/** A resource needs one property of each group. */
function requiredGroups(kind: Kind): (readonly string[])[] {
  if (kind === 'concept') return [['skos:prefLabel', 'skosxl:prefLabel'], [IN_SCHEME]];
  return kind === 'scheme' || kind === 'collection' ? [TITLES] : [];
}

/** As with every edit, only a fault that the request adds counts. */
function checkKept({ kind }: Resource, { uri, shown, wanted }: Versions): void {
  for (const group of requiredGroups(kind)) {
    if (group.some((name) => name in shown) && !group.some((name) => name in wanted))
      throw invalid(
        `${uri} ${group[0]}: a ${kind} needs one. PUT replaces the whole description, so read it with props=all first`,
      );
  }
  if (kind === 'concept' || kind === 'label') checkTagged(uri, subtract(wanted, shown));
}

async function statusOperations(
  call: Call,
  resource: Resource,
  properties: Properties,
  isEdited: boolean,
): Promise<Operation[]> {
  const { uri, kind, status: current } = resource;
  const status = statusIn(properties) ?? current;
  if (status === 'deleted' && current !== 'deleted') {
    if (kind === 'concept' && projectOf(call, resource.project).statusWorkflow && !isFinal(current))
      throw conflict(`${uri} openskos:status: the workflow does not lead from ${current} to deleted; use DELETE`);
    return [await deletion(call, resource)];
  }
  // Other statements, such as owl:deprecated, must not change the status as a side effect.
  return status !== current || (isEdited && current !== 'deleted') ? [{ op: 'status', uri, status }] : [];
}

/** A successor that only a note gave becomes a link, if the request keeps it and the note no longer counts. */
function successorOperations({ uri, properties }: Resource, given: Properties): Operation[] {
  const before = forwardsIn(properties);
  const after = forwardsIn({ ...properties, 'skos:changeNote': [], ...given });
  const wanted = given[SUCCESSOR] ?? [];
  const kept = referencesIn(wanted).filter((each) => before.includes(each));
  const needsLinks = kept.length > 0 && !referencesIn(wanted).every((each) => after.includes(each));
  return needsLinks ? [{ op: 'add', uri, property: SUCCESSOR, values: kept.map((each) => ({ uri: each })) }] : [];
}

async function operationsFor(
  call: Call,
  resource: Resource & { kind: CreatableKind },
  item: FamilyEntry,
  { properties: given, whileDeleted }: Target,
  body: Body,
): Promise<Operation[]> {
  const project = projectOf(call, resource.project);
  checkSameTenant(call, given, project.institution);
  const [own, ...labels] = [...descriptionsOf(item.node)].flat();
  const toBeChecked = flagOf(given, TO_BE_CHECKED);
  const shown = contentOf(call, project, required(own, 'description').properties);
  // What came back from the tombstone could not be seen, so it stays unless the request speaks of it.
  const unseen = whileDeleted ? Object.keys(shown).filter((name) => !(name in whileDeleted || name in given)) : [];
  const versions: Versions = {
    uri: resource.uri,
    project,
    shown: without(shown, unseen),
    wanted: withValues(
      contentOf(call, project, given),
      TO_BE_CHECKED,
      toBeChecked === undefined ? [] : flag(toBeChecked),
    ),
    shownLabels: new Map(labels.map(({ uri, properties }) => [uri, properties])),
    wantedLabels: body.labels,
  };
  checkKept(resource, versions);
  const properties = unique(Object.keys(without({ ...versions.shown, ...versions.wanted }, LABEL_PROPERTIES)));
  const edits = [
    ...(await labelOperations(call, resource, versions)),
    ...properties.flatMap((name) => propertyOperations(resource, versions, name)),
    ...successorOperations(resource, given),
  ];
  return [...edits, ...(await statusOperations(call, resource, given, edits.length > 0))];
}

/** A description that does not call a deleted resource deleted brings it back. */
function isRestoring(call: Call, { uri, kind, status, project }: Resource, given: Properties): boolean {
  if (status !== 'deleted' || statusIn(given) === 'deleted') return false;
  if (kind === 'concept' && projectOf(call, project).statusWorkflow)
    throw conflict(`${uri} openskos:status: it is deleted, and the workflow leads nowhere from there`);
  return true;
}

/** The operations for the targets as they are now, by set. A deleted one that is to come back gets only that. */
async function operationsBySet(
  call: Call,
  kind: CreatableKind,
  targets: Target[],
  body: Body,
): Promise<Map<number, Operation[]>> {
  const operations = new Map<number, Operation[]>();
  for (const target of targets) {
    const resource = await reloaded(call, target.found);
    const item = required((await itemsOf(call, [resource], EVERYTHING))[0], 'item');
    if (!target.whileDeleted) checkRevision(call, item);
    if (isRestoring(call, resource, target.properties)) {
      target.whileDeleted = item.node.properties;
      appendTo(operations, resource.project, { op: 'restore', uri: resource.uri });
      continue;
    }
    for (const operation of await operationsFor(call, { ...resource, kind }, item, target, body))
      appendTo(operations, resource.project, operation);
  }
  return operations;
}

/** Each resource changes by the difference between what a GET with `props=all` shows and what the request says. */
export async function replaceResources(
  call: Call,
  kind: CreatableKind,
  body: Body,
  name?: string,
): Promise<FamilyEntry[]> {
  const targets: Target[] = [];
  for (const { uri, properties } of body.subjects) {
    if (name === undefined && isBlank(uri)) throw invalid('body: a blank node does not say which resource to replace');
    const found = await findOnlyResource(call, kind, name ?? uri, statedSet(call, properties));
    if (name !== undefined) checkAddressed(body, found.uri);
    targets.push({ found, properties });
  }
  await lockSets(
    call,
    targets.map(({ found }) => found.project),
  );
  for (const [project, own] of await operationsBySet(call, kind, targets, body)) await apply(call, project, own);
  const restored = targets.filter(({ whileDeleted }) => whileDeleted);
  for (const [project, own] of await operationsBySet(call, kind, restored, body)) await apply(call, project, own);
  const ids = targets.map(({ found }) => found.id);
  return itemsOf(call, await loadResources(call.database, ids), EVERYTHING);
}
