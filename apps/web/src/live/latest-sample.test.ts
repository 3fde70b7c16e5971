import { expect, test } from 'vitest';
import { LatestSample } from './latest-sample';

function after(seconds: number[]) {
  const latest = new LatestSample();
  for (const second of seconds) latest.add(second * 1000, second);
  return latest;
}

test.each([
  { what: 'a fast channel that just paused', seconds: [0, 1, 2, 3], now: 8, stale: false },
  { what: 'a fast channel that stopped', seconds: [0, 1, 2, 3], now: 20, stale: true },
  { what: 'a slow channel between samples', seconds: [0, 600, 1200, 1800], now: 2500, stale: false },
  { what: 'a channel that stops again after an outage', seconds: [0, 1, 2, 3, 3600], now: 3620, stale: true },
  { what: 'one sample a minute ago', seconds: [0], now: 60, stale: false },
  { what: 'one sample an hour ago', seconds: [0], now: 3600, stale: true },
])('$what: stale is $stale', ({ seconds, now, stale }) => {
  expect(after(seconds).isStale(now * 1000)).toBe(stale);
});

test('a late sample does not replace the newest', () => {
  expect(after([5, 3]).value).toBe(5);
});
