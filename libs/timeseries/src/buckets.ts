import { countBefore, part, type Series } from './series';

/** All that is needed to combine runs of samples without reading them again. Of equal extremes the earliest counts. */
export interface Summary {
  count: number;
  sum: number;
  min: number;
  minTime: number;
  max: number;
  maxTime: number;
}

export interface Bucket extends Summary {
  start: number;
}

/** The series must not be empty. */
export function summarize({ times, values }: Series): Summary {
  let sum = 0;
  let lowest = 0;
  let highest = 0;
  for (let i = 0; i < values.length; i++) {
    sum += values[i];
    if (values[i] < values[lowest]) lowest = i;
    if (values[i] > values[highest]) highest = i;
  }
  const [minTime, maxTime] = [times[lowest], times[highest]];
  return { count: values.length, sum, min: values[lowest], minTime, max: values[highest], maxTime };
}

/** Collects samples and summaries, in any order, into buckets of one width counted from `origin`. */
export class Buckets {
  private readonly byStart = new Map<number, Bucket>();

  constructor(
    private readonly origin: number,
    private readonly width: number,
  ) {}

  addSeries(series: Series): void {
    for (let from = 0; from < series.times.length;) {
      const to = countBefore(series.times, this.startOf(series.times[from]) + this.width);
      this.addSummary(summarize(part(series, from, to)));
      from = to;
    }
  }

  /** All the summarized samples count for the bucket that holds `time`. */
  addSummary(added: Summary, time: number = added.minTime): void {
    const start = this.startOf(time);
    const bucket = this.byStart.get(start);
    if (!bucket) return void this.byStart.set(start, { ...added, start });
    bucket.count += added.count;
    bucket.sum += added.sum;
    if (added.min < bucket.min || (added.min === bucket.min && added.minTime < bucket.minTime)) {
      bucket.min = added.min;
      bucket.minTime = added.minTime;
    }
    if (added.max > bucket.max || (added.max === bucket.max && added.maxTime < bucket.maxTime)) {
      bucket.max = added.max;
      bucket.maxTime = added.maxTime;
    }
  }

  /** In time order, without the empty ones. */
  list(): Bucket[] {
    return [...this.byStart.values()].sort((a, b) => a.start - b.start);
  }

  private startOf(time: number): number {
    return time - ((time - this.origin) % this.width);
  }
}
