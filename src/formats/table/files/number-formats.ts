// Shows the numbers of an Excel workbook as its sheets do, and its dates and times in ISO 8601.

import { format, isDateFormat } from 'numfmt';

export const DAYS_FROM_1900_TO_1904 = 1462;
/** Excel's own limit. */
const SIGNIFICANT_DIGITS = 15;
const ELAPSED_TIME = '[h]:mm:ss';

/** The ids of built-in dates and times, as first and last. Those from 27 on, except 45 to 47, are East Asian or Thai. */
const DATE_IDS: [first: number, last: number][] = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

/** The built-in number formats that change digits, by id. */
export const BUILT_IN_FORMATS: ReadonlyMap<number, string> = new Map([
  ...DATE_IDS.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index): [number, string] => [first + index, 'yyyy-mm-dd']),
  ),
  [1, '0'],
  [2, '0.00'],
  [9, '0%'],
  [10, '0.00%'],
  [46, ELAPSED_TIME],
  [79, ELAPSED_TIME],
]);

/** `dayOffset` is what the workbook's calendar starts later than 1900. */
function shownDate(days: number, pattern: string, dayOffset: number): string {
  const options = { throws: false, invalid: String(days) };
  if (/\[(h+|m+|s+)\]/i.test(pattern)) return format(ELAPSED_TIME, days, options);
  // Excel counts in days, with the time of day as the fraction.
  if (days < 1) return format('hh:mm:ss', days, options);
  return format(Number.isInteger(days) ? 'yyyy-mm-dd' : 'yyyy-mm-dd"T"hh:mm:ss', days + dayOffset, options);
}

/** As the sheet shows it, so that a code formatted as `000` keeps its zeros. */
export function shownNumber(text: string, pattern: string | undefined, dayOffset: number): string {
  const number = Number(text);
  if (text.trim() === '' || !Number.isFinite(number)) return text;
  if (pattern === undefined || /^(general|@)$/i.test(pattern))
    return /^\d+$/.test(text) ? text : String(Number(number.toPrecision(SIGNIFICANT_DIGITS)));
  if (isDateFormat(pattern)) return shownDate(number, pattern, dayOffset);
  return format(pattern, number, { throws: false, invalid: text }).trim();
}
