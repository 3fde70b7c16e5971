/** Microseconds. Includes `start` and excludes `end`. */
export interface TimeRange {
  start: number;
  end: number;
}

export const overlaps = (a: TimeRange, b: TimeRange): boolean => Math.max(a.start, b.start) < Math.min(a.end, b.end);

export const intersect = (a: TimeRange, b: TimeRange): TimeRange => ({
  start: Math.max(a.start, b.start),
  end: Math.min(a.end, b.end),
});

/** The parts of `range` that no hole covers, in time order. */
export function subtract(range: TimeRange, holes: readonly TimeRange[]): TimeRange[] {
  const parts: TimeRange[] = [];
  let start = range.start;
  for (const hole of holes.filter((each) => overlaps(each, range)).sort((a, b) => a.start - b.start)) {
    if (hole.start > start) parts.push({ start, end: hole.start });
    start = Math.max(start, hole.end);
  }
  if (start < range.end) parts.push({ start, end: range.end });
  return parts;
}
