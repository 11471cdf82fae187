// Turns Atramhasis's creation, replacement and deletion of an item into operations.

import { registerLanguages } from '../../core/languages.js';
import { isLocalIdTaken, lookUpScheme } from '../../core/read/scheme-members.js';
import { editIn } from '../../core/write/edit.js';
import { movesOffTop } from '../../core/write/operations/leave-top.js';
import { planIdentity } from '../../core/write/operations/new-identity.js';
import { withProject } from '../../core/write/project-lock.js';
import {
  INFERS,
  MATCH_TYPES,
  RELATION_KEYS,
  RELATION_PROPERTIES,
  type RelationKey,
} from '../../formats/atramhasis/values.js';
import type { Actor } from '../../model/access.js';
import type { Operation } from '../../model/editing/change.js';
import { valueEdits } from '../../model/editing/view-edits.js';
import { required, TermariumError } from '../../model/errors.js';
import type { Project } from '../../model/project.js';
import type { Value } from '../../model/rdf/values.js';
import { booleanLiteral, linksTo } from '../../model/rdf/values.js';
import type { Outline } from '../../model/resource.js';
import { canonicalLanguage } from '../../model/text/language.js';
import type { View } from './context.js';
import { Missing, type Offence, ValidationError } from './errors.js';
import {
  END_KINDS,
  endsUnder,
  findItem,
  infers,
  itemOf,
  KEYS_BY_TYPE,
  matchesOf,
  type StoredItem,
  typeOf,
} from './item.js';
import { type ItemBody, itemBody } from './shapes.js';
import { bodyEdits, newTexts } from './texts.js';
import { checkComplete, itemOffences, type Proposal, proposalOf, refuseAdded } from './validation.js';

const INVALID = 'Concept could not be validated';

/** A scheme that one request has to itself. */
export interface LockedScheme extends View {
  actor: Actor;
  project: Project;
}

export function writeTo<T>(view: View, actor: Actor, work: (locked: LockedScheme) => Promise<T>): Promise<T> {
  return withProject(view.database, actor, view.scheme.project, 'editor', async (database, project) => {
    const scheme = await lookUpScheme(database, actor, view.scheme.settings.id);
    if (scheme?.id !== view.scheme.id) throw new Missing();
    if (scheme.settings.readOnly)
      throw new TermariumError('read-only', `The scheme "${scheme.settings.id}" is read-only`);
    return work({ ...view, database, scheme, actor, project });
  });
}

/** `revisions` are those of `If-Match`. */
export async function apply(
  { database, actor, project, scheme }: LockedScheme,
  uri: string,
  revisions: number[] | undefined,
  operations: Operation[],
): Promise<void> {
  if (operations.length > 0 || revisions)
    await editIn(database, actor, project, {
      expected: revisions && { [uri]: revisions },
      operations,
      within: scheme.id,
    });
}

/** When the type changes, what was below the item stays below it. */
function wantedEnds({ body, ends }: Proposal, stored: StoredItem | undefined, key: RelationKey): Outline[] {
  if (!stored || typeOf(stored.resource) === body.type) return ends(key);
  if (key === 'members')
    return [...ends(key), ...endsUnder(stored, 'narrower'), ...endsUnder(stored, 'subordinate_arrays')];
  if (key !== 'narrower' && key !== 'subordinate_arrays') return ends(key);
  return [...ends(key), ...endsUnder(stored, 'members').filter(({ kind }) => kind === END_KINDS[key])];
}

function matchEdits(uri: string, body: ItemBody, stored: StoredItem | undefined): Operation[] {
  const links = (uris: string[]): Value[] => uris.map((other) => ({ uri: other }));
  return MATCH_TYPES.flatMap((type) => {
    const present = stored?.resource.kind === 'concept' ? matchesOf(stored, type) : [];
    return valueEdits(uri, `skos:${type}Match`, links(present), links(body.matches?.[type] ?? []));
  });
}

/** Inferring is the default, so only its absence is stored. */
function inferenceEdits(uri: string, body: ItemBody, stored: StoredItem | undefined): Operation[] {
  const wasInferring = stored?.resource.kind !== 'collection' || infers(stored.resource);
  const isInferring = body.type === 'concept' || (body.infer_concept_relations ?? wasInferring);
  if (isInferring === wasInferring) return [];
  return [{ op: 'set', uri, property: INFERS, values: isInferring ? [] : [booleanLiteral(false)] }];
}

