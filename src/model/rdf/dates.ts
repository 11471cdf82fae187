// Reads the dates that statements give.

/** A day, then perhaps a time of day, an offset, and the name of a zone as Java writes it. */
const DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?(?:\[[^\]]+\])?$/i;
const HOURS_ONLY = /^[+-]\d\d$/;

/** `Date` would turn 30 February into 2 March. */
function isDay(day: string): boolean {
  return new Date(day).toJSON()?.startsWith(day) ?? false;
}

function offsetOf(zone: string): string {
  if (HOURS_ONLY.test(zone)) return `${zone}:00`;
  return /^[+-]/.test(zone) ? zone : 'Z';
}

/**
 * Milliseconds since 1970, or undefined if the text is no date of the calendar. A time without an offset is in UTC. A
 * day starts at midnight in UTC whatever its offset, so that it is shown as the day that was written.
 */
export function timeIn(text: string): number | undefined {
  const [, day, clock, zone = 'Z'] = DATE.exec(text.trim()) ?? [];
  if (day === undefined || !isDay(day)) return undefined;
  const time = Date.parse(clock === undefined ? day : `${day}T${clock}${offsetOf(zone)}`);
  return Number.isNaN(time) ? undefined : time;
}
