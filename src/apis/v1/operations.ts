// Defines the schema of the operations that a change is made of.

import { z } from 'zod';
import type { Operation } from '../../model/editing/change.js';
import { CREATABLE_KINDS } from '../../model/resource.js';
import { STATUSES } from '../../model/status.js';
import { MAX_INT32 } from '../shared/limits.js';
import { properties, schemeSettings, value } from './shapes.js';

const uri = z.string();
const index = z
  .int()
  .min(0)
  .max(MAX_INT32)
  .optional()
  .describe('The place among its siblings, from 0; last by default');

export const status = z.enum(STATUSES);

export const newResource = {
  kind: z.enum(CREATABLE_KINDS).default('concept'),
  uri: uri.optional().describe('Minted if absent'),
  id: z.string().optional().describe('Its id in its scheme, from which the URI is minted'),
  scheme: z.string().optional().describe('A scheme id or URI; not needed with a parent'),
  parent: uri.optional().describe('The broader concept, or the collection to put it in'),
  index,
  status: status.optional(),
  properties: properties.optional(),
};

const values = { uri, property: z.string(), values: z.array(value) };

const text = { property: z.string(), value: z.string(), lang: z.string().optional() };

const rewording = z.strictObject({
  from: z
    .strictObject({ ...text, label: uri.optional().describe('Its SKOS-XL label, to reword that for all who have it') })
    .describe('A label or note; markup without the element that carries its language'),
  to: z
    .strictObject({ ...text, datatype: z.string().optional() })
    .optional()
    .describe('Absent to remove the text'),
});

export const operation: z.ZodType<Operation> = z
  .discriminatedUnion('op', [
    z.strictObject({ op: z.literal('create'), ...newResource }),
    z.strictObject({ op: z.literal('add'), ...values }),
    z.strictObject({ op: z.literal('remove'), ...values }),
    z.strictObject({
      op: z.literal('set'),
      ...values,
      lang: z.string().optional().describe('Replace the texts of this language only'),
    }),
    z.strictObject({ op: z.literal('reword'), uri, changes: z.array(rewording) }),
    z.strictObject({
      op: z.literal('move'),
      uri,
      index,
      from: uri.optional().describe('The parent to leave; needed only when there are several'),
      to: uri.describe('A concept, a collection, or a scheme for its top level'),
    }),
    z.strictObject({ op: z.literal('status'), uri, status, replacedBy: uri.optional() }),
    z.strictObject({ op: z.literal('delete'), uri, subtree: z.boolean().optional(), force: z.boolean().optional() }),
    z.strictObject({ op: z.literal('restore'), uri }),
    z.strictObject({ op: z.literal('merge'), uri, into: uri }),
    z.strictObject({ op: z.literal('configure'), uri, settings: schemeSettings.partial() }),
  ])
  .meta({ id: 'Operation' });
