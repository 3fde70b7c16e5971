import { z } from 'zod';

/** Microseconds since 1970 in UTC. A float64 holds them exactly from 1685 to 2255. */
export type Micros = number;

export const MICROS_PER_SECOND = 1_000_000;
export const EARLIEST_TIME: Micros = Date.UTC(1900, 0, 1) * 1000;
export const LATEST_TIME: Micros = Date.UTC(2150, 0, 1) * 1000;

/** How far ahead of the server's clock a sample may be dated. */
export const MAX_AHEAD: Micros = 5 * 60 * MICROS_PER_SECOND;

const RFC_3339 = /^(\d{4})-(\d\d)-(\d\d)[Tt ](\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:[Zz]|([+-])(\d\d):?(\d\d))$/;
export const TIME_HINT = 'Must be an RFC 3339 time with an offset, such as 2030-01-31T12:00:00Z';

/** Gives NaN for text that is no real time. Digits past the microsecond are dropped. */
export function parseTime(value: string): Micros {
  const match = RFC_3339.exec(value);
  if (!match) return NaN;
  const part = (index: number): number => Number(match[index] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1) return NaN;
  if (part(4) > 23 || part(5) > 59 || part(6) > 59 || part(9) > 23 || part(10) > 59) return NaN;
  const offsetMinutes = (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10));
  const seconds = date.getTime() / 1000 + part(4) * 3600 + (part(5) - offsetMinutes) * 60 + part(6);
  return seconds * MICROS_PER_SECOND + Number((match[7] ?? '').slice(0, 6).padEnd(6, '0'));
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
