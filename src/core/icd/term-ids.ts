// Gives ids to the terms that a client sends for an ICD entity, and checks the ids that it sent along.

import { randomUUID } from 'node:crypto';
import { invalid } from '../../model/errors.js';
import { type IcdTerm, SINGLE_TERMS, type Terms } from '../../model/icd/entity.js';
import { ICD } from '../../model/icd/vocabulary.js';
import { checkIri } from '../../model/rdf/uri.js';
import type { Connection } from '../../store/db/connection.js';
import { labelOwners } from '../../store/graph/links.js';
import { mentionedByOthers } from '../../store/graph/mentions.js';
import { resourcesByUri } from '../../store/graph/resources.js';
import type { EntityView } from './read.js';
import { isDerivedId } from './terms.js';

const LISTED_TERMS = ['baseIndexTerms', 'baseExclusionTerms', 'relatedImpairments'] as const;

export function newTermId(): string {
  return ICD + randomUUID();
}

function isSame(a: IcdTerm, b: IcdTerm): boolean {
  const reference = (term: IcdTerm): unknown => ('foundationReference' in term ? term.foundationReference : undefined);
  return a.label === b.label && reference(a) === reference(b);
}

/** A term that comes without an id is the stored one that says the same, so that sending it again changes nothing. */
function identified<T extends IcdTerm>(sent: T[], current: IcdTerm[]): T[] {
  const unclaimed = current.filter(({ termId }) => termId !== null && !sent.some((term) => term.termId === termId));
  const claimId = (term: IcdTerm): string => {
    const index = unclaimed.findIndex((other) => isSame(other, term));
    if (index < 0) return newTermId();
    const [stored] = unclaimed.splice(index, 1);
    return stored?.termId ?? newTermId();
  };
  return sent.map((term) => ({ ...term, termId: term.termId ?? claimId(term) }));
}

/** A single term that is blank counts as absent. */
function allIdentified(sent: Terms, current: Terms): Terms {
  const terms: Terms = {
    ...sent,
    baseIndexTerms: identified(sent.baseIndexTerms, current.baseIndexTerms),
    baseExclusionTerms: identified(sent.baseExclusionTerms, current.baseExclusionTerms),
    relatedImpairments: identified(sent.relatedImpairments, current.relatedImpairments),
  };
  for (const name of SINGLE_TERMS) {
    const [term] = sent[name].label?.trim() ? identified([sent[name]], [current[name]]) : [];
    terms[name] = term ?? { label: null, termId: null };
  }
  return terms;
}

function idsOf(terms: Terms, name: keyof Terms): string[] {
  return [terms[name]].flat().flatMap(({ termId }) => termId ?? []);
}

async function ownedElsewhere(tx: Connection, { resource }: EntityView, ids: string[]): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const owned = new Set([...ids.filter(isDerivedId), ...(await mentionedByOthers(tx, resource, ids))]);
  for (const { id, uri, kind } of await resourcesByUri(tx, resource.project, ids))
    if (kind !== 'external' && (kind !== 'label' || (await labelOwners(tx, [id])).length > 0)) owned.add(uri);
  return owned;
}

/** Gives every term its id, and refuses ids that are not the entity's. With `adoptsIds`, an unused id is accepted. */
export async function withTermIds(
  tx: Connection,
  view: EntityView,
  sent: Terms,
  { adoptsIds }: { adoptsIds: boolean },
): Promise<Terms> {
  const { entity } = view;
  const terms = allIdentified(sent, entity);
  const names = [...SINGLE_TERMS, ...LISTED_TERMS];
  const own = new Set(names.flatMap((name) => idsOf(entity, name)));
  const given = names.flatMap((name) =>
    idsOf(sent, name)
      .filter((id) => idsOf(terms, name).includes(id))
      .map((id) => ({ name, id })),
  );
  const newInField = given.filter(({ name, id }) => !idsOf(entity, name).includes(id));
  for (const { name, id } of newInField) checkIri(id, `${name}.termId`);
  const newIds = newInField.map(({ id }) => id);
  const taken = await ownedElsewhere(tx, view, newIds);
  const faults = [
    ...given
      .filter(({ id }, index) => given.findIndex((other) => other.id === id) < index)
      .map(({ name, id }) => `${name}.termId: ${id} is used twice`),
    ...newInField.flatMap(({ name, id }) => {
      if (own.has(id)) return `${name}.termId: ${id} belongs to another term`;
      if (taken.has(id)) return `${name}.termId: ${id} belongs to another entity`;
      return adoptsIds ? [] : `${name}.termId: there is no term ${id}; leave the id out to get a new one`;
    }),
  ];
  if (faults.length > 0) throw invalid(faults.join('; '));
  return terms;
}
