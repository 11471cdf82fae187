// Checks Atramhasis's rules in its own words, which its editor shows beside the fields. The core checks the result once
// more.

import { tagProblems } from '../../core/languages.js';
import { reachFrom, type SchemeMember } from '../../core/read/filtered-lists.js';
import { membersWithLocalIds } from '../../core/read/scheme-members.js';
import { LABEL_PROPERTIES, NOTE_TYPES, RELATION_KEYS, type RelationKey } from '../../formats/atramhasis/values.js';
import { repeats, unique } from '../../model/iterables.js';
import { BROADER, MEMBER_OF } from '../../model/rdf/relations.js';
import { hasScheme } from '../../model/rdf/uri.js';
import { canonicalLanguage } from '../../model/text/language.js';
import { cycleTest } from '../../model/tree/cycles.js';
import type { View } from './context.js';
import { type Offence, ValidationError } from './errors.js';
import { END_KINDS } from './item.js';
import type { ItemBody, TextsBody } from './shapes.js';

function offences<T>(key: string, items: readonly T[], text: string): Offence[] {
  return items.map(() => ({ [key]: text }));
}

function when(condition: boolean, key: string, text: string): Offence[] {
  return condition ? [{ [key]: text }] : [];
}

export function invalidTag(tag: string): string | undefined {
  const problems = tagProblems(tag);
  return problems.length > 0 ? `Invalid language tag: ${problems.join(', ')}` : undefined;
}

/** Refuses a body that fits the schema but has parts that are missing or empty. */
export function checkComplete(body: TextsBody & Partial<ItemBody>, message: string): void {
  const lists: [string, Record<string, unknown>[], string[]][] = [
    ['labels', body.labels, ['label', 'type', 'language']],
    ['notes', body.notes, ['note', 'type', 'language']],
    ['sources', body.sources, ['citation']],
    ...RELATION_KEYS.map((key): [string, Record<string, unknown>[], string[]] => [key, body[key] ?? [], ['id']]),
  ];
  const missing = lists.flatMap(([key, entries, fields]) =>
    entries.flatMap((entry, index) =>
      fields
        .filter((field) => String(entry[field] ?? '').trim() === '')
        .map((field) => [`${key}.${index}.${field}`, 'Required']),
    ),
  );
  if (missing.length > 0) throw new ValidationError(message, Object.fromEntries(missing));
}

export function textOffences({ labels, notes }: TextsBody): Offence[] {
  const badTags = (key: string, texts: { language?: string | null }[]): Offence[] =>
    texts.flatMap(({ language }) => invalidTag(language ?? '') ?? []).map((text) => ({ [key]: text }));
  const preferred = labels
    .filter(({ type }) => type === 'prefLabel')
    .map(({ language }) => canonicalLanguage(language));
  return [
    ...when(labels.length === 0, 'labels', 'At least one label is necessary'),
    ...offences(
      'labels',
      labels.filter(({ type }) => !LABEL_PROPERTIES.has(type)),
      'Invalid labeltype.',
    ),
    ...badTags('labels', labels),
    ...offences('labels', repeats(preferred), 'Only one prefLabel per language allowed.'),
    ...offences(
      'notes',
      notes.filter(({ type }) => !NOTE_TYPES.some((each) => each === type)),
      'Invalid notetype.',
    ),
    ...badTags('notes', notes),
  ];
}

/** A body with the items that it refers to. */
export interface Proposal {
  body: ItemBody;
  /** Absent for a new item. */
  self: { id: number | undefined; localId: string } | undefined;
  ids(key: RelationKey): string[];
  ends(key: RelationKey): SchemeMember[];
}

export async function proposalOf(
  { database, scheme }: View,
  body: ItemBody,
  self: Proposal['self'],
): Promise<Proposal> {
  const ids = (key: RelationKey): string[] => body[key].map(({ id }) => String(id));
  const named = unique(RELATION_KEYS.flatMap(ids));
  const found = named.length === 0 ? [] : await membersWithLocalIds(database, scheme.id, named);
  const members = new Map(found.map((member) => [member.localId, member]));
  return { body, self, ids, ends: (key) => ids(key).flatMap((id) => members.get(id) ?? []) };
}

function referenceOffences({ self, ids, ends }: Proposal, keys: RelationKey[]): Offence[] {
  return keys.flatMap((key) => {
    if (self && ids(key).includes(self.localId))
      return { [key]: 'A concept or collection cannot be related to itself' };
    return when(
      ends(key).length < ids(key).length,
      key,
      'Concept not found, check concept_id. Please be aware members should be within one scheme',
    );
  });
}

function kindOffences({ ends }: Proposal, key: RelationKey, text: string): Offence[] {
  return offences(
    key,
    ends(key).filter(({ kind }) => kind !== END_KINDS[key]),
    text,
  );
}

/** Pairs in which the second is the first or lies above it. The item's own links do not count, since they are being replaced. */
async function loops(
  { database }: View,
  { self }: Proposal,
  relation: string,
  lower: SchemeMember[],
  upper: SchemeMember[],
): Promise<[SchemeMember, SchemeMember][]> {
  if (lower.length === 0 || upper.length === 0) return [];
  const { next } = await reachFrom(
    database,
    lower.map(({ id }) => id),
    { relation, inverted: false },
  );
  const parentsOf = (id: number): number[] => next(id).filter((parent) => parent !== self?.id);
  return lower.flatMap((start) => {
    const cycleWith = cycleTest(start.id, parentsOf);
    return upper.filter(({ id }) => cycleWith(id)).map((end): [SchemeMember, SchemeMember] => [start, end]);
  });
}

