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
import { booleanLiteral, linksTo } from '../../model/rdf/values.js';
import type { Outline } from '../../model/resource.js';
import { canonicalLanguage } from '../../model/text/language.js';
import type { View } from './context.js';
import { Missing, type Offence, Refusal } from './errors.js';
import { endsUnder, findItem, infers, itemOf, KEYS_BY_TYPE, matchesOf, type Stored, typeOf } from './item.js';
import { type ItemBody, itemBody } from './shapes.js';
import { newTexts, textEdits } from './texts.js';
import { checkComplete, itemOffences, type Proposal, proposalOf, refuseAdded } from './validation.js';

const INVALID = 'Concept could not be validated';

/** A scheme that one request has to itself. */
export interface LockedScheme extends View {
  actor: Actor;
  project: Project;
}

export function writeTo<T>(view: View, actor: Actor, work: (writing: LockedScheme) => Promise<T>): Promise<T> {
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
  { database, actor, project }: LockedScheme,
  uri: string,
  revisions: number[] | undefined,
  operations: Operation[],
): Promise<void> {
  if (operations.length > 0 || revisions)
    await editIn(database, actor, project, { expected: revisions && { [uri]: revisions }, operations });
}

/** When the type changes, what was below the item stays below it. */
function wantedEnds({ body, ends }: Proposal, stored: Stored | undefined, key: RelationKey): Outline[] {
  if (!stored || typeOf(stored.resource) === body.type) return ends(key);
  if (key === 'members')
    return [...ends(key), ...endsUnder(stored, 'narrower'), ...endsUnder(stored, 'subordinate_arrays')];
  const kind = key === 'narrower' ? 'concept' : key === 'subordinate_arrays' ? 'collection' : undefined;
  return [...ends(key), ...endsUnder(stored, 'members').filter((end) => end.kind === kind)];
}

/** Links go first, then the type changes, then new links come. */
async function linkEdits(
  { database, scheme }: LockedScheme,
  proposal: Proposal,
  uri: string,
  stored: Stored | undefined,
): Promise<Operation[]> {
  const { body } = proposal;
  const shown = (key: RelationKey): Outline[] =>
    stored && KEYS_BY_TYPE[typeOf(stored.resource)].includes(key) ? endsUnder(stored, key) : [];
  const wanted = (key: RelationKey): Outline[] =>
    KEYS_BY_TYPE[body.type].includes(key) ? wantedEnds(proposal, stored, key) : [];
  const added = (key: RelationKey): Outline[] => {
    const present = new Set(shown(key).map(({ id }) => id));
    return wanted(key).filter(({ id }) => present.size < present.add(id).size);
  };
  const edits = [
    ...RELATION_KEYS.flatMap((key) =>
      valueEdits(uri, RELATION_PROPERTIES[key], linksTo(shown(key)), linksTo(wanted(key))),
    ),
    ...MATCH_TYPES.flatMap((type) => {
      const present = stored?.resource.kind === 'concept' ? matchesOf(stored, type) : [];
      return valueEdits(
        uri,
        `skos:${type}Match`,
        present.map((other) => ({ uri: other })),
        (body.matches?.[type] ?? []).map((other) => ({ uri: other })),
      );
    }),
  ];
  const isRetyped = stored !== undefined && typeOf(stored.resource) !== body.type;
  const wasInferring = stored?.resource.kind !== 'collection' || infers(stored.resource);
  const isInferring = body.type === 'concept' || (body.infer_concept_relations ?? wasInferring);
  return [
    ...edits.filter(({ op }) => op === 'remove'),
    ...(isRetyped ? [{ op: 'retype', uri, kind: body.type } as const] : []),
    ...(isInferring === wasInferring
      ? []
      : [
          {
            op: 'set',
            uri,
            property: INFERS,
            values: isInferring ? [] : [booleanLiteral(false)],
          } satisfies Operation,
        ]),
    ...(await movesOffTop(
      database,
      stored && !isRetyped ? [stored.resource] : [],
      added('broader')[0]?.uri,
      scheme.id,
    )),
    ...(await movesOffTop(database, added('narrower'), uri, scheme.id)),
    ...edits.filter(({ op }) => op === 'add'),
  ];
}

async function finish(writing: LockedScheme, body: ItemBody, localId: string): Promise<Stored> {
  if (!writing.project.private)
    await registerLanguages(
      writing.database,
      body.labels.map(({ language }) => canonicalLanguage(language)),
    );
  return required(await findItem(writing, localId), 'item');
}

async function idOffences({ database, scheme }: LockedScheme, id: string | undefined): Promise<Offence[]> {
  if (id === '') return [{ id: 'Required for this provider.' }];
  return id !== undefined && (await isLocalIdTaken(database, scheme.id, id)) ? [{ id: `${id} already exists.` }] : [];
}

export async function createItem(writing: LockedScheme, body: ItemBody): Promise<Stored> {
  const { database, actor, project, scheme } = writing;
  checkComplete(body, INVALID);
  const id = scheme.settings.idStrategy === 'manual' ? String(body.id ?? '') : undefined;
  const proposal = await proposalOf(writing, body, undefined);
  const offences = [...(await itemOffences(writing, proposal)), ...(await idOffences(writing, id))];
  if (offences.length > 0) throw new Refusal(INVALID, offences);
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
    operations: [creation, ...(await linkEdits(writing, proposal, uri, undefined))],
  });
  return finish(writing, body, localId);
}

export async function replaceItem(
  writing: LockedScheme,
  localId: string,
  body: ItemBody,
  revisions: number[] | undefined,
): Promise<Stored> {
  checkComplete(body, INVALID);
  const stored = await findItem(writing, localId);
  const self = { id: stored?.resource.id, localId };
  const proposal = await proposalOf(writing, body, self);
  await refuseAdded(INVALID, await itemOffences(writing, proposal), async () =>
    stored ? itemOffences(writing, await proposalOf(writing, itemBody.parse(itemOf(writing, stored)), self)) : [],
  );
  if (!stored) throw new Missing();
  const { uri } = stored.resource;
  const operations = [...textEdits(stored, body), ...(await linkEdits(writing, proposal, uri, stored))];
  await apply(writing, uri, revisions, operations);
  return operations.length === 0 ? stored : finish(writing, body, localId);
}

/** Returns the item as it was. */
export async function deleteItem(
  writing: LockedScheme,
  localId: string,
  revisions: number[] | undefined,
): Promise<Stored> {
  const stored = await findItem(writing, localId);
  if (!stored) throw new Missing();
  await apply(writing, stored.resource.uri, revisions, [{ op: 'delete', uri: stored.resource.uri }]);
  return stored;
}
