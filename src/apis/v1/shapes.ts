// Defines the JSON shapes that several routes share.

import { z } from 'zod';
import type { ResourceView } from '../../core/read/resources.js';
import type { Properties, Value } from '../../model/rdf/values.js';
import { KINDS } from '../../model/resource.js';
import { ID_STRATEGIES, SIBLING_ORDERS } from '../../model/scheme-settings.js';
import { STATUSES } from '../../model/status.js';
import { NOTATION_ORDERS } from '../../model/text/collation.js';

const manner = {
  graph: z.string().optional(),
  statedAs: z.string().optional().describe('The property that the data uses, if it refines this one. It is only read'),
};

export const value: z.ZodType<Value, Value> = z
  .union(
    [
      z.strictObject({ value: z.string(), lang: z.string().optional(), datatype: z.string().optional(), ...manner }),
      z.strictObject({ uri: z.string(), ...manner }),
      z.strictObject({ properties: z.lazy(() => properties), ...manner }),
      z.strictObject({ list: z.array(z.lazy(() => value)), ...manner }),
    ],
    'A value is {"value": text, "lang"?, "datatype"?}, {"uri"}, {"properties"} or {"list"}',
  )
  .meta({ id: 'Value', description: 'A text, a reference, a nested blank node or a list' });

export const properties: z.ZodType<Properties, Properties> = z
  .record(z.string(), z.array(value))
  .meta({ id: 'Properties', description: 'Values by property: a prefixed name such as `skos:altLabel`, or an IRI' });

export const shownText = z.object({
  value: z.string(),
  lang: z.string().optional(),
  direction: z.enum(['ltr', 'rtl']),
});

export const summary = z.object({
  uri: z.string(),
  kind: z.enum(KINDS),
  status: z.enum(STATUSES),
  label: shownText.nullable(),
  notation: z.string().nullable(),
});

export function listOf<T extends z.ZodType>(item: T): z.ZodObject<{ items: z.ZodArray<T> }> {
  return z.object({ items: z.array(item) });
}

export const linkPage = listOf(summary.extend({ project: z.string().optional() }))
  .extend({
    total: z.int(),
    countsAs: z
      .string()
      .optional()
      .describe('For a property that refines one of SKOS: the list in `links` that has these too'),
  })
  .meta({ id: 'LinkPage' });

export const treePage = listOf(summary.extend({ hasChildren: z.boolean() }))
  .extend({ total: z.int() })
  .meta({ id: 'TreePage' });

const stamp = z.object({ at: z.string().nullable(), by: z.string().nullable() }).optional();

export const resource: z.ZodType<ResourceView, ResourceView> = summary
  .extend({
    uuid: z.string().nullable(),
    project: z.string(),
    revision: z.int(),
    changedAt: z.string(),
    schemes: z.array(z.object({ id: z.string(), uri: z.string(), localId: z.string(), top: z.boolean() })),
    properties,
    links: z
      .record(z.string(), linkPage)
      .describe('The first page of each property that links to other resources, whichever end states it'),
    incoming: z.record(z.string(), linkPage).describe('What points here with a property that has no inverse'),
    stamps: z.object({ created: stamp, modified: stamp, accepted: stamp, deleted: stamp }),
  })
  .meta({ id: 'Resource' });

export const schemeSettings = z.strictObject({
  id: z.string().describe('The short name in routes; unique on the server'),
  order: z.enum(SIBLING_ORDERS),
  notationOrder: z.enum(NOTATION_ORDERS),
  readOnly: z.boolean(),
  hidden: z.boolean().describe('Left off the home page'),
  uriPattern: z.string().nullable().describe('For the IRIs of new items; `%s` stands for the id'),
  idStrategy: z.enum(ID_STRATEGIES).nullable().describe('How new items get their id; null leaves it to the API'),
});

const MAX_SHORT_TEXT_LENGTH = 1000;

export const shortText = z.string().max(MAX_SHORT_TEXT_LENGTH);

export const noContent = z.undefined().describe('Done');
