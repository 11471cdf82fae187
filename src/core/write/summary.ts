// Words the one-line summary that a change has in the history.

import type { Operation } from '../../model/editing/change.js';
import { unique } from '../../model/iterables.js';
import type { Resource } from '../../model/resource.js';
import { type Preference, pickLabel } from '../../model/text/language.js';

/** An operation that was carried out, with the resources that it concerned. */
export interface Step {
  operation: Operation;
  resource: Resource;
  /** Where it moved to, or what it was merged into. */
  other?: Resource;
}

const MAX_NAME_LENGTH = 80;
const MAX_SENTENCES = 3;
const MAX_SUMMARY_LENGTH = 1000;

function sentence({ operation, resource, other }: Step, name: (resource: Resource) => string): string {
  const subject = name(resource);
  const object = other ? name(other) : '';
  if (operation.op === 'create') return `Created ${subject}${other ? ` under ${object}` : ''}`;
  if (operation.op === 'move') return `Moved ${subject} to ${object}`;
  if (operation.op === 'merge') return `Merged ${subject} into ${object}`;
  if (operation.op === 'status') return `Set the status of ${subject} to ${operation.status}`;
  if (operation.op === 'delete') return `Deleted ${subject}${operation.subtree ? ' with its subtree' : ''}`;
  if (operation.op === 'restore') return `Restored ${subject}`;
  return operation.op === 'configure' ? `Changed the settings of ${subject}` : `Edited ${subject}`;
}

/** For a change whose author gave no summary. */
export function summaryOfSteps(steps: Step[], preference: Preference): string {
  const name = ({ labels, uri }: Resource): string => {
    const text = pickLabel(labels, preference)?.[1].trim();
    if (text === undefined) return uri;
    return text.length > MAX_NAME_LENGTH ? `"${text.slice(0, MAX_NAME_LENGTH)}…"` : `"${text}"`;
  };
  const sentences = unique(steps.map((step) => sentence(step, name)));
  const more = sentences.length - MAX_SENTENCES;
  return `${sentences.slice(0, MAX_SENTENCES).join('; ')}${more > 0 ? `; and ${more} more` : ''}`;
}

export function clippedSummary(text: string): string {
  return text.slice(0, MAX_SUMMARY_LENGTH);
}