/** Old links are removed first, then the type changes, and then new links are added. */
async function linkEdits(
  { database, scheme }: LockedScheme,
  proposal: Proposal,
  uri: string,
  stored: StoredItem | undefined,
): Promise<Operation[]> {
  const { body } = proposal;
  const shown = (key: RelationKey): Outline[] =>
    stored && KEYS_BY_TYPE[typeOf(stored.resource)].includes(key) ? endsUnder(stored, key) : [];
  const wanted = (key: RelationKey): Outline[] =>
    KEYS_BY_TYPE[body.type].includes(key) ? wantedEnds(proposal, stored, key) : [];
  const added = (key: RelationKey): Outline[] => {
    const present = new Set(shown(key).map(({ id }) => id));
    const fresh = wanted(key).filter(({ id }) => !present.has(id));
    return [...new Map(fresh.map((end) => [end.id, end])).values()];
  };
  const edits = [
    ...RELATION_KEYS.flatMap((key) =>
      valueEdits(uri, RELATION_PROPERTIES[key], linksTo(shown(key)), linksTo(wanted(key))),
    ),
    ...matchEdits(uri, body, stored),
  ];
  const isRetyped = stored !== undefined && typeOf(stored.resource) !== body.type;
  const offTop = [
    ...(await movesOffTop(
      database,
      stored && !isRetyped ? [stored.resource] : [],
      added('broader')[0]?.uri,
      scheme.id,
    )),
    ...(await movesOffTop(database, added('narrower'), uri, scheme.id)),
  ];
  return [
    ...edits.filter(({ op }) => op === 'remove'),
    ...(isRetyped ? [{ op: 'retype', uri, kind: body.type } as const] : []),
    ...inferenceEdits(uri, body, stored),
    ...offTop,
    ...edits.filter(({ op }) => op === 'add'),
  ];
}

/** Adds the languages of a public item's labels to the server's list, and reads the item as it is now. */
async function finish(locked: LockedScheme, body: ItemBody, localId: string): Promise<StoredItem> {
  if (!locked.project.private)
    await registerLanguages(
      locked.database,
      locked.actor,
      body.labels.map(({ language }) => canonicalLanguage(language)),
    );
  return required(await findItem(locked, localId), 'item');
}

async function idOffences({ database, scheme }: LockedScheme, id: string | undefined): Promise<Offence[]> {
  if (id === '') return [{ id: 'Required for this provider.' }];
  return id !== undefined && (await isLocalIdTaken(database, scheme.id, id)) ? [{ id: `${id} already exists.` }] : [];
}

export async function createItem(locked: LockedScheme, body: ItemBody): Promise<StoredItem> {
  const { database, actor, project, scheme } = locked;
  checkComplete(body, INVALID);
  const id = scheme.settings.idStrategy === 'manual' ? String(body.id ?? '') : undefined;
  const proposal = await proposalOf(locked, body, undefined);
  const offences = [...(await itemOffences(locked, proposal)), ...(await idOffences(locked, id))];
  if (offences.length > 0) throw new ValidationError(INVALID, offences);
  const { uri, uuid, localId } = await planIdentity(database, scheme, { kind: body.type, id, idStrategy: 'numeric' });
  const parent = proposal.ends('broader')[0]?.uri;
  const creation: Operation = {
    op: 'create',
    kind: body.type,
    uri,
    uuid,
    id: localId,
    scheme: scheme.uri,
    parent,
    properties: newTexts(body),
  };
  await editIn(database, actor, project, {
    operations: [creation, ...(await linkEdits(locked, proposal, uri, undefined))],
  });
  return finish(locked, body, localId);
}

export async function replaceItem(
  locked: LockedScheme,
  localId: string,
  body: ItemBody,
  revisions: number[] | undefined,
): Promise<StoredItem> {
  checkComplete(body, INVALID);
  const stored = await findItem(locked, localId);
  const self = { id: stored?.resource.id, localId };
  const proposal = await proposalOf(locked, body, self);
  const earlierOffences = async (): Promise<Offence[]> => {
    if (!stored) return [];
    const unchanged = await proposalOf(locked, itemBody.parse(itemOf(locked, stored)), self);
    return itemOffences(locked, unchanged);
  };
  await refuseAdded(INVALID, await itemOffences(locked, proposal), earlierOffences);
  if (!stored) throw new Missing();
  const { uri } = stored.resource;
  const operations = [...bodyEdits(stored, body), ...(await linkEdits(locked, proposal, uri, stored))];
  await apply(locked, uri, revisions, operations);
  return operations.length === 0 ? stored : finish(locked, body, localId);
}

/** Returns the item as it was. */
export async function deleteItem(
  locked: LockedScheme,
  localId: string,
  revisions: number[] | undefined,
): Promise<StoredItem> {
  const stored = await findItem(locked, localId);
  if (!stored) throw new Missing();
  await apply(locked, stored.resource.uri, revisions, [{ op: 'delete', uri: stored.resource.uri }]);
  return stored;
}
