// Defines the query parameters that several routes share.

import { z } from 'zod';
import { DEFAULT_PAGE_SIZE, DEPRECATED_CHOICES, MAX_PAGE_SIZE } from '../../core/read/summaries.js';
import { SIBLING_ORDERS } from '../../model/scheme-settings.js';
import { STATUSES } from '../../model/status.js';
import { MAX_INT32 } from '../shared/limits.js';

export const flag = z.stringbool().optional();

export const wholeNumber = z.coerce.number().int().min(0).max(MAX_INT32);

export const rowId = z.coerce.number().int().min(1);

export function commaList<T>(item: z.ZodType<T, string>): z.ZodType<T[], string> {
  return z
    .string()
    .transform((text) => text.split(',').map((part) => part.trim()))
    .pipe(z.array(item));
}

export const lang = z.string().optional().describe('The language to show labels in; missing translations fall back');

export const projectCode = z.string().describe('A project code, or `institution:code`');

export const address = {
  uri: z.string().optional().describe('The resource, by URI'),
  uuid: z.string().optional().describe('The resource, by uuid'),
  scheme: z.string().optional().describe('A scheme id or URI'),
  id: z.string().optional().describe('The resource, by its id in `scheme`'),
  project: projectCode
    .optional()
    .describe('Which project, if several hold the URI. Reading takes the oldest by default'),
};

export const limit = wholeNumber
  .optional()
  .describe(`${DEFAULT_PAGE_SIZE} by default; more than ${MAX_PAGE_SIZE} counts as ${MAX_PAGE_SIZE}`);

export const paging = { offset: wholeNumber.optional(), limit };

export const statusChoice = {
  status: commaList(z.enum(STATUSES))
    .optional()
    .describe(`Comma-separated: ${STATUSES.join(', ')}. All but deleted by default`),
  deprecated: z
    .enum(DEPRECATED_CHOICES)
    .optional()
    .describe('What to do with obsolete and redirected resources; include by default'),
};

export const treeOptions = {
  lang,
  order: z.enum(SIBLING_ORDERS).optional().describe("The scheme's own order by default"),
  ...statusChoice,
  ...paging,
};

export const time = z.iso.datetime({ offset: true }).transform((text) => Date.parse(text));

export const historyOptions = {
  after: time.optional().describe('Changes strictly after this time, oldest first'),
  before: time.optional().describe('Changes strictly before this time, newest first'),
  limit,
  lang,
};
