// Parses the dates, ranges, durations and shortcuts that the date filters take.

import { DateTime, Duration } from 'luxon';
import type { Period } from '../../../core/read/filtered-lists.js';
import { badParameter } from './parameters.js';

type Unit = 'day' | 'week' | 'month' | 'year';

const SHORTCUTS = new Map<string, [unit: Unit, back: number]>([
  ['today', ['day', 0]],
  ['yesterday', ['day', 1]],
  ...(['week', 'month', 'year'] as const).flatMap((unit): [string, [Unit, number]][] => [
    [`this${unit}`, [unit, 0]],
    [`last${unit}`, [unit, 1]],
  ]),
]);

function whole(time: DateTime, unit: Unit): Period {
  return { from: time.startOf(unit).toMillis(), to: time.endOf(unit).toMillis() };
}

/** A year, month or day from its first moment to its last; a moment is both of its own ends. */
function spanOf(text: string, now: DateTime): Period | undefined {
  const shortcut = SHORTCUTS.get(text.toLowerCase().replace(/[\s_-]/g, ''));
  if (shortcut) {
    const [unit, back] = shortcut;
    return whole(now.minus({ [unit]: back }), unit);
  }
  if (/^[+-]?P.*\d/.test(text)) {
    const duration = Duration.fromISO(text.replace(/^[+-]/, ''));
    return duration.isValid ? { from: now.minus(duration).toMillis(), to: now.toMillis() } : undefined;
  }
  const parts = /^\d{4}(-\d\d(-\d\d(T.+)?)?)?$/.exec(text);
  // A plus sign that was not percent-encoded arrives as a space.
  const time = DateTime.fromISO(text.replace(' ', '+'), { zone: 'utc' });
  if (!parts || !time.isValid) return undefined;
  const [, month, day, clock] = parts;
  if (clock) return { from: time.toMillis(), to: time.toMillis() };
  if (day) return whole(time, 'day');
  return whole(time, month ? 'month' : 'year');
}

export function parsePeriod(parameter: string, text: string, now: DateTime = DateTime.utc()): Period {
  const ends = text.split(',').map((end) => end.trim());
  const [first, second] = ends.map((end) => {
    const span = end === '' ? {} : spanOf(end, now);
    if (!span || Number.isNaN(span.from))
      throw badParameter(parameter, `"${end}" is not a date, a duration or a shortcut such as lastWeek`);
    return span;
  });
  if (!first || ends.length > 2 || ends.every((end) => end === ''))
    throw badParameter(parameter, 'write one date, or "from,until"');
  // A single moment or duration is open at its end.
  if (!second) return /^\d.*T|^[+-]?P/.test(text.trim()) ? { from: first.from } : first;
  if ((first.from ?? Number.NEGATIVE_INFINITY) > (second.to ?? Number.POSITIVE_INFINITY))
    throw badParameter(parameter, 'the range ends before it starts');
  return { from: first.from, to: second.to };
}
