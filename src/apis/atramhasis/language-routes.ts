// These routes manage the list of languages that Atramhasis's editor offers.

import { z } from 'zod';
import type { Database } from '../../core/database.js';
import { type Language, listLanguages, nameLanguage } from '../../core/languages.js';
import type { Actor } from '../../model/access.js';
import { canonicalLanguage } from '../../model/text/language.js';
import type { Api } from '../shared/api.js';
import { tags } from './context.js';
import { Missing, ValidationError } from './errors.js';
import { invalidTag } from './validation.js';

const language = z.object({ id: z.string(), name: z.string() });
const params = z.object({ language_id: z.string() });
const MAX_NAME_LENGTH = 200;
const collator = new Intl.Collator('en');

export function languageRoutes(api: Api, database: Database): void {
  const find = async (actor: Actor, tag: string): Promise<Language> => {
    const found = (await listLanguages(database, actor)).find(({ id }) => id === canonicalLanguage(tag));
    if (!found) throw new Missing();
    return found;
  };
  const querystring = z.object({ sort: z.string().optional().describe('id or name; `-` in front descends') });

  api.get(
    '/languages',
    { schema: { tags, summary: 'The languages to choose from', querystring, response: { 200: z.array(language) } } },
    async ({ actor, query }) => {
      const key = query.sort?.endsWith('name') ? 'name' : 'id';
      const sorted = (await listLanguages(database, actor)).sort((a, b) => collator.compare(a[key], b[key]));
      return query.sort?.startsWith('-') ? sorted.reverse() : sorted;
    },
  );

  const common = { tags, params, response: { 200: language } };
  api.get('/languages/:language_id', { schema: { ...common, summary: 'One language' } }, (request) =>
    find(request.actor, request.params.language_id),
  );

  const body = z.object({ name: z.string().trim().min(1).max(MAX_NAME_LENGTH) });
  api.put(
    '/languages/:language_id',
    { schema: { ...common, summary: 'Add or rename a language', body } },
    async (request) => {
      const problem = invalidTag(request.params.language_id);
      if (problem) throw new ValidationError('Language could not be validated', [{ id: problem }]);
      const saved = { id: canonicalLanguage(request.params.language_id), name: request.body.name };
      await nameLanguage(database, request.actor, saved);
      return saved;
    },
  );

  api.delete(
    '/languages/:language_id',
    { schema: { ...common, summary: 'Take a language off the list; labels keep it' } },
    async (request) => {
      const found = await find(request.actor, request.params.language_id);
      await nameLanguage(database, request.actor, { id: found.id, name: '' });
      return found;
    },
  );
}
