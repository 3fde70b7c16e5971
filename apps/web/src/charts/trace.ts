import type { Millis } from '../shared/format';
import type { Extent } from './time-range';

/** How many points a chart asks for. A trace holds at most twice as many. */
export const CHART_POINTS = 1000;

/** Thinning keeps two points a bucket, and the server spends two more on the first and the newest. */
const bucketWidth = ([from, to]: Extent): number => (to - from) / (CHART_POINTS / 2 - 1);

const GAP_FACTOR = 4;
const SHORTEST_GAP_MS = 500;
const NEIGHBOURS = 6;

/** One channel's samples in time order, in bounded memory. */
export class Trace {
  times: Millis[] = [];
  values: number[] = [];

  /** Takes samples in any order. As on the server, the last one for a time wins. */
  add(time: Millis, value: number): void {
    const index = this.indexFrom(time);
    const replaced = this.times[index] === time ? 1 : 0;
    this.times.splice(index, replaced, time);
    this.values.splice(index, replaced, value);
  }

  /** Once the trace is full, drops what has scrolled out and keeps each bucket's lowest and highest sample. */
  compact(extent: Extent): void {
    const { times, values } = this;
    if (times.length <= 2 * CHART_POINTS) return;
    // Samples from a clock that runs ahead lie beyond the extent, and must fit too.
    const width = bucketWidth([extent[0], Math.max(extent[1], times[times.length - 1])]);
    // One sample before the extent lets the line start at the edge.
    const first = Math.max(0, this.indexFrom(extent[0]) - 1);
    const kept = new Set<number>();
    for (let index = first; index < times.length;) {
      const bucket = Math.floor(times[index] / width);
      let [low, high] = [index, index];
      for (; index < times.length && Math.floor(times[index] / width) === bucket; index++) {
        if (values[index] < values[low]) low = index;
        if (values[index] > values[high]) high = index;
      }
      kept.add(Math.min(low, high)).add(Math.max(low, high));
    }
    kept.add(times.length - 1);
    this.times = Array.from(kept, (index) => times[index]);
    this.values = Array.from(kept, (index) => values[index]);
  }

  /** The line to draw, with a null wherever the channel fell silent. */
  line(extent: Extent): [Millis[], (number | null)[]] {
    const line: [Millis[], (number | null)[]] = [[], []];
    for (let index = Math.max(0, this.indexFrom(extent[0]) - 1); index < this.times.length; index++) {
      if (line[0].length > 0 && this.isGapBefore(index, extent)) {
        line[0].push((this.times[index - 1] + this.times[index]) / 2);
        line[1].push(null);
      }
      line[0].push(this.times[index]);
      line[1].push(this.values[index]);
    }
    return line;
  }

  /** The value of the sample nearest to a time, unless the line is broken or absent there. */
  valueNear(time: Millis, extent: Extent): number | undefined {
    const { times } = this;
    const next = this.indexFrom(time);
    const nearest = next === times.length || time - times[next - 1] < times[next] - time ? next - 1 : next;
    const onLine = next > 0 && next < times.length && !this.isGapBefore(next, extent);
    return onLine || Math.abs(times[nearest] - time) < 4 * bucketWidth(extent) ? this.values[nearest] : undefined;
  }

  /** A gap is far longer than the intervals on both sides of it, so a channel that changes pace stays joined. */
  private isGapBefore(index: number, extent: Extent): boolean {
    const interval = this.times[index] - this.times[index - 1];
    // Thinning alone leaves up to two buckets between points.
    if (interval <= Math.max(2.5 * bucketWidth(extent), SHORTEST_GAP_MS)) return false;
    const pace = Math.max(this.pace(index - 1 - NEIGHBOURS, index - 1), this.pace(index, index + NEIGHBOURS));
    return pace > 0 && interval > GAP_FACTOR * pace;
  }

  /** The median interval between two indexes, or 0 where there is none. */
  private pace(first: number, last: number): number {
    const times = this.times.slice(Math.max(0, first), last + 1);
    const intervals = times.slice(1).map((time, index) => time - times[index]);
    return intervals.sort((a, b) => a - b)[intervals.length >> 1] ?? 0;
  }

  /** The index of the first sample at or after a time. */
  private indexFrom(time: Millis): number {
    let [low, high] = [0, this.times.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
