import type { TimeRange } from './ranges';

export interface Sample {
  time: number;
  value: number;
}

/** The samples of one event, with strictly rising times. Never changed once made, so slices share memory. */
export interface Series {
  times: Float64Array;
  values: Float64Array;
}

/** A value that deletes the sample at its time. No real value is NaN. */
export const DELETED = NaN;

export const allocateSeries = (length: number): Series => ({
  times: new Float64Array(length),
  values: new Float64Array(length),
});

export const EMPTY_SERIES = allocateSeries(0);

export const part = ({ times, values }: Series, from: number, to: number): Series => ({
  times: times.subarray(from, to),
  values: values.subarray(from, to),
});

/** How many of the times lie before `time`. */
export function countBefore(times: Float64Array, time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const within = (series: Series, { start, end }: TimeRange): Series =>
  part(series, countBefore(series.times, start), countBefore(series.times, end));

export const toSamples = ({ times, values }: Series): Sample[] =>
  Array.from(times, (time, index) => ({ time, value: values[index] }));

/** Joins series that follow one another in time. */
export function concatSeries(parts: readonly Series[]): Series {
  if (parts.length === 1) return parts[0];
  const joined = allocateSeries(parts.reduce((total, { times }) => total + times.length, 0));
  let offset = 0;
  for (const { times, values } of parts) {
    joined.times.set(times, offset);
    joined.values.set(values, offset);
    offset += times.length;
  }
  return joined;
}

/** Puts writes, given in the order of their arrival, into time order. Of several at one time the last wins. */
export function orderWrites(writes: Series): Series {
  const { times, values } = writes;
  let rising = 1;
  while (rising < times.length && times[rising - 1] < times[rising]) rising++;
  if (rising >= times.length) return writes;

  // Sorting the bare times needs no comparison callback, which makes it several times faster.
  const sorted = times.slice().sort();
  let distinct = 1;
  for (let i = 1; i < sorted.length; i++) if (sorted[i] !== sorted[i - 1]) sorted[distinct++] = sorted[i];
  const ordered = { times: sorted.subarray(0, distinct), values: new Float64Array(distinct) };
  for (let i = 0, at = -1; i < times.length; i++) {
    at = at + 1 < distinct && sorted[at + 1] === times[i] ? at + 1 : countBefore(ordered.times, times[i]);
    ordered.values[at] = values[i];
  }
  return ordered;
}

/** Lays newer writes over stored samples, and carries out the deletions among them. */
export function overlay(stored: Series, writes: Series): Series {
  if (writes.times.length === 0) return stored;
  if (stored.times.length === 0 && !writes.values.includes(DELETED)) return writes;
  const follows = stored.times[stored.times.length - 1] < writes.times[0];
  if (follows && !writes.values.includes(DELETED)) return concatSeries([stored, writes]);
  const merged = allocateSeries(stored.times.length + writes.times.length);
  let length = 0;
  let old = 0;
  for (let i = 0; i <= writes.times.length; i++) {
    const time = i < writes.times.length ? writes.times[i] : Infinity;
    for (; old < stored.times.length && stored.times[old] <= time; old++) {
      if (stored.times[old] === time) continue;
      merged.times[length] = stored.times[old];
      merged.values[length++] = stored.values[old];
    }
    if (time === Infinity || Number.isNaN(writes.values[i])) continue;
    merged.times[length] = time;
    merged.values[length++] = writes.values[i];
  }
  return part(merged, 0, length);
}
