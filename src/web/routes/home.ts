// Serves the home page, with a card for each vocabulary.

import type { Api } from '../../apis/shared/api.js';
import type { Database } from '../../core/database.js';
import { listLanguages, listVocabularies } from '../../core/read/vocabularies.js';
import { gloss } from '../presenters/values.js';
import { paging, turnsAt } from './parameters.js';
import { sendPage } from './send-page.js';

const CARDS_PER_PAGE = 48;

export function homeRoutes(pages: Api, database: Database): void {
  pages.get('/', { schema: { querystring: paging } }, async ({ actor, query }, reply) => {
    const { items, total } = await listVocabularies(database, actor, { ...query, limit: CARDS_PER_PAGE });
    const cards = items.map((card) => ({ ...card, description: card.description && gloss(card.description) }));
    return sendPage(reply, {
      title: 'Vocabularies',
      languages: await listLanguages(database, actor),
      content: {
        view: 'home',
        cards,
        turns: turnsAt(query.offset, CARDS_PER_PAGE, query.offset + CARDS_PER_PAGE < total),
      },
    });
  });
}
