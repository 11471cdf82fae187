// Sets a resource's status, and names its successor.

import { invalid } from '../../../model/errors.js';
import { formOf, REPLACED_BY } from '../../../model/rdf/relations.js';
import type { Resource } from '../../../model/resource.js';
import type { Status } from '../../../model/status.js';
import { withStatus } from '../../../model/status.js';
import type { Draft } from '../draft.js';
import { ensureLink } from './links.js';

export async function setStatus(draft: Draft, resource: Resource, status: Status, replacedBy?: string): Promise<void> {
  if (status === 'deleted') throw invalid('status: "deleted" comes from deleting; it cannot be set');
  draft.setProperties(resource, withStatus(resource.properties, status));
  if (replacedBy !== undefined) await ensureLink(draft, resource, formOf(REPLACED_BY), await draft.linkEnd(replacedBy));
}
