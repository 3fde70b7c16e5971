import fc from 'fast-check';
import { expect, it } from 'vitest';
import { EARLIEST_TIME, formatTime, LATEST_TIME, parseTime } from './time';

it('reads back every time that it writes, to the microsecond', () => {
  fc.assert(
    fc.property(fc.integer({ min: EARLIEST_TIME, max: LATEST_TIME }), (time) => {
      expect(parseTime(formatTime(time))).toBe(time);
      expect(Date.parse(formatTime(time))).toBe(Math.floor(time / 1000));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

it.each([
  ['2024-02-29T01:30:00+01:30', '2024-02-29T00:00:00.000000Z'],
  ['2024-01-01 00:00:00.5-0200', '2024-01-01T02:00:00.500000Z'],
  ['1969-12-31t23:59:59.123456789z', '1969-12-31T23:59:59.123456Z'],
])('reads %s', (text, utc) => {
  expect(formatTime(parseTime(text))).toBe(utc);
});

it.each([
  '2024-01-01T00:00:00',
  '2023-02-29T00:00:00Z',
  '2024-13-01T00:00:00Z',
  '2024-01-00T00:00:00Z',
  '2024-01-01T24:00:00Z',
  '2024-01-01T00:60:00Z',
  '2024-01-01T00:00:60Z',
  '2024-01-01T00:00:00+24:00',
  '2024-01-01T00:00:00-0060',
  '1700000000',
  '',
])('refuses "%s"', (text) => {
  expect(parseTime(text)).toBeNaN();
});
