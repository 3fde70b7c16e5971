import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toIso, toMillis } from '../shared/format';
import { timeTicks } from './time-axis';
import { rangeFromSearch, rangeToSearch, spanAround } from './time-range';
import { DAY, formatClock, fromWall, toWall } from './zoned-time';

const HOUR = 3_600_000;
const utc = (text: string) => Date.parse(`${text}Z`);

test.each([
  ['Asia/Kathmandu', '2024-06-01T12:00', '2024-06-01T06:15'],
  ['America/St_Johns', '2024-01-01T00:00', '2024-01-01T03:30'],
  ['Europe/Berlin', '2024-10-27T02:30', '2024-10-27T00:30'],
  ['Europe/Berlin', '2024-10-27T03:30', '2024-10-27T02:30'],
  ['Europe/Berlin', '2024-03-31T02:30', '2024-03-31T01:30'],
])('in %s, the clocks show %s at %s UTC', (zone, wall, time) => {
  expect(fromWall(utc(wall), zone)).toBe(utc(time));
});

test('ticks fall on round local times through the autumn clock change', () => {
  const zone = 'Europe/Berlin';
  const start = utc('2024-10-26T22:00');
  const labels = (length: number, step: number) =>
    timeTicks([start, start + length], step, zone).map((time) => formatClock(toWall(time, zone)).slice(0, 5));
  expect(labels(4 * HOUR, HOUR)).toEqual(['00:00', '01:00', '02:00', '02:00', '03:00']);
  expect(labels(DAY, 6 * HOUR)).toEqual(['00:00', '06:00', '12:00', '18:00']);
  expect(timeTicks([start, start + 70 * DAY], 30 * DAY, zone).map(toIso)).toEqual([
    '2024-10-31T23:00:00.000Z',
    '2024-11-30T23:00:00.000Z',
    '2024-12-31T23:00:00.000Z',
  ]);
});

test('a range keeps its microseconds in the address, however far it is zoomed', () => {
  const property = fc.property(fc.integer({ min: -2e15, max: 4e15 }), fc.nat(5000), (micros, length) => {
    expect(Math.round(toMillis(toIso(micros / 1000)) * 1000)).toBe(micros);
    const search = rangeToSearch(spanAround(micros / 1000, length / 1000));
    expect(search.to).toBeDefined();
    expect(rangeToSearch(rangeFromSearch(search))).toEqual(search);
  });
  fc.assert(property, { seed: 1 });
});
