// Turns a request's filters into the criteria by which the core selects resources.

import type { Criteria } from '../../../core/read/filtered-lists.js';
import type { Project } from '../../../model/project.js';
import type { Kind } from '../../../model/resource.js';
import { type FieldChoice, LABEL_FIELDS } from '../../../model/search/terms.js';
import { literalSearch, parseSearch } from '../../../model/search/text-search.js';
import { LIVE, STATUSES } from '../../../model/status.js';
import { type Call, confinementOf } from '../call.js';
import type { Filters } from './filters.js';
import { badParameter } from './parameters.js';

export function listedSets(call: Call, { institutions, sets }: Pick<Filters, 'institutions' | 'sets'>): Project[] {
  const own = confinementOf(call);
  return call.projects.filter(
    ({ id, institution }) =>
      (own === undefined || institution === own) &&
      (institutions?.includes(institution) ?? true) &&
      (sets?.includes(id) ?? true),
  );
}

function textOf(call: Call, { fields }: Filters, kind: Kind, isAutocomplete: boolean): Criteria['text'] {
  const text = call.parameters.get('text');
  if (isAutocomplete && text === undefined) throw badParameter('text', 'autocomplete needs it');
  if (text === undefined || (text.trim() === '' && !isAutocomplete)) return undefined;
  const chosen: FieldChoice[] = fields ?? LABEL_FIELDS.map((field) => ({ field }));
  return {
    search: isAutocomplete ? literalSearch(text) : parseSearch(text),
    fields: kind === 'label' ? chosen.map(({ lang }) => ({ field: 'literalForm', lang })) : chosen,
  };
}

/** A label has only the statuses `alive` and `deleted`; the other filters apply to the concepts that have it. */
function labelCriteria(common: Criteria, filters: Filters): Criteria {
  const { schemes, collections, top, orphaned, statuses, ...own } = common;
  const ofOwners = filters.statuses && statuses.filter((status) => status !== 'deleted');
  const isAlive = !filters.statuses || filters.statuses.some((status) => status !== 'deleted');
  const byStatus = ofOwners?.length && !filters.statuses?.includes('alive') ? ofOwners : undefined;
  const needsOwner = [schemes, collections, top, orphaned, byStatus].some((part) => part !== undefined);
  return {
    ...own,
    statuses: [...(isAlive ? LIVE : []), ...statuses.filter((status) => status === 'deleted')],
    owner: needsOwner ? { schemes, collections, top, orphaned, statuses: byStatus ?? LIVE } : undefined,
  };
}

export function criteriaOf(call: Call, filters: Filters, kind: Kind, isAutocomplete: boolean): Criteria {
  const { periods, people, flags, conceptSchemes: schemes, collections } = filters;
  const byDefault = periods.deleted || people.deleted ? STATUSES : LIVE;
  const common: Criteria = {
    projects: listedSets(call, filters).map(({ id }) => id),
    kinds: [kind],
    statuses: filters.statuses ? STATUSES.filter((status) => filters.statuses?.includes(status)) : byDefault,
    text: textOf(call, filters, kind, isAutocomplete),
    periods,
    people,
    toBeChecked: flags.toBeChecked,
  };
  if (kind === 'scheme') return { ...common, ids: schemes };
  if (kind === 'collection') return { ...common, schemes, ids: collections };
  const ofConcepts = { ...common, schemes, collections, top: flags.topConcepts, orphaned: flags.orphanedConcepts };
  return kind === 'label' ? labelCriteria(ofConcepts, filters) : ofConcepts;
}
