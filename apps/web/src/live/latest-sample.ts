import type { Millis } from '../shared/format';

const MISSED_SAMPLES = 5;
const SHORTEST_SILENCE_MS = 10_000;
/** Until a channel's pace is known, allow for the slowest poll interval of a minute. */
const UNKNOWN_PACE_MS = 30_000;

/** A channel's newest sample, and the pace at which its samples come. */
export class LatestSample {
  time: Millis = -Infinity;
  value = NaN;
  private readonly intervals: number[] = [];

  add(time: Millis, value: number): void {
    if (time < this.time) return;
    if (time > this.time && this.exists && this.intervals.push(time - this.time) > 5) this.intervals.shift();
    this.time = time;
    this.value = value;
  }

  get exists(): boolean {
    return this.time > -Infinity;
  }

  isStale(now: Millis): boolean {
    // The median ignores the one long interval that an outage leaves.
    const pace = this.intervals.toSorted((a, b) => a - b)[this.intervals.length >> 1];
    const allowed = MISSED_SAMPLES * (this.intervals.length < 3 ? UNKNOWN_PACE_MS : pace);
    return now - this.time > Math.max(allowed, SHORTEST_SILENCE_MS);
  }
}
