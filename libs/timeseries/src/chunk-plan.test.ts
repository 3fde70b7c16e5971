import { describe, expect, it } from 'vitest';
import { allocateSeries, planRewrites, splitIntoChunks, subtract } from '.';

const writesAt = (...times) => ({ times: Float64Array.from(times), values: new Float64Array(times.length) });
const chunk = (firstTime, count) => ({ firstTime, lastTime: firstTime + 9, count });
const plan = (chunks, ...times) =>
  planRewrites(chunks, writesAt(...times)).map(({ replaces, writes }) => [
    replaces.map((each) => each.firstTime),
    [...writes.times],
  ]);

describe('planning a fold', () => {
  it('leaves a full chunk alone when samples follow it', () => {
    expect(plan([chunk(0, 1000)], 20, 21)).toEqual([[[], [20, 21]]]);
  });

  it('tops up a small chunk from either side', () => {
    expect(plan([chunk(10, 5)], 30)).toEqual([[[10], [30]]]);
    expect(plan([chunk(10, 5)], 1)).toEqual([[[10], [1]]]);
  });

  it('rewrites only the chunks that late samples fall into, and never spans one that stays', () => {
    const chunks = [chunk(0, 1000), chunk(20, 1000), chunk(40, 1000)];
    expect(plan(chunks, 5, 15, 35, 60)).toEqual([
      [[0], [5, 15]],
      [[], [35]],
      [[], [60]],
    ]);
  });

  it('bounds a rewrite when late samples touch very many chunks', () => {
    const chunks = Array.from({ length: 200 }, (_, i) => chunk(i * 10, 1000));
    const rewrites = plan(chunks, ...chunks.map(({ firstTime }) => firstTime));
    expect(rewrites.map(([replaced]) => replaced.length)).toEqual([64, 64, 64, 8]);
    expect(rewrites.every(([replaced, times]) => replaced.join() === times.join())).toBe(true);
  });

  it.each([
    [0, []],
    [3, [3]],
    [1400, [1400]],
    [1500, [750, 750]],
    [3100, [1033, 1034, 1033]],
  ])('splits %i samples evenly', (count, sizes) => {
    expect(splitIntoChunks(allocateSeries(count)).map(({ times }) => times.length)).toEqual(sizes);
  });
});

it('subtracts overlapping and unordered holes from a range', () => {
  const holes = [
    [50, 70],
    [-5, 10],
    [55, 60],
    [20, 20],
    [90, 200],
  ].map(([start, end]) => ({ start, end }));
  expect(subtract({ start: 0, end: 100 }, holes)).toEqual([
    { start: 10, end: 50 },
    { start: 70, end: 90 },
  ]);
});
