// Sends a resource with the ETag of its revision.

import type { FastifyReply } from 'fastify';
import type { ResourceView } from '../../core/read/resources.js';
import { withStatedToo } from '../../model/rdf/stated-too.js';
import { hasRefined } from '../../model/rdf/values.js';
import { sendTagged } from '../shared/answers.js';

export function sendResource(reply: FastifyReply, resource: ResourceView): FastifyReply {
  const { properties } = resource;
  const view = hasRefined(properties) ? { ...resource, properties: withStatedToo(properties) } : resource;
  return sendTagged(reply, resource.revision, JSON.stringify(view));
}
