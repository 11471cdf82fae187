// This route lists what was done to users, institutions and whole projects.

import { z } from 'zod';
import { administrationHistory } from '../../../core/access/administration.js';
import type { Database } from '../../../core/database.js';
import { EVENT_ACTIONS, EVENT_SUBJECTS } from '../../../model/administration.js';
import type { Api } from '../../shared/api.js';
import { limit, wholeNumber } from '../parameters.js';
import { listOf } from '../shapes.js';

const values = z.record(z.string(), z.unknown());

const event = z
  .object({
    id: z.int(),
    at: z.string(),
    author: z.string(),
    institution: z.string().nullable().describe('Its code at the time; null for what concerns the whole server'),
    subject: z.enum(EVENT_SUBJECTS),
    name: z.string().describe("The user's name, or the institution's or project's code"),
    action: z.enum(EVENT_ACTIONS),
    before: values,
    after: values,
    withheld: z.array(z.string()).describe('What else changed, such as `password`. Its values are never recorded'),
  })
  .meta({ id: 'AdministrationEvent' });

export function administrationRoutes(api: Api, database: Database): void {
  api.get(
    '/administration/history',
    {
      schema: {
        tags: ['History'],
        summary: 'Changes to users and institutions, and erased projects, newest first',
        querystring: z.strictObject({
          institution: z.string().optional().describe('By default your own, and for root all'),
          cursor: wholeNumber.optional().describe('The `next` of the page before'),
          limit,
        }),
        response: { 200: listOf(event).extend({ next: z.int().nullable() }) },
      },
    },
    ({ actor, query }) => administrationHistory(database, actor, query),
  );
}
