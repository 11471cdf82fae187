// Reads the parameter `order`.

import type { OrderKey } from '../../../core/read/filtered-lists.js';
import type { Call } from '../call.js';
import { STAMP_PARAMETERS } from './filters.js';
import { badParameter, listIn } from './parameters.js';
import { splitLanguage } from './properties.js';

const MAX_KEYS = 6;

const KEYS = new Map<string, OrderKey>([
  ...(
    ['prefLabel', 'altLabel', 'hiddenLabel', 'notation', 'uri', 'score', 'institution', 'collection', 'status'] as const
  ).map((by): [string, OrderKey] => [by, { by }]),
  ['title', { by: 'prefLabel' }],
  ['literalForm', { by: 'prefLabel' }],
  ['set', { by: 'project' }],
  ['conceptScheme', { by: 'scheme' }],
  ['openskos:status', { by: 'status' }],
  ['openskos:dateDeleted', { by: 'deleted' }],
  ...STAMP_PARAMETERS.flatMap(([event, date, user]): [string, OrderKey][] => [
    [date, { by: event }],
    [user, { by: 'person', event }],
  ]),
]);

function keyOf(entry: string, language: string | undefined): OrderKey {
  const [, written = entry, direction] = /^(.*?)(?::(asc|desc))?$/is.exec(entry) ?? [];
  const [name, lang] = splitLanguage(written, 'order');
  const key = KEYS.get(name);
  if (!key) throw badParameter('order', `"${name}" is not one of ${[...KEYS.keys()].join(', ')}`);
  // The database's scores rise as hits get worse.
  const descending = direction?.toLowerCase() === (key.by === 'score' ? 'asc' : 'desc');
  if (key.by === 'prefLabel' || key.by === 'altLabel' || key.by === 'hiddenLabel')
    return { by: key.by, descending, lang: lang ?? language };
  if (lang !== undefined) throw badParameter('order', `${name} has no language`);
  return { ...key, descending };
}

/** Ties go by label: in the first language that is shown, then in the set's own. */
export function orderOf(call: Call, hasText: boolean, language: string | undefined): OrderKey[] {
  const entries = listIn(call.parameters, 'order') ?? ['score'];
  if (entries.length > MAX_KEYS) throw badParameter('order', `it takes ${MAX_KEYS} keys at most`);
  const keys = entries.map((entry) => keyOf(entry, language)).filter(({ by }) => hasText || by !== 'score');
  const hasOwnLabelKey = keys.some(({ by }) => by === 'prefLabel');
  return [
    ...keys,
    ...(language === undefined || hasOwnLabelKey ? [] : [{ by: 'prefLabel', lang: language } as const]),
    { by: 'prefLabel' },
  ];
}
