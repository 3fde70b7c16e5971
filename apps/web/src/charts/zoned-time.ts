import { toIso } from '../shared/format';
import type { Millis } from '../shared/format';

export const DAY = 86_400_000;

const offsetFormats = new Map<string, Intl.DateTimeFormat>();

/** Throws for a zone that the browser does not know. */
function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  const format = offsetFormats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  offsetFormats.set(timeZone, format);
  return format;
}

export function isTimeZone(zone: string): boolean {
  try {
    offsetFormat(zone);
    return true;
  } catch {
    return false;
  }
}

/** How far the zone's clocks are ahead of UTC at a time. */
export function offsetAt(time: Millis, zone: string): Millis {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+\-−])(\d+):(\d+)(?::(\d+))?/.exec(offsetFormat(zone).format(time)) ?? [];
  return ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * (sign === '+' ? 1000 : -1000) + 0;
}

/** A wall time is what the zone's clocks show, counted as if it were UTC. */
export const toWall = (time: Millis, zone: string): Millis => time + offsetAt(time, zone);

/** Of an hour that a clock change repeats this gives the first, and for one that it skips, the hour after. */
export function fromWall(wall: Millis, zone: string): Millis {
  const [before, after] = [wall - DAY, wall + DAY].map((near) => wall - offsetAt(near, zone));
  return toWall(before, zone) !== wall && toWall(after, zone) === wall ? after : before;
}

export const wallFormat = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat(undefined, { hourCycle: 'h23', timeZone: 'UTC', ...options });

const DATE = wallFormat({ dateStyle: 'medium' });

/** How many decimals of a second tell apart the times within a span. */
export const decimalsFor = (span: Millis): number => (span < 100 ? 6 : span < 100_000 ? 3 : 0);

/** "14:05:09", with up to six decimals. */
export const formatClock = (wall: Millis, decimals = 0): string =>
  toIso(wall)
    .slice(11, -1)
    .padEnd(15, '0')
    .slice(0, decimals ? 9 + decimals : 8);

export function formatZoned(time: Millis, zone: string, decimals = 0): string {
  const wall = toWall(time, zone);
  return `${DATE.format(wall)}, ${formatClock(wall, decimals)}`;
}

export function formatZonedSpan(from: Millis, to: Millis, zone: string): string {
  const decimals = decimalsFor(10 * (to - from));
  const sameDay = Math.floor(toWall(from, zone) / DAY) === Math.floor(toWall(to, zone) / DAY);
  const end = sameDay ? formatClock(toWall(to, zone), decimals) : formatZoned(to, zone, decimals);
  return `${formatZoned(from, zone, decimals)} – ${end}`;
}

/** "26:05:09", with up to six decimals. */
export const formatElapsed = (time: Millis, decimals = 0): string =>
  `${Math.floor(time / 3_600_000)}${formatClock(time, decimals).slice(2)}`;
