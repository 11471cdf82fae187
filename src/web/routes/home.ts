import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { listLanguages, listVocabularies } from '../../core/read/vocabularies.js';
import { gloss } from '../presenters/values.js';
import { paging, turnsAt } from './parameters.js';
import { sendPage } from './send-page.js';

const CARDS = 48;

export function homeRoutes(pages: Api, database: Database): void {
  pages.get('/', { schema: { querystring: paging } }, async ({ actor, query }, reply) => {
    const { items, total } = await listVocabularies(database, actor, { ...query, limit: CARDS });
    const cards = items.map((card) => ({ ...card, description: card.description && gloss(card.description) }));
    return sendPage(reply, {
      title: 'Vocabularies',
      languages: await listLanguages(database, actor),
      content: { view: 'home', cards, turns: turnsAt(query.offset, CARDS, query.offset + CARDS < total) },
    });
  });
}
