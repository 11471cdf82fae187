// Writes the hits of a search as Atramhasis's CSV export.

import { stringify } from 'csv-stringify/sync';
import { inBatches } from '../shared/streams.js';
import type { View } from './context.js';
import { itemOf } from './item.js';
import { storedItems } from './rdf.js';
import type { Item, Ref } from './shapes.js';

const COLUMNS = 'conceptscheme id uri type label prefLabels altLabels definition broader narrower related'.split(' ');

function lines(rows: string[][]): string {
  return stringify(rows, { quoted: true, quoted_empty: true, record_delimiter: 'windows', escape_formulas: true });
}

function rowOf({ scheme }: View, item: Item): string[] {
  const labels = (type: string): string =>
    item.labels
      .filter((each) => each.type === type)
      .map(({ label, language }) => `${label} (${language})`)
      .join(', ');
  const ids = (refs: Ref[] | undefined): string => (refs ? `[${refs.map(({ id }) => `'${id}'`).join(', ')}]` : '');
  const definitions = item.notes.filter(({ type }) => type === 'definition').map(({ note }) => note);
  const head = [
    scheme.settings.id,
    item.id,
    item.uri,
    item.type,
    item.label ?? '',
    labels('prefLabel'),
    labels('altLabel'),
  ];
  return [...head, definitions.join(', '), ids(item.broader), ids(item.narrower ?? item.members), ids(item.related)];
}

export async function* csvOf(view: View, ids: number[]): AsyncGenerator<string> {
  yield lines([COLUMNS]);
  yield* inBatches(ids, async (batch) => {
    const items = await storedItems(view, batch);
    return lines(items.map((stored) => rowOf(view, itemOf(view, stored))));
  });
}
