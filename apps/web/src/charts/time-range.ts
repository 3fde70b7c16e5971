import { formatDateTime, formatDuration, formatSpan, toIso } from '../shared/format';
import type { Millis } from '../shared/format';

/** The last so many seconds, or a span between two times. Without `to`, the span grows with the clock. */
export type TimeRange = { last: number } | { from: Millis; to?: Millis };

export type Extent = [from: Millis, to: Millis];

export const DEFAULT_RANGE: TimeRange = { last: 300 };
const LONGEST_SECONDS = 100 * 365 * 86_400;

export const isLive = (range: TimeRange): boolean => 'last' in range || range.to === undefined;

export function extentOf(range: TimeRange, now: Millis): Extent {
  if ('last' in range) return [now - range.last * 1000, now];
  return [range.from, Math.max(range.to ?? now, range.from + 1)];
}

export function describeRange(range: TimeRange): string {
  if ('last' in range) return `Last ${formatDuration(range.last)}`;
  return range.to === undefined ? `Since ${formatDateTime(range.from)}` : formatSpan(range.from, range.to);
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
  const [from, to] = [search.from, search.to].map((time) => (typeof time === 'string' ? Date.parse(time) : NaN));
  if (from < to) return { from, to };
  if (!Number.isNaN(from) && search.to === undefined) return { from };
  const { last } = search;
  return typeof last === 'number' && last >= 1 && last <= LONGEST_SECONDS ? { last } : undefined;
}

/** A route's `validateSearch`. */
export const validateRangeSearch = (search: Record<string, unknown>): RangeSearch =>
  rangeToSearch(rangeFromSearch(search));
