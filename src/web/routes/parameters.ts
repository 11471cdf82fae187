// Defines the query parameters that pages share, and those of the previous and next page.

import { z } from 'zod';
import { checkLanguage } from '../../model/text/language.js';
import type { Turns } from '../common/page.js';

export const text = z.string().optional();

/** What every page takes. */
export const choices = z.object({ lang: text, deprecated: z.literal('exclude').optional() });
export type Choices = z.output<typeof choices>;

/** None if they are faulty, so that the page that says so does not pass them on. */
export function choicesIn(query: unknown): Choices {
  try {
    const { lang, deprecated } = choices.parse(query);
    return { lang: lang ? checkLanguage(lang, 'lang') : undefined, deprecated };
  } catch {
    return {};
  }
}

const MAX_INT32 = 2 ** 31 - 1;

export const count = z.coerce.number().int().min(0).max(MAX_INT32);

export const paging = choices.extend({ offset: count.default(0) });

export const time = z.coerce.number().int().min(0).optional();

export function turnsAt(offset: number, size: number, hasMore: boolean): Turns {
  return {
    previous: offset > 0 ? { offset: Math.max(0, offset - size) || '' } : undefined,
    next: hasMore ? { offset: offset + size } : undefined,
  };
}
