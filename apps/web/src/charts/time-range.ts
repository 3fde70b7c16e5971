import { formatDuration, toIso, toMillis } from '../shared/format';
import type { Millis } from '../shared/format';
import { formatZoned, formatZonedSpan } from './zoned-time';

/** The last so many seconds, or a span between two times. Without `to`, the span grows with the clock. */
export type TimeRange = { last: number } | { from: Millis; to?: Millis };

export type Extent = [from: Millis, to: Millis];

export const DEFAULT_RANGE: TimeRange = { last: 300 };
const LONGEST_SECONDS = 100 * 365 * 86_400;
/** Ten microseconds, which sets the closest possible samples a tenth of a chart apart. */
const SHORTEST_SPAN: Millis = 0.01;
/** The server stores nothing outside these. */
const EARLIEST = Date.UTC(1900, 0);
const LATEST = Date.UTC(2150, 0);

export const isLive = (range: TimeRange): boolean => 'last' in range || range.to === undefined;

export function extentOf(range: TimeRange, now: Millis): Extent {
  if ('last' in range) return [now - range.last * 1000, now];
  return [range.from, range.to ?? Math.max(now, range.from + 1)];
}

/** A span around a time, with its ends on the roundest times that a chart cannot tell from the exact ones. */
export function spanAround(middle: Millis, length: Millis): { from: Millis; to: Millis } {
  const half = Math.max(length, SHORTEST_SPAN) / 2;
  const perMilli = length > 1000 ? 1 : 1000;
  const round = (time: Millis): Millis => Math.round(time * perMilli) / perMilli;
  return { from: Math.max(round(middle - half), EARLIEST), to: Math.min(round(middle + half), LATEST) };
}

/** Multiplies a range's length. A live range stays live. */
export function zoomed(range: TimeRange, factor: number, now: Millis): TimeRange {
  const [from, to] = extentOf(range, now);
  const length = (to - from) * factor;
  if (isLive(range)) return { last: Math.min(Math.max(Math.round(length / 1000), 1), LONGEST_SECONDS) };
  // What would reach into the future goes to the past instead.
  return spanAround(Math.min((from + to) / 2, Math.max(now, to) - length / 2), length);
}

/** Moves a range by a share of its length. */
export function panned(range: TimeRange, share: number, now: Millis): TimeRange {
  const [from, to] = extentOf(range, now);
  return spanAround((from + to) / 2 + (to - from) * share, to - from);
}

export function describeRange(range: TimeRange, zone: string): string {
  if ('last' in range) return `Last ${formatDuration(range.last)}`;
  if (range.to === undefined) return `Since ${formatZoned(range.from, zone)}`;
  return formatZonedSpan(range.from, range.to, zone);
}

/** A range as the address holds it: `?last=3600`, or `?from=…&to=…` in RFC 3339. */
export interface RangeSearch {
  last?: number;
  from?: string;
  to?: string;
}

/** Sets every key, so that spreading it over a search replaces the range there. */
export function rangeToSearch(range: TimeRange | undefined): RangeSearch {
  const none = { last: undefined, from: undefined, to: undefined };
  if (!range) return none;
  if ('last' in range) return { ...none, last: range.last };
  return { ...none, from: toIso(range.from), to: range.to === undefined ? undefined : toIso(range.to) };
}

/** Gives undefined where the address holds no range that makes sense. */
export function rangeFromSearch(search: { [Key in keyof RangeSearch]?: unknown }): TimeRange | undefined {
  const [from, to] = [search.from, search.to].map((time) => {
    const millis = typeof time === 'string' ? toMillis(time) : NaN;
    return Math.min(Math.max(millis, EARLIEST), LATEST);
  });
  if (from < to) return { from, to };
  if (!Number.isNaN(from) && search.to === undefined) return { from };
  const { last } = search;
  return typeof last === 'number' && last >= 1 && last <= LONGEST_SECONDS ? { last } : undefined;
}

/** A route's `validateSearch`. */
export const validateRangeSearch = (search: Record<string, unknown>): RangeSearch =>
  rangeToSearch(rangeFromSearch(search));
