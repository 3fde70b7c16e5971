import { z } from 'zod';

/** Microseconds since 1970 in UTC. A float64 holds them exactly from 1685 to 2255. */
export type Micros = number;

export const MICROS_PER_SECOND = 1_000_000;
export const EARLIEST_TIME: Micros = Date.UTC(1900, 0, 1) * 1000;
export const LATEST_TIME: Micros = Date.UTC(2150, 0, 1) * 1000;

/** How far ahead of the server's clock a sample may be dated. */
export const MAX_AHEAD: Micros = 5 * 60 * MICROS_PER_SECOND;

/** Just after `last` if `time` is not later. A `last` far ahead came from a wrong clock, and must not hold time still. */
export const risingFrom = (last: Micros, time: Micros): Micros =>
  last < time || last > time + MAX_AHEAD ? time : last + 1;

const RFC_3339 = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[+-]\d\d:?\d\d)$/;
export const TIME_HINT = 'Must be an RFC 3339 time with an offset, such as 2030-01-31T12:00:00Z';

const ZERO = '0'.charCodeAt(0);
const FRACTION_START = 'YYYY-MM-DDThh:mm:ss.'.length;

function digitsAt(text: string, start: number, length: number): number {
  let number = 0;
  for (let at = start; at < start + length; at++) number = number * 10 + text.charCodeAt(at) - ZERO;
  return number;
}

// A batch holds thousands of times on the same day, and Date is the slow part.
let lastDate = NaN;
let lastMidnight = NaN;

/** In seconds, or NaN for a day that the month does not have. */
function midnightOf(year: number, month: number, day: number): number {
  const date = year * 10_000 + month * 100 + day;
  if (date !== lastDate) {
    const midnight = new Date(0);
    midnight.setUTCFullYear(year, month - 1, day);
    lastMidnight = midnight.getUTCMonth() === month - 1 ? midnight.getTime() / 1000 : NaN;
    lastDate = date;
  }
  return lastMidnight;
}

/** The seconds in the hours and minutes at these places, or NaN if no clock shows them. */
function clockAt(text: string, hoursAt: number, minutesAt: number): number {
  const hours = digitsAt(text, hoursAt, 2);
  const minutes = digitsAt(text, minutesAt, 2);
  return hours > 23 || minutes > 59 ? NaN : hours * 3600 + minutes * 60;
}

/** Gives NaN for text that is no real time. Digits past the microsecond are dropped. */
export function parseTime(value: string): Micros {
  if (!RFC_3339.test(value)) return NaN;
  const end = value.length;
  const isUtc = value[end - 1] === 'Z' || value[end - 1] === 'z';
  const zone = end - (isUtc ? 1 : value[end - 3] === ':' ? 6 : 5);
  const offset = isUtc ? 0 : (value[zone] === '-' ? -1 : 1) * clockAt(value, zone + 1, end - 2);
  const second = digitsAt(value, 17, 2);
  if (second > 59) return NaN;
  const midnight = midnightOf(digitsAt(value, 0, 4), digitsAt(value, 5, 2), digitsAt(value, 8, 2));
  let micros = 0;
  for (let at = FRACTION_START; at < FRACTION_START + 6; at++)
    micros = micros * 10 + (at < zone ? digitsAt(value, at, 1) : 0);
  return (midnight + clockAt(value, 11, 14) + second - offset) * MICROS_PER_SECOND + micros;
}

// Exports format millions of neighbouring times, and toISOString is the slow part.
let lastSecond = NaN;
let lastPrefix = '';

export function formatTime(time: Micros): string {
  const fraction = ((time % MICROS_PER_SECOND) + MICROS_PER_SECOND) % MICROS_PER_SECOND;
  const second = (time - fraction) / MICROS_PER_SECOND;
  if (second !== lastSecond) {
    lastPrefix = new Date(second * 1000).toISOString().slice(0, 20);
    lastSecond = second;
  }
  return `${lastPrefix}${String(fraction).padStart(6, '0')}Z`;
}

/** A time in a request, read as microseconds. */
export const TimeInput = z
  .string()
  .meta({ format: 'date-time' })
  .transform((value, context): Micros => {
    const time = parseTime(value);
    if (Number.isNaN(time)) context.addIssue({ code: 'custom', message: TIME_HINT });
    return time;
  });

/** A time that is stored, and so must be exact. */
export const StoredTimeInput = TimeInput.refine(
  (time) => Number.isNaN(time) || (time >= EARLIEST_TIME && time < LATEST_TIME),
  'Must lie between the years 1900 and 2150',
);

/** One end of a range. Nothing is stored outside the span that it is clamped to. */
export const BoundInput = TimeInput.transform((time): Micros => Math.min(Math.max(time, EARLIEST_TIME), LATEST_TIME));

export const endsAfterStart = (range: { start?: Micros; end?: Micros }): boolean =>
  range.start === undefined || range.end === undefined || !(range.end < range.start);
export const END_BEFORE_START = { path: ['end'], message: 'Must not be before start' };
