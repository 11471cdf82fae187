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
  const spare = current.filter(({ termId }) => termId !== null && !sent.some((term) => term.termId === termId));
  return sent.map((term) => {
    const index = term.termId === null ? spare.findIndex((other) => isSame(other, term)) : -1;
    return {
      ...term,
      termId: term.termId ?? (index < 0 ? undefined : spare.splice(index, 1)[0]?.termId) ?? newTermId(),
    };
  });
}

async function ownedElsewhere(tx: Connection, { resource }: EntityView, ids: string[]): Promise<Set<string>> {
  const owned = new Set([...ids.filter(isDerivedId), ...(await mentionedByOthers(tx, resource, ids))]);
  for (const { id, uri, kind } of await resourcesByUri(tx, resource.project, ids))
    if (kind !== 'external' && (kind !== 'label' || (await labelOwners(tx, [id])).length > 0)) owned.add(uri);
  return owned;
}

/** Gives every term its id, and refuses ids that are not the entity's to use. With `adopts`, an id that nobody has is taken. */
export async function withTermIds(tx: Connection, view: EntityView, sent: Terms, adopts: boolean): Promise<Terms> {
  const { entity } = view;
  const terms: Terms = {
    ...sent,
    baseIndexTerms: identified(sent.baseIndexTerms, entity.baseIndexTerms),
    baseExclusionTerms: identified(sent.baseExclusionTerms, entity.baseExclusionTerms),
    relatedImpairments: identified(sent.relatedImpairments, entity.relatedImpairments),
  };
  for (const name of SINGLE_TERMS)
    terms[name] = (sent[name].label?.trim() && identified([sent[name]], [entity[name]])[0]) || {
      label: null,
      termId: null,
    };
  const idsOf = (source: Terms, name: keyof Terms): string[] =>
    [source[name]].flat().flatMap(({ termId }) => termId ?? []);
  const names = [...SINGLE_TERMS, ...LISTED_TERMS];
  const own = new Set(names.flatMap((name) => idsOf(entity, name)));
  const given = names.flatMap((name) =>
    idsOf(sent, name)
      .filter((id) => idsOf(terms, name).includes(id))
      .map((id) => ({ name, id })),
  );
  const strangers = given.filter(({ name, id }) => !idsOf(entity, name).includes(id));
  for (const { name, id } of strangers) checkIri(id, `${name}.termId`);
  const owned =
    strangers.length === 0
      ? new Set()
      : await ownedElsewhere(
          tx,
          view,
          strangers.map(({ id }) => id),
        );
  const faults = [
    ...given
      .filter(({ id }, index) => given.findIndex((other) => other.id === id) < index)
      .map(({ name, id }) => `${name}.termId: ${id} is used twice`),
    ...strangers.flatMap(({ name, id }) => {
      if (own.has(id) || owned.has(id))
        return `${name}.termId: ${id} belongs to another ${own.has(id) ? 'term' : 'entity'}`;
      return adopts ? [] : `${name}.termId: there is no term ${id}; leave the id out to get a new one`;
    }),
  ];
  if (faults.length > 0) throw invalid(faults.join('; '));
  return terms;
}
