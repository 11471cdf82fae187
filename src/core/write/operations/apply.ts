// Carries out one operation on a draft, by handing it to the function for its kind.

import type { Operation } from '../../../model/editing/change.js';
import { checkIri } from '../../../model/rdf/uri.js';
import type { Draft } from '../draft.js';
import type { Step } from '../summary.js';
import { configure } from './configure.js';
import { create } from './create.js';
import { remove, restore } from './delete.js';
import { merge } from './merge.js';
import { move } from './move.js';
import { setStatus } from './status.js';
import { reword } from './texts.js';
import { editValues, nest, orderLinks, retype } from './values.js';

/** Returns what the summary of the change needs to know about the step. */
export async function applyOperation(draft: Draft, operation: Operation): Promise<Step> {
  if (operation.op === 'create') {
    const resource = await create(draft, operation);
    return {
      operation,
      resource,
      other: operation.parent === undefined ? undefined : await draft.peek(operation.parent),
    };
  }
  const resource = await (operation.op === 'restore' ? draft.described(operation.uri) : draft.live(operation.uri));
  switch (operation.op) {
    case 'move':
      await move(draft, resource, operation);
      return { operation, resource, other: await draft.peek(operation.to) };
    case 'merge':
      await merge(draft, resource, await draft.live(operation.into));
      return { operation, resource, other: await draft.peek(operation.into) };
    case 'status':
      await setStatus(
        draft,
        resource,
        operation.status,
        operation.replacedBy === undefined ? undefined : checkIri(operation.replacedBy, 'replacedBy'),
      );
      break;
    case 'delete':
      await remove(draft, resource, operation);
      break;
    case 'restore':
      await restore(draft, resource);
      break;
    case 'reword':
      await reword(draft, resource, operation);
      break;
    case 'nest':
      nest(draft, resource, operation.property, operation.values);
      break;
    case 'order':
      await orderLinks(draft, resource, operation.property, operation.uris);
      break;
    case 'retype':
      retype(draft, resource, operation.kind);
      break;
    case 'configure':
      await configure(draft, resource, operation.settings);
      break;
    default:
      await editValues(draft, resource, operation);
  }
  return { operation, resource };
}
