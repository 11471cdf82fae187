// Defines the statuses of a resource, the workflow between them, and how statements express them.

import { booleanLiteral, type Literal, literalsOf, type Properties, withValues } from './rdf/values.js';

export const STATUSES = [
  'candidate',
  'approved',
  'redirected',
  'not_compliant',
  'rejected',
  'obsolete',
  'deleted',
] as const;
export type Status = (typeof STATUSES)[number];
export const LIVE: readonly Status[] = STATUSES.filter((status) => status !== 'deleted');

/** It should no longer be used, but stays for those who have used it. */
export function isDeprecated(status: Status): boolean {
  return status === 'obsolete' || status === 'redirected';
}

/** It is part of the vocabulary, or may become so: not deprecated, rejected or deleted. */
export function isCurrent(status: Status): boolean {
  return !isDeprecated(status) && status !== 'rejected' && status !== 'deleted';
}

export const CURRENT: readonly Status[] = STATUSES.filter(isCurrent);

/** It is current and nobody has objected to it, so it may be given to someone without a second look. */
export function isRecommendable(status: Status): boolean {
  return isCurrent(status) && status !== 'not_compliant';
}

/** What an institution with the status workflow allows. Deleting is possible from any status. */
const NEXT_STATUSES: Record<Status, readonly Status[]> = {
  candidate: ['approved', 'redirected', 'not_compliant', 'rejected'],
  approved: ['redirected', 'obsolete'],
  not_compliant: ['approved', 'redirected', 'obsolete'],
  redirected: ['obsolete'],
  rejected: [],
  obsolete: [],
  deleted: [],
};

export function nextStatuses(from: Status): readonly Status[] {
  return NEXT_STATUSES[from];
}

/** Where the workflow ends, and deleting is the only step left. */
export function isFinal(status: Status): boolean {
  return status !== 'deleted' && NEXT_STATUSES[status].length === 0;
}

export function parseStatus(text: string): Status | undefined {
  const name = text.trim().toLowerCase();
  return STATUSES.find((status) => status === name);
}

function isTrue({ value }: Literal): boolean {
  return ['true', '1'].includes(value.trim().toLowerCase());
}

/** A status is what the resource's statements say, so it travels with an export. */
export function statusOf(properties: Properties): Status {
  const stated = literalsOf(properties, 'openskos:status').map(({ value }) => parseStatus(value));
  const status = STATUSES.findLast((each) => stated.includes(each)) ?? 'approved';
  return status === 'approved' && literalsOf(properties, 'owl:deprecated').some(isTrue) ? 'obsolete' : status;
}

/** Says the status in the terms that the resource already uses, and in as few statements as possible. */
export function withStatus(properties: Properties, status: Status): Properties {
  if (statusOf(properties) === status) return properties;
  const usesOpenSkos = 'openskos:status' in properties;
  const needsOpenSkos = usesOpenSkos || (status !== 'approved' && status !== 'obsolete');
  const result = withValues(properties, 'openskos:status', needsOpenSkos ? [{ value: status }] : []);
  if (status === 'obsolete') {
    return usesOpenSkos && !('owl:deprecated' in properties)
      ? result
      : withValues(result, 'owl:deprecated', [booleanLiteral(true)]);
  }
  return withValues(
    result,
    'owl:deprecated',
    literalsOf(properties, 'owl:deprecated').filter((flag) => !isTrue(flag)),
  );
}
