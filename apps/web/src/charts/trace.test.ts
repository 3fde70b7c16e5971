import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Extent } from './time-range';
import { CHART_POINTS, Trace } from './trace';

const HOUR = 3_600_000;
const DAY: Extent = [0, 24 * HOUR];

function traceOf(times: number[], extent: Extent, valueAt: (time: number) => number = Math.sin) {
  const trace = new Trace();
  for (const time of times) {
    trace.add(time, valueAt(time));
    trace.compact(extent);
  }
  return trace;
}

const every = (step: number, from: number, to: number) =>
  Array.from({ length: (to - from) / step }, (_, index) => from + index * step);

const gapsOf = (trace: Trace, extent: Extent) => {
  const [times, values] = trace.line(extent);
  return times.filter((_, index) => values[index] === null);
};

test('samples in any order end up sorted, and the last write for a time wins', () => {
  const samples = fc.array(fc.tuple(fc.nat(50), fc.integer()));
  const property = fc.property(samples, (pairs) => {
    const trace = new Trace();
    for (const [time, value] of pairs) trace.add(time, value);
    const expected = [...new Map(pairs)].sort(([a], [b]) => a - b);
    expect(trace.times.map((time, index) => [time, trace.values[index]])).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});

test('a day at 1 Hz stays bounded, unbroken, and keeps its one spike and its newest sample', () => {
  const trace = traceOf(every(1000, ...DAY), DAY, (time) => (time === 5 * HOUR + 7000 ? 99 : Math.sin(time)));
  expect(trace.times.length).toBeLessThanOrEqual(2 * CHART_POINTS);
  expect(trace.times[trace.values.indexOf(99)]).toBe(5 * HOUR + 7000);
  expect(trace.times.at(-1)).toBe(DAY[1] - 1000);
  expect(gapsOf(trace, DAY)).toEqual([]);
});

test('a window that scrolls forgets what has left it', () => {
  const trace = new Trace();
  for (const time of every(10, 0, 600_000)) {
    trace.add(time, Math.sin(time));
    trace.compact([time - 60_000, time]);
  }
  expect(trace.times.length).toBeLessThanOrEqual(2 * CHART_POINTS);
  expect(trace.times[0]).toBeGreaterThan(500_000);
});

test('an hour of silence is a gap, in which the cursor finds no value', () => {
  const trace = traceOf([...every(1000, 0, 10 * HOUR), ...every(1000, 11 * HOUR, 24 * HOUR)], DAY);
  expect(gapsOf(trace, DAY).map((time) => Math.floor(time / HOUR))).toEqual([10]);
  expect(trace.valueNear(10.5 * HOUR, DAY)).toBeUndefined();
  expect(trace.valueNear(trace.times[9] + 1, DAY)).toBe(trace.values[9]);
});

test('a channel that slows down stays joined', () => {
  const extent: Extent = [0, HOUR];
  const trace = traceOf([...every(1000, 0, 600_000), ...every(60_000, 600_000, HOUR)], extent);
  expect(gapsOf(trace, extent)).toEqual([]);
});
