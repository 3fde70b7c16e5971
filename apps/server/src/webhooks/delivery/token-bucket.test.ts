import { expect, test } from 'vitest';
import { TokenBucket } from './token-bucket';

test('a bucket gives 100 at once and then 2 a second, and readings leave 20 for alarms', () => {
  const bucket = new TokenBucket();
  const granted = (routine: boolean, now: number) =>
    Array.from({ length: 500 }).filter(() => bucket.take(routine, now)).length;
  expect([granted(false, 0), granted(false, 499), granted(false, 3100)]).toEqual([100, 0, 6]);
  expect([granted(true, 1e9), granted(false, 1e9)]).toEqual([80, 20]);
});
