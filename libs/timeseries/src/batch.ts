import { allocateSeries, orderWrites, part, type Sample, type Series } from './series';

/** Writes to any events, in the order of their arrival. A key is an event's short id. */
export interface SampleBatch {
  keys: Uint32Array;
  times: Float64Array;
  values: Float64Array;
}

export const countSamples = (batches: readonly SampleBatch[]): number =>
  batches.reduce((total, { keys }) => total + keys.length, 0);

export class BatchBuilder {
  length = 0;
  private columns: SampleBatch;

  constructor(expected = 16) {
    this.columns = { keys: new Uint32Array(expected), ...allocateSeries(expected) };
  }

  add(key: number, time: number, value: number): void {
    if (this.length === this.columns.keys.length) this.grow();
    this.columns.keys[this.length] = key;
    this.columns.times[this.length] = time;
    this.columns.values[this.length++] = value;
  }

  build(): SampleBatch {
    return { keys: this.columns.keys.subarray(0, this.length), ...part(this.columns, 0, this.length) };
  }

  private grow(): void {
    const { keys, times, values } = this.columns;
    this.columns = new BatchBuilder(this.length * 2 + 16).columns;
    this.columns.keys.set(keys);
    this.columns.times.set(times);
    this.columns.values.set(values);
  }
}

function highestKey(keyLists: readonly ArrayLike<number>[]): number {
  let highest = 0;
  for (const keys of keyLists) for (let i = 0; i < keys.length; i++) if (keys[i] > highest) highest = keys[i];
  return highest;
}

/** Gives each event's writes in time order, deletions included. With `wanted`, only those of these events. */
export function groupByKey(batches: readonly SampleBatch[], wanted?: readonly number[]): Map<number, Series> {
  const size = highestKey(wanted ? [wanted] : batches.map(({ keys }) => keys)) + 1;
  const counts = new Uint32Array(size);
  for (const { keys } of batches) for (let i = 0; i < keys.length; i++) if (keys[i] < size) counts[keys[i]]++;

  const present = [...new Set(wanted ?? counts.keys())].filter((key) => counts[key] > 0);
  const next = new Int32Array(size).fill(-1);
  let total = 0;
  for (const key of present) {
    next[key] = total;
    total += counts[key];
  }
  const grouped = allocateSeries(total);
  for (const batch of batches) scatter(batch, next, grouped);
  return new Map(present.map((key) => [key, orderWrites(part(grouped, next[key] - counts[key], next[key]))]));
}

function scatter({ keys, times, values }: SampleBatch, next: Int32Array, grouped: Series): void {
  for (let i = 0; i < keys.length; i++) {
    if (keys[i] >= next.length || next[keys[i]] < 0) continue;
    const at = next[keys[i]]++;
    grouped.times[at] = times[i];
    grouped.values[at] = values[i];
  }
}

/** The write with the highest time for each wanted event, which may be a deletion. */
export function newestByKey(batches: readonly SampleBatch[], wanted: readonly number[]): Map<number, Sample> {
  const size = highestKey([wanted]) + 1;
  const newest = allocateSeries(size);
  newest.times.fill(-Infinity);
  for (const { keys, times, values } of batches) {
    for (let i = 0; i < keys.length; i++) {
      if (keys[i] >= size || times[i] < newest.times[keys[i]]) continue;
      newest.times[keys[i]] = times[i];
      newest.values[keys[i]] = values[i];
    }
  }
  const written = wanted.filter((key) => newest.times[key] > -Infinity);
  return new Map(written.map((key) => [key, { time: newest.times[key], value: newest.values[key] }]));
}