async function semanticOffences(view: View, proposal: Proposal): Promise<Offence[]> {
  const keys: RelationKey[] = ['narrower', 'broader', 'related'];
  const found = await loops(view, proposal, BROADER, proposal.ends('broader'), proposal.ends('narrower'));
  return [
    ...keys.flatMap((key) =>
      kindOffences(
        proposal,
        key,
        'A narrower, broader or related concept should always be a concept, not a collection',
      ),
    ),
    ...offences(
      'narrower',
      unique(found.map(([, narrower]) => narrower)),
      'The narrower concept of a concept must not itself be a broader concept of the concept being edited.',
    ),
    ...offences(
      'broader',
      unique(found.map(([broader]) => broader)),
      'The broader concept of a concept must not itself be a narrower concept of the concept being edited.',
    ),
  ];
}

async function membershipOffences(view: View, proposal: Proposal): Promise<Offence[]> {
  const { body, ids, ends } = proposal;
  const found = await loops(view, proposal, MEMBER_OF, ends('member_of'), ends('members'));
  return [
    ...when(body.type === 'concept' && body.members.length > 0, 'members', 'Only collections can have members.'),
    ...when(repeats(ids('members')).length > 0, 'members', 'All members of a collection should be unique.'),
    ...kindOffences(proposal, 'member_of', 'A member_of parent should always be a collection'),
    ...offences(
      'member_of',
      unique(found.map(([parent]) => parent)),
      'The parent member_of collection of a concept must not itself be a member of the concept being edited.',
    ),
    ...offences(
      'members',
      unique(found.map(([, member]) => member)),
      'The item of a members collection must not itself be a parent of the concept/collection being edited.',
    ),
  ];
}

function matchOffences({ type, matches }: ItemBody): Offence[] {
  const uris = Object.values(matches ?? {}).flat();
  return [
    ...when(type === 'collection' && matches !== undefined, 'matches', 'Only concepts can have matches'),
    ...when(repeats(uris).length > 0, 'matches', 'All matches of a concept should be unique.'),
    ...uris.filter((uri) => !hasScheme(uri)).map((uri) => ({ matches: `${uri} is not a URI.` })),
  ];
}

async function arrayOffences(view: View, proposal: Proposal): Promise<Offence[]> {
  const { body, ends } = proposal;
  const found = await loops(view, proposal, MEMBER_OF, ends('subordinate_arrays'), ends('member_of'));
  return [
    ...referenceOffences(proposal, ['subordinate_arrays', 'superordinates']),
    ...when(
      body.type === 'collection' && body.subordinate_arrays.length > 0,
      'subordinate_arrays',
      'Only concept can have subordinate arrays.',
    ),
    ...kindOffences(proposal, 'subordinate_arrays', 'A subordinate array should always be a collection'),
    ...offences(
      'subordinate_arrays',
      unique(found.map(([array]) => array)),
      'The subordinate_array collection of a concept must not itself be a parent of the concept being edited.',
    ),
    ...when(
      body.type === 'concept' && body.superordinates.length > 0,
      'superordinates',
      'Only collection can have superordinates.',
    ),
    ...kindOffences(proposal, 'superordinates', 'A superordinate should always be a concept'),
    ...offences(
      'superordinates',
      ends('superordinates').filter((end) => ends('members').includes(end)),
      'The superordinates of a collection must not itself be a member of the collection being edited.',
    ),
    ...when(
      body.type === 'concept' && body.infer_concept_relations !== undefined,
      'infer_concept_relations',
      "'infer_concept_relations' can only be set for collections.",
    ),
  ];
}

/** Gives the rules that a complete body breaks, in the order in which Atramhasis reports them. */
export async function itemOffences(view: View, proposal: Proposal): Promise<Offence[]> {
  const { body } = proposal;
  const semantic: RelationKey[] = ['related', 'narrower', 'broader'];
  const unknownConcepts = referenceOffences(proposal, semantic);
  const unknownMembers = referenceOffences(proposal, ['members', 'member_of']);
  return [
    ...textOffences(body),
    ...unknownConcepts,
    ...unknownMembers,
    ...semantic.flatMap((key) =>
      when(
        body.type === 'collection' && body[key].length > 0,
        key,
        'Only concepts can have narrower/broader/related relations',
      ),
    ),
    ...(unknownConcepts.length === 0 ? await semanticOffences(view, proposal) : []),
    ...(unknownMembers.length === 0 ? await membershipOffences(view, proposal) : []),
    ...matchOffences(body),
    ...(await arrayOffences(view, proposal)),
  ];
}

/** Untidy imported data stays editable: only the offences that a request adds count. */
export async function refuseAdded(message: string, found: Offence[], earlier: () => Promise<Offence[]>): Promise<void> {
  if (found.length === 0) return;
  const tolerated = (await earlier()).map((offence) => JSON.stringify(offence));
  const added: Offence[] = [];
  for (const offence of found) {
    const index = tolerated.indexOf(JSON.stringify(offence));
    if (index < 0) added.push(offence);
    else tolerated.splice(index, 1);
  }
  if (added.length > 0) throw new ValidationError(message, added);
}
