import { Buckets, type Summary } from './buckets';
import { toSamples, type Sample, type Series } from './series';

/** The bucket width with which two ends and two extremes a bucket come to at most `maxPoints`, which is 4 or more. */
export const thinningWidth = (first: number, last: number, maxPoints: number): number =>
  Math.floor((last - first) / Math.floor((maxPoints - 2) / 2)) + 1;

/** Real samples only: the given ends, and each bucket's lowest and highest, so that no spike is lost. */
export function extremesOf(buckets: readonly Summary[], ends: readonly Sample[]): Sample[] {
  const values = new Map(ends.map(({ time, value }) => [time, value]));
  for (const { min, minTime, max, maxTime } of buckets) values.set(minTime, min).set(maxTime, max);
  return Array.from(values, ([time, value]) => ({ time, value })).sort((a, b) => a.time - b.time);
}

export function thin(series: Series, maxPoints: number): Sample[] {
  const { times, values } = series;
  if (times.length <= maxPoints) return toSamples(series);
  const [first, last] = [0, times.length - 1].map((index) => ({ time: times[index], value: values[index] }));
  const buckets = new Buckets(first.time, thinningWidth(first.time, last.time, maxPoints));
  buckets.addSeries(series);
  return extremesOf(buckets.list(), [first, last]);
}
